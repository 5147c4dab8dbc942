// The random quantities of a simulation, drawn a tile of days at a time.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <tuple>
#include <vector>

#include "models/uncertainty/day_table.hpp"
#include "sim/sampling/sampler.hpp"
#include "sim/simd/rows.hpp"

namespace routesim::models {

/// Runs for different purposes see different days, so that no figure comes from the days that
/// chose the plan or the number of days. The numbers go into the seeds, so they never change.
enum class Purpose : std::uint16_t { kReport, kScreen, kPilot = 3, kJudge };

struct Days {
  std::uint64_t seed = 1;
  Purpose purpose = Purpose::kReport;
  std::uint64_t count = 0;
  /// Recorded days are then not repeated by their weights, which the caller has to apply.
  bool takes_each_once = false;
};

using SourceIndex = int;
inline constexpr SourceIndex kNoSource = -1;

/// A run of entries in one list that all routes share, which is then read from end to end.
struct SourceList {
  std::uint32_t first = 0;
  std::uint32_t size = 0;

  [[nodiscard]] bool empty() const { return size == 0; }
};

/// Every quantity that some route needs, each once, so that all plans see the same days.
class Sources {
 public:
  struct Source {
    sim::Sampler sampler;
    Quantity quantity;
    std::uint32_t item;
    int uses = 0;
    RecordedValues recorded;  ///< in place of the sampler, if it has a table
  };

  explicit Sources(sim::TableCache& tables) : tables_(&tables) {}

  /// kNoSource for a fixed distribution. Variants of an item get the same random bits.
  SourceIndex use(Quantity quantity, std::size_t item, const sim::Distribution& distribution,
                  double variant = 0);

  /// The same, but kNoSource only for a time that is always 0.
  SourceIndex use_delay(Quantity quantity, std::size_t item, const sim::Distribution& distribution);

  /// A lognormal with mean 1, where there are too many different ones for each to have a table.
  SourceIndex use_one_of_many(Quantity quantity, std::size_t item, double deviation);

  SourceIndex use_recorded(Quantity quantity, std::size_t item, const RecordedValues& values);

  /// Leaves out kNoSource.
  SourceList make_list(std::span<const SourceIndex> sources);

  [[nodiscard]] const std::vector<Source>& all() const { return sources_; }
  [[nodiscard]] std::span<const SourceIndex> in(SourceList list) const {
    return std::span(listed_).subspan(list.first, list.size);
  }

 private:
  template <class Make>
  SourceIndex find_or_add(Quantity quantity, std::size_t item, double variant, Make make_sampler);

  sim::TableCache* tables_;
  std::vector<Source> sources_;
  std::vector<SourceIndex> listed_;
  std::map<std::tuple<Quantity, std::size_t, double>, SourceIndex> indices_;
};

/// One worker's draws. A source with a single use goes straight from the generator into the sum
/// that needs it. The others are drawn once a tile into rows, and the tile is kept short enough for
/// all those rows to stay in the level-2 cache.
class Draws {
 public:
  enum class Keep { kShared, kAll };

  Draws(const Sources& sources, Keep keep, std::optional<std::size_t> tile_days = {});

  /// A divisor of sim::kBlockDays.
  [[nodiscard]] std::size_t tile_days() const { return tile_days_; }

  void start_block(const Days& days, std::uint32_t block);
  void next_tile(std::size_t days);

  /// In place of `next_tile`, one of these two fills each kept row.
  void draw_leaning(SourceIndex source, const sim::Leaning& leaning);
  void give(SourceIndex source, sim::ConstRow values);

  /// The source's values on this tile; they are put in `scratch` unless they are kept.
  sim::ConstRow row(SourceIndex source, sim::Row scratch);

  [[nodiscard]] float kept_value(SourceIndex source, std::size_t day) const {
    return rows_[source][day];
  }
  [[nodiscard]] double kept_product(SourceList list, std::size_t day) const;

  void add_to(SourceIndex source, sim::Row row);
  void sum(SourceList list, sim::Row row);
  void product(SourceList list, sim::Row row, sim::Row scratch);

 private:
  void fill(SourceIndex source, sim::Row row);

  const Sources& sources_;
  std::vector<SourceIndex> kept_;
  std::size_t tile_days_;
  sim::RowStore store_;
  std::vector<float*> rows_;  // null where not kept
  std::vector<sim::Stream> streams_;

  // For recorded days.
  bool takes_each_once_ = false;
  std::uint64_t first_day_ = 0;  // of this tile
  std::uint64_t next_day_ = 0;
  sim::RowStore recorded_row_;
};

}  // namespace routesim::models
