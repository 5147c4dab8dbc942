#include "simulation/draws.hpp"

#include <algorithm>
#include <bit>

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

SourceIndex Sources::use(Quantity quantity, std::size_t item,
                         const sim::Distribution& distribution) {
  if (distribution.is_fixed()) return kNoSource;
  const auto [entry, is_new] =
      indices_.try_emplace({quantity, item}, static_cast<SourceIndex>(sources_.size()));
  if (is_new)
    sources_.push_back(
        {sim::Sampler(distribution, *tables_), quantity, static_cast<std::uint32_t>(item)});
  ++sources_[entry->second].uses;
  return entry->second;
}

Draws::Draws(const Sources& sources, Keep keep)
    : sources_(sources),
      kept_(sources_to_keep(sources, keep)),
      tile_days_(tile_for(kept_.size())),
      store_(kept_.size(), tile_days_),
      rows_(sources.all().size()),
      streams_(sources.all().size()) {
  for (std::size_t i = 0; i < kept_.size(); ++i) rows_[kept_[i]] = store_.row(i, tile_days_).data();
}

void Draws::start_block(const Days& days, std::uint32_t block) {
  for (std::size_t i = 0; i < streams_.size(); ++i) {
    const Sources::Source& source = sources_.all()[i];
    source.sampler.start(streams_[i],
                         {days.seed, static_cast<std::uint16_t>(days.purpose),
                          static_cast<std::uint16_t>(source.quantity), source.item, block});
  }
}

void Draws::next_tile(std::size_t days) {
  for (const SourceIndex source : kept_) {
    sources_.all()[source].sampler.draw(streams_[source], {rows_[source], sim::padded(days)});
  }
}

sim::ConstRow Draws::row(SourceIndex source, sim::Row scratch) {
  if (rows_[source] != nullptr) return {rows_[source], scratch.size()};
  sources_.all()[source].sampler.draw(streams_[source], scratch);
  return scratch;
}

void Draws::add_to(SourceIndex source, sim::Row row) {
  if (rows_[source] != nullptr) {
    sim::add_scaled({rows_[source], row.size()}, 1, row);
  } else {
    sources_.all()[source].sampler.draw(streams_[source], row, sim::Write::kAdd);
  }
}

// The additions run in the same order whichever sources are kept, so a plan's figures do not depend
// on the plans it is simulated with.
void Draws::sum(std::span<const SourceIndex> sources, sim::Row row) {
  summands_.clear();
  for (; !sources.empty() && rows_[sources.front()] != nullptr; sources = sources.subspan(1)) {
    summands_.push_back(rows_[sources.front()]);
  }
  sim::add_up(summands_, row);
  for (const SourceIndex source : sources) add_to(source, row);
}

}  // namespace routesim::models
