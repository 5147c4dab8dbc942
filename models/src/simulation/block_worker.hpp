// Simulates blocks of days on one thread.
#pragma once

#include <vector>

#include "simulation/compiled_plans.hpp"
#include "simulation/tally.hpp"

namespace routesim::models {

/// A block is taken in tiles. Within a tile each route's durations are made in one row, which is
/// scored into the rows of the plans that have the route while it is still in the level-1 cache.
class BlockWorker {
 public:
  /// `counts` is empty of days; it has histograms and pairs only if they are wanted.
  BlockWorker(const CompiledPlans& plans, Counts counts);

  Sums simulate(const Days& days, std::uint32_t block);

  [[nodiscard]] const Counts& counts() const { return counts_; }

 private:
  enum PlanRow : std::size_t {
    kCost,
    kDuration,
    kOvertime,
    kLateCustomers,
    kLateRoutes,
    kPlanRows
  };
  static constexpr std::size_t kSummedRows = kLateRoutes;

  sim::Row row(std::size_t plan, PlanRow which, std::size_t days) {
    return rows_.row(plan * kPlanRows + which, days);
  }
  void run_routes(std::size_t days);
  void tally_plan(std::size_t plan, std::size_t days);
  void tally_pairs(std::size_t days);
  Sums take_sums();

  const CompiledPlans& plans_;
  Counts counts_;
  Draws draws_;
  RouteScratch scratch_;
  sim::RowStore rows_;

  std::vector<RouteSums> route_sums_;
  RouteSums repeated_sums_;  // takes what a route adds for its second and later plans; never read
  std::vector<std::array<sim::LaneSum, 2 * kSummedRows>> plan_sums_;  // each row's sum and squares
  std::vector<sim::LaneSum> pair_sums_;
  std::vector<std::array<std::uint64_t, sim::kBlockDays / 64>> late_days_;  // a bit for each day
};

}  // namespace routesim::models
