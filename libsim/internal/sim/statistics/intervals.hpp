// From counts and sums to figures with 95% intervals.
#pragma once

#include <cstdint>

#include "routesim/sim/estimate.hpp"

namespace routesim::sim {

/// Sums of a quantity's deviations from a centre near its mean, which keeps them free of
/// cancellation.
struct Moments {
  double sum = 0;
  double squares = 0;

  Moments& operator+=(const Moments& other) {
    sum += other.sum;
    squares += other.squares;
    return *this;
  }

  [[nodiscard]] double std_dev(std::uint64_t days) const;

  /// With Student's interval.
  [[nodiscard]] Estimate estimate(double centre, std::uint64_t days) const;
};

/// Clopper and Pearson's interval, which covers at least 95% of the time at every probability.
Proportion proportion(std::uint64_t successes, std::uint64_t trials);

/// The value that the true probability lies below only with chance `doubt`.
double lower_bound(std::uint64_t successes, std::uint64_t trials, double doubt);

/// The difference between two probabilities measured on the same days, from the days on which only
/// the first, or only the second, event happened. The interval is Bonett and Price's (2012), which
/// holds when such days are few or none.
Estimate paired_difference(std::uint64_t only_first, std::uint64_t only_second, std::uint64_t days);

/// The trials after which the interval for a probability near `p` reaches `half_width`.
std::uint64_t trials_for(double p, double half_width);

}  // namespace routesim::sim
