// Simulates blocks of days on one thread.
#pragma once

#include <vector>

#include "models/simulation/compiled_plans.hpp"
#include "models/simulation/tally.hpp"

namespace routesim::models {

/// A block is taken in tiles. Within a tile each route's durations are made in one row, which is
/// scored into the rows of the plans that have the route while it is still in the level-1 cache.
class BlockWorker {
 public:
  /// `counts` is empty of days; it has histograms and pairs only if they are wanted.
  BlockWorker(const CompiledPlans& plans, Detail detail, Counts counts);

  Sums simulate(const Days& days, std::uint32_t block);

  [[nodiscard]] const Counts& counts() const { return counts_; }

 private:
  /// Those from kDuration on exist only with Detail::kSpreads, and the two before only where a
  /// route is walked too.
  enum PlanRow : std::size_t {
    kLateRoutes,
    kCost,
    kLateCustomers,
    kLateness,
    kDuration,
    kOvertime,
    kPlanRows
  };

  struct RowSums {
    sim::LaneSum sum, squares;
  };

  sim::Row row(std::size_t plan, std::size_t which, std::size_t days) {
    return rows_.row(plan * rows_per_plan_ + which, days);
  }
  void run_routes(std::size_t days);
  void add_late_drops(const RouteRows& rows, std::size_t plan, std::size_t days);
  void tally_plan(std::size_t plan, std::size_t days);
  void tally_pairs(std::size_t days);
  Sums take_sums();

  const CompiledPlans& plans_;
  bool has_spreads_;
  std::size_t rows_per_plan_;
  Counts counts_;
  Draws draws_;
  RouteScratch scratch_;
  sim::RowStore rows_;

  // Each has a spare entry, never read, for what a route adds in its second and later plans.
  std::vector<RouteTally> route_tallies_;
  std::vector<RouteMoments> route_moments_;

  std::vector<std::array<RowSums, kPlanRows>> plan_sums_;
  std::vector<sim::LaneSum> pair_sums_;
  std::vector<std::array<std::uint64_t, sim::kBlockDays / 64>> late_days_;  // a bit for each day
};

}  // namespace routesim::models
