#include "sim/sampling/sampler.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <numbers>
#include <tuple>

#include "sim/sampling/kernels.hpp"
#include "sim/sampling/quantile_table.hpp"
#include "sim/simd/rows.hpp"

namespace routesim::sim {
namespace {

/// The days of a mixture that are drawn at once, so that all their rows stay in the first cache.
constexpr std::size_t kStride = 2048;

/// A component that is chosen less often than this is worked out for its own days alone.
constexpr double kRareChoice = 0.2 * 0x1p32;

Transform transform_of(const detail::Form& form) {
  return {static_cast<float>(form.scale), static_cast<float>(form.shift),
          static_cast<float>(form.cap)};
}

}  // namespace

std::shared_ptr<const QuantileTable> TableCache::table_for(const detail::Form& form) {
  const std::string identity = form.shape->identity();
  {
    const std::scoped_lock lock(mutex_);
    if (const auto found = entries_.find(identity); found != entries_.end()) {
      return found->second.table;
    }
  }
  Entry entry{form.shape, std::make_shared<QuantileTable>(*form.shape)};
  const std::scoped_lock lock(mutex_);
  return entries_.emplace(identity, std::move(entry)).first->second.table;
}

Sampler::Sampler(const Distribution& distribution, TableCache& cache) {
  const auto parts = components_of(distribution);
  double below = 0;
  double heaviest = 0;
  for (const auto& [weight, part] : parts) {
    const double first = std::floor(below * 0x1p32);
    below += weight;
    const double end =
        &part == &parts.back().second ? 0x1p32 : std::min(0x1p32, std::floor(below * 0x1p32));
    if (end <= first) continue;
    if (weight > heaviest) std::tie(heaviest, commonest_) = std::pair(weight, components_.size());
    components_.push_back(
        {detail::form_of(part),
         part.is_fixed() ? nullptr : cache.table_for(detail::form_of(part)),
         {static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(end - 1)}});
  }
}

Sampler Sampler::lognormal(double mu, double sigma, TableCache& cache) {
  constexpr double kCentre = 8;  // so that the normal's cut at 0 is never reached
  static const Distribution kNormal = Distribution::normal(kCentre, 1);
  Sampler sampler(kNormal, cache);
  detail::Form& form = sampler.components_.front().form;
  form.scale *= sigma * std::numbers::log2e;
  form.shift = (mu + (form.shift - kCentre) * sigma) * std::numbers::log2e;
  sampler.draws_logarithms_ = true;
  return sampler;
}

void Sampler::start(Stream& stream, const StreamKey& key) const {
  stream.key = key;
  stream.day = 0;
  seed_generators(stream.values, key, Use::kValues);
  if (components_.size() > 1) seed_generators(stream.choices, key, Use::kChoices);
}

void Sampler::draw(Stream& stream, std::span<float> row, Write write) const {
  assert(row.size() % kLanes == 0 && stream.day + row.size() <= kBlockDays);
  if (components_.size() > 1) {
    draw_mixture(stream, row, write);
  } else {
    assert(!draws_logarithms_ || write == Write::kOverwrite);
    components_.front().draw(stream, row, write);
    if (draws_logarithms_) raise_two_to(row);
    stream.day += row.size();
  }
}

void Sampler::draw(Stream& stream, std::span<float> row, const Leaning& leaning) const {
  assert(row.size() % kLanes == 0 && stream.day + row.size() <= kBlockDays);
  assert(leaning.ranks.size() == row.size());
  if (components_.size() > 1) return draw_mixture(stream, row, Write::kOverwrite, &leaning);
  components_.front().draw(stream, row, Write::kOverwrite, &leaning);
  if (draws_logarithms_) raise_two_to(row);
  stream.day += row.size();
}

void Sampler::Component::draw(Stream& stream, std::span<float> row, Write write,
                              const Leaning* leaning) const {
  const auto shift = static_cast<float>(form.shift);
  if (!table) {
    if (write == Write::kAdd) scale_and_offset(row, 1, shift);
    if (write == Write::kOverwrite) std::ranges::fill(row, shift);
    return;
  }
  const Transform transform = transform_of(form);
  OffTable off_table;
  const std::size_t count =
      leaning != nullptr ? draw_leaning(*table, transform, stream.values, row, *leaning, off_table)
                         : draw_from_table(*table, transform, stream.values, row, write, off_table);
  for (const auto [day, bits] : std::span(off_table).first(count))
    row[day] += beyond_the_table(bits, stream.key, stream.day + day);
}

float Sampler::Component::beyond_the_table(std::uint32_t bits, const StreamKey& key,
                                           std::uint32_t day) const {
  const double p = tail_probability(bits, key, day);
  const double value =
      in_upper_tail(bits) ? form.shape->upper_quantile(p) : form.shape->quantile(p);
  return static_cast<float>(std::min(form.cap, form.shift + form.scale * value));
}

template <class DayOf>
void Sampler::Component::look_up(const StreamKey& key, std::span<const std::uint32_t> bits,
                                 std::span<float> row, DayOf day_of) const {
  if (!table) return std::fill(row.begin(), row.end(), static_cast<float>(form.shift));
  OffTable off_table;
  const std::size_t count = look_up_bits(*table, transform_of(form), bits, row, off_table);
  for (const auto [place, own] : std::span(off_table).first(count))
    row[place] = beyond_the_table(own, key, day_of(place));
}

void Sampler::Component::take_over(const Stream& stream, std::span<const std::uint32_t> choices,
                                   std::span<const std::uint32_t> bits,
                                   std::span<float> row) const {
  alignas(64) std::array<float, kStride> offered;
  if (choice.most - choice.least > kRareChoice) {
    look_up(stream.key, bits, std::span(offered).first(row.size()),
            [&](std::uint32_t day) { return stream.day + day; });
    return take_where_chosen(choices, choice, offered, row);
  }
  constexpr std::size_t kWhole = 2 * kLanes;  // the quickest kernels take this many at once
  constexpr std::uint32_t kOrdinaryBits = 1U << 31;
  ChosenDays days;
  const std::size_t count = list_chosen(choices, choice, days);
  if (count == 0) return;
  const std::size_t padded = (count + kWhole - 1) / kWhole * kWhole;
  alignas(64) std::array<std::uint32_t, kStride> own_bits;
  for (std::size_t i = 0; i < count; ++i) own_bits[i] = bits[days[i]];
  std::fill(own_bits.data() + count, own_bits.data() + padded, kOrdinaryBits);
  look_up(stream.key, own_bits, std::span(offered).first(padded),
          [&](std::uint32_t place) { return stream.day + (place < count ? days[place] : 0); });
  for (std::size_t i = 0; i < count; ++i) row[days[i]] = offered[i];
}

// Only one component counts on any day, so all of them can be drawn from the same random bits.
void Sampler::draw_mixture(Stream& stream, std::span<float> row, Write write,
                           const Leaning* leaning) const {
  alignas(64) std::array<std::uint32_t, kStride> choice_storage;
  alignas(64) std::array<std::uint32_t, kStride> bit_storage;
  alignas(64) std::array<float, kStride> mixed_storage;
  for (std::size_t first = 0; first < row.size(); first += kStride) {
    const auto part = row.subspan(first, std::min(kStride, row.size() - first));
    const auto choices = std::span(choice_storage).first(part.size());
    const auto bits = std::span(bit_storage).first(part.size());
    const auto mixed = write == Write::kAdd ? std::span(mixed_storage).first(part.size()) : part;

    if (leaning != nullptr) {
      draw_leaning_bits(stream.choices, choices,
                        {leaning->odds, leaning->ranks.subspan(first, part.size())});
    } else {
      draw_bits(stream.choices, choices);
    }
    draw_bits(stream.values, bits);
    const Component& commonest = components_[commonest_];
    commonest.look_up(stream.key, bits, mixed, [&](std::uint32_t day) { return stream.day + day; });
    for (const Component& component : components_) {
      if (&component != &commonest) component.take_over(stream, choices, bits, mixed);
    }
    if (write == Write::kAdd) add_scaled(mixed, 1, part);
    stream.day += part.size();
  }
}

}  // namespace routesim::sim
