// How a route's day ends when its shared factors are given, so that its stops are independent.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

#include "models/service/stochastic_problem.hpp"
#include "routesim/routing/plan.hpp"
#include "routing/problem/calls.hpp"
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

  /// The limit is within the reach that the ending was worked out for, or else unlimited.
  [[nodiscard]] double chance_over(double limit) const;
  [[nodiscard]] double chance_late(double limit) const;
  [[nodiscard]] double overtime(double limit) const;
};

/// A route as the clock sees it.
struct Course {
  const StochasticProblem* stochastic;
  std::size_t vehicle_type;
  routing::Schedule day;
  double reach;                    ///< the longest limit that will be asked about
  std::vector<double> extensions;  ///< by slot, how much later each last window closes
  std::vector<routing::Call> calls;

  [[nodiscard]] std::size_t slots() const {
    return std::ranges::count_if(calls, &routing::Call::has_slot);
  }
};

/// The lognormal factor with mean 1 at a normal deviate; `deviation` is that of its logarithm.
inline double factor_at(double z, double deviation) {
  return std::exp(deviation * (z - deviation / 2));
}

/// Whether it takes so few values that a chance rises in steps with a factor on it.
bool has_steps(const sim::Distribution& service);

/// `factor` multiplies every service time.
Ending follow_the_clock(const Course& course, double factor);

/// For a route without windows or travel noise. The ending holds for any factor from
/// `least_factor` up, by `rescaled`.
Ending sum_the_services(const Course& course, double least_factor);
Ending rescaled(Ending summed, double factor);

}  // namespace routesim::models
