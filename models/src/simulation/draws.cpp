#include "models/simulation/draws.hpp"

#include <algorithm>
#include <bit>
#include <iterator>
#include <utility>

namespace routesim::models {
namespace {

std::vector<SourceIndex> sources_to_keep(const Sources& sources, Draws::Keep keep) {
  std::vector<SourceIndex> kept;
  for (SourceIndex i = 0; i < std::ssize(sources.all()); ++i) {
    if (keep == Draws::Keep::kAll || sources.all()[i].uses > 1) kept.push_back(i);
  }
  return kept;
}

std::size_t tile_for(std::size_t kept_rows) {
  constexpr std::size_t kCacheBytes = 768 << 10;
  return std::clamp<std::size_t>(std::bit_floor(kCacheBytes / sizeof(float) / (kept_rows + 1)), 256,
                                 sim::kBlockDays);
}

}  // namespace

template <class Make>
SourceIndex Sources::find_or_add(Quantity quantity, std::size_t item, double variant,
                                 Make make_sampler) {
  const auto [entry, is_new] =
      indices_.try_emplace({quantity, item, variant}, static_cast<SourceIndex>(sources_.size()));
  if (is_new) sources_.push_back({make_sampler(), quantity, static_cast<std::uint32_t>(item)});
  ++sources_[entry->second].uses;
  return entry->second;
}

SourceIndex Sources::use(Quantity quantity, std::size_t item, const sim::Distribution& distribution,
                         double variant) {
  if (distribution.is_fixed()) return kNoSource;
  return find_or_add(quantity, item, variant, [&] { return sim::Sampler(distribution, *tables_); });
}

SourceIndex Sources::use_delay(Quantity quantity, std::size_t item,
                               const sim::Distribution& distribution) {
  if (distribution.mean() == 0) return kNoSource;
  return find_or_add(quantity, item, 0, [&] { return sim::Sampler(distribution, *tables_); });
}

SourceIndex Sources::use_one_of_many(Quantity quantity, std::size_t item, double deviation) {
  if (deviation == 0) return kNoSource;
  return find_or_add(quantity, item, deviation, [&] {
    return sim::Sampler::lognormal(-deviation * deviation / 2, deviation, *tables_);
  });
}

SourceIndex Sources::use_recorded(Quantity quantity, std::size_t item,
                                  const RecordedValues& values) {
  const SourceIndex source = find_or_add(
      quantity, item, 0, [&] { return sim::Sampler(sim::Distribution::fixed(0), *tables_); });
  sources_[source].recorded = values;
  return source;
}

SourceList Sources::make_list(std::span<const SourceIndex> sources) {
  const std::size_t first = listed_.size();
  std::ranges::remove_copy(sources, std::back_inserter(listed_), kNoSource);
  return {static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(listed_.size() - first)};
}

Draws::Draws(const Sources& sources, Keep keep, std::optional<std::size_t> tile_days)
    : sources_(sources),
      kept_(sources_to_keep(sources, keep)),
      tile_days_(tile_days.value_or(tile_for(kept_.size()))),
      store_(kept_.size(), tile_days_),
      rows_(sources.all().size()),
      streams_(sources.all().size()),
      recorded_row_(1, tile_days_) {
  for (std::size_t i = 0; i < kept_.size(); ++i) rows_[kept_[i]] = store_.row(i, tile_days_).data();
}

void Draws::start_block(const Days& days, std::uint32_t block) {
  takes_each_once_ = days.takes_each_once;
  next_day_ = std::uint64_t{block} * sim::kBlockDays;
  for (std::size_t i = 0; i < streams_.size(); ++i) {
    const Sources::Source& source = sources_.all()[i];
    source.sampler.start(streams_[i],
                         {days.seed, static_cast<std::uint16_t>(days.purpose),
                          static_cast<std::uint16_t>(source.quantity), source.item, block});
  }
}

void Draws::fill(SourceIndex source, sim::Row row) {
  const auto [table, column, scale, offset] = sources_.all()[source].recorded;
  if (table == nullptr) return sources_.all()[source].sampler.draw(streams_[source], row);
  if (takes_each_once_) {
    table->read(column, first_day_, row);
  } else {
    table->read_evened(column, first_day_, row);
  }
  if (scale == 1 && offset == 0) return;
  sim::scale_and_offset(row, scale, offset);
  if (offset < 0)
    std::ranges::replace_if(
        row, [](float value) { return value < 0; }, 0.0F);
}

void Draws::next_tile(std::size_t days) {
  first_day_ = std::exchange(next_day_, next_day_ + days);
  for (const SourceIndex source : kept_) fill(source, {rows_[source], sim::padded(days)});
}

void Draws::draw_leaning(SourceIndex source, const sim::Leaning& leaning) {
  sources_.all()[source].sampler.draw(streams_[source], {rows_[source], tile_days_}, leaning);
}

void Draws::give(SourceIndex source, sim::ConstRow values) {
  std::ranges::copy(values, rows_[source]);
}

sim::ConstRow Draws::row(SourceIndex source, sim::Row scratch) {
  if (rows_[source] != nullptr) return {rows_[source], scratch.size()};
  fill(source, scratch);
  return scratch;
}

void Draws::add_to(SourceIndex source, sim::Row row) {
  if (rows_[source] != nullptr) {
    sim::add_scaled({rows_[source], row.size()}, 1, row);
  } else if (sources_.all()[source].recorded.table != nullptr) {
    sim::add_scaled(this->row(source, recorded_row_.row(0, row.size())), 1, row);
  } else {
    sources_.all()[source].sampler.draw(streams_[source], row, sim::Write::kAdd);
  }
}

// The additions run in the same order whichever sources are kept, so a plan's figures do not depend
// on the plans it is simulated with.
void Draws::sum(SourceList list, sim::Row row) {
  const std::span<const SourceIndex> sources = sources_.in(list);
  std::size_t kept = 0;
  while (kept < sources.size() && rows_[sources[kept]] != nullptr) ++kept;
  sim::add_up(rows_.data(), sources.first(kept), row);
  for (const SourceIndex source : sources.subspan(kept)) add_to(source, row);
}

void Draws::product(SourceList list, sim::Row row, sim::Row scratch) {
  sum({list.first, 1}, row);
  for (const SourceIndex source : sources_.in(list).subspan(1))
    sim::multiply(this->row(source, scratch), row);
}

double Draws::kept_product(SourceList list, std::size_t day) const {
  double product = 1;
  for (const SourceIndex source : sources_.in(list)) product *= kept_value(source, day);
  return product;
}

}  // namespace routesim::models
