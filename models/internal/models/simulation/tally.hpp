// What a simulation of several plans has counted, in memory that does not grow with the days.
#pragma once

#include <cstdint>
#include <vector>

#include "sim/statistics/histogram.hpp"
#include "sim/statistics/intervals.hpp"

namespace routesim::models {

enum class Detail {
  kScores,       ///< probabilities, plans' costs and routes' mean overtime
  kDifferences,  ///< also paired differences between plans
  kSpreads,      ///< also durations, every error, quantiles and histograms
};

/// Sums in doubles, which have to be added in the order of their blocks to be reproducible.
struct Sums {
  struct OfRoute {
    sim::Moments duration, overtime, cost;
  };
  struct OfPlan {
    sim::Moments duration, overtime, cost, late_customers, lateness_cost;
  };

  std::vector<OfRoute> routes;
  std::vector<OfPlan> plans;
  std::vector<double> cost_difference_squares;  ///< by `pair_index`

  Sums& operator+=(const Sums& other);
};

/// Whole numbers, which can be added in any order.
struct Counts {
  std::vector<std::uint64_t> route_late_days;
  std::vector<std::vector<std::uint64_t>> stop_late_days;       ///< for each route that is walked
  std::vector<std::vector<std::uint64_t>> days_by_late_routes;  ///< for each plan
  std::vector<std::uint64_t> both_late_days;                    ///< by `pair_index`

  /// Empty unless spreads are wanted.
  std::vector<sim::Histogram> route_durations;
  std::vector<sim::Histogram> plan_durations;
  std::vector<sim::Histogram> plan_costs;

  Counts& operator+=(const Counts& other);
};

/// For two different plans, in either order.
constexpr std::size_t pair_index(std::size_t a, std::size_t b) {
  return a > b ? a * (a - 1) / 2 + b : b * (b - 1) / 2 + a;
}

constexpr std::size_t pairs_among(std::size_t plans) { return plans * (plans - 1) / 2; }

}  // namespace routesim::models
