// The clock as a distribution: how a route's day ends when its shared factors are given, so that
// its stops are independent.
#pragma once

#include <memory>
#include <vector>

#include "models/uncertainty/stochastic_problem.hpp"
#include "routing/course/course.hpp"
#include "sim/convolution/running_sum.hpp"

namespace routesim::models {

struct Ending {
  /// The duration is `offset` + `factor` × either sum.
  double offset = 0;
  double factor = 1;
  std::shared_ptr<const sim::RunningSum> all_days;
  std::shared_ptr<const sim::RunningSum> days_in_time;  ///< those with no window missed

  double mean_duration = 0;
  double window_missed = 0;
  std::vector<double> stop_late;  ///< by slot; empty without windows
  // Only where late drops are more than missed windows.
  std::vector<double> past_due;  ///< the chance, for each customer
  double lateness_cost = 0;

  /// The limit is within the reach that the ending was worked out for, or else unlimited.
  [[nodiscard]] double chance_over(double limit) const;
  [[nodiscard]] double chance_late(double limit) const;
  [[nodiscard]] double overtime(double limit) const;
  /// Of `chance_late`, where listed values had to be smoothed.
  [[nodiscard]] double doubt(double limit) const;
};

/// A route that is being scored.
struct RouteInHand {
  const StochasticProblem* stochastic;
  routing::Course course;
  routing::Schedule day;  ///< with mean times
  double reach;           ///< the longest limit that will be asked about
};

/// A shared factor with this deviation of its logarithm blurs the point masses anyway.
inline constexpr double kLeastBlurringDeviation = 0.02;

/// Whether it takes so few values that a chance rises in steps with a factor on it.
bool has_steps(const sim::Distribution& service);

/// What `follow_the_clock` supports.
inline constexpr routing::Needs kFollowed = {
    routing::Need::kWindows,     routing::Need::kSeveralWindows, routing::Need::kTimesByKind,
    routing::Need::kOwnRoads,    routing::Need::kMissingRoad,    routing::Need::kServiceFactor,
    routing::Need::kLegNoise,    routing::Need::kDelays,         routing::Need::kLatePrices,
    routing::Need::kSoftDeadline};

/// `factor` multiplies every service time.
Ending follow_the_clock(const RouteInHand& route, double factor);

/// What `sum_the_services` supports.
inline constexpr routing::Needs kServicesAlone = {
    routing::Need::kTimesByKind, routing::Need::kOwnRoads, routing::Need::kMissingRoad,
    routing::Need::kServiceFactor};

/// The ending holds for any factor from `least_factor` up, by `rescaled`.
Ending sum_the_services(const RouteInHand& route, double least_factor);
Ending rescaled(Ending summed, double factor);

}  // namespace routesim::models
