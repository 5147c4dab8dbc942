#include "sim/sampling/sampler.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <numbers>

#include "sim/sampling/kernels.hpp"
#include "sim/sampling/quantile_table.hpp"
#include "sim/simd/rows.hpp"

namespace routesim::sim {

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
  double below = 0;
  for (const auto& [weight, part] : components_of(distribution)) {
    components_.push_back({detail::form_of(part),
                           part.is_fixed() ? nullptr : cache.table_for(detail::form_of(part)),
                           static_cast<std::uint32_t>(std::min(below * 0x1p32, 0x1p32 - 1))});
    below += weight;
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
  const Transform transform{static_cast<float>(form.scale), shift, static_cast<float>(form.cap)};
  OffTable off_table;
  const std::size_t count =
      leaning != nullptr ? draw_leaning(*table, transform, stream.values, row, *leaning, off_table)
                         : draw_from_table(*table, transform, stream.values, row, write, off_table);
  for (const auto [day, bits] : std::span(off_table).first(count)) {
    const double p = tail_probability(bits, stream.key, stream.day + day);
    const double value =
        in_upper_tail(bits) ? form.shape->upper_quantile(p) : form.shape->quantile(p);
    row[day] += static_cast<float>(std::min(form.cap, form.shift + form.scale * value));
  }
}

// Only one component counts on any day, so all of them can be drawn from the same random bits.
void Sampler::draw_mixture(Stream& stream, std::span<float> row, Write write,
                           const Leaning* leaning) const {
  constexpr std::size_t kStride = 1024;
  alignas(64) std::array<std::uint32_t, kStride> choice_storage;
  alignas(64) std::array<float, kStride> mixed_storage;
  alignas(64) std::array<float, kStride> offered_storage;
  for (std::size_t first = 0; first < row.size(); first += kStride) {
    const auto part = row.subspan(first, std::min(kStride, row.size() - first));
    const auto choices = std::span(choice_storage).first(part.size());
    const auto mixed = write == Write::kAdd ? std::span(mixed_storage).first(part.size()) : part;
    const auto offered = std::span(offered_storage).first(part.size());

    if (leaning != nullptr) {
      draw_leaning_bits(stream.choices, choices,
                        {leaning->odds, leaning->ranks.subspan(first, part.size())});
    } else {
      draw_bits(stream.choices, choices);
    }
    const Generators start = stream.values;
    for (const Component& component : components_) {
      const bool is_first = &component == &components_.front();
      if (component.table) stream.values = start;
      component.draw(stream, is_first ? mixed : offered, Write::kOverwrite);
      if (!is_first) take_where_chosen(choices, component.chosen_from, offered, mixed);
    }
    if (write == Write::kAdd) add_scaled(mixed, 1, part);
    stream.day += part.size();
  }
}

}  // namespace routesim::sim
