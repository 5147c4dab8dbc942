#include "sim/statistics/intervals.hpp"

#include <algorithm>
#include <cmath>

#include <boost/math/special_functions/beta.hpp>

#include "sim/distributions/special_functions.hpp"

namespace routesim::sim {
namespace {

constexpr double kTail = 0.025;
constexpr double kNormalReach = 1.959963984540054;

double student_reach(double freedom) {
  if (freedom > 500) return kNormalReach * (1 + (kNormalReach * kNormalReach + 1) / (4 * freedom));
  const double x = boost::math::ibeta_inv(freedom / 2, 0.5, 2 * kTail, InDoubles());
  return std::sqrt(freedom * (1 - x) / x);
}

}  // namespace

double Moments::std_dev(std::uint64_t days) const {
  const auto n = static_cast<double>(days);
  return days < 2 ? 0 : std::sqrt(std::max(0.0, squares - sum * sum / n) / (n - 1));
}

Estimate Moments::estimate(double centre, std::uint64_t days) const {
  const auto n = static_cast<double>(days);
  const double mean = centre + sum / n;
  const double error = std_dev(days) / std::sqrt(n);
  const double reach = error > 0 ? error * student_reach(n - 1) : 0;
  return {mean, error, mean - reach, mean + reach};
}

double lower_bound(std::uint64_t successes, std::uint64_t trials, double doubt) {
  if (successes == 0) return 0;
  return boost::math::ibeta_inv(static_cast<double>(successes),
                                static_cast<double>(trials - successes + 1), doubt, InDoubles());
}

Proportion proportion(std::uint64_t successes, std::uint64_t trials) {
  return {static_cast<double>(successes) / static_cast<double>(trials),
          lower_bound(successes, trials, kTail),
          1 - lower_bound(trials - successes, trials, kTail)};
}

Estimate paired_difference(std::uint64_t only_first, std::uint64_t only_second,
                           std::uint64_t days) {
  const auto n = static_cast<double>(days);
  const double first = static_cast<double>(only_first + 1) / (n + 2);
  const double second = static_cast<double>(only_second + 1) / (n + 2);
  const double centre = first - second;
  const double error = std::sqrt((first + second - centre * centre) / (n + 2));
  return {(static_cast<double>(only_first) - static_cast<double>(only_second)) / n, error,
          std::max(-1.0, centre - kNormalReach * error),
          std::min(1.0, centre + kNormalReach * error)};
}

std::uint64_t trials_for(double p, double half_width) {
  // The half-width is at most reach × √(p(1 − p)/n) + 2/n; this solves that for √n.
  const double spread = kNormalReach * std::sqrt(p * (1 - p));
  const double root = (spread + std::sqrt(spread * spread + 8 * half_width)) / (2 * half_width);
  return static_cast<std::uint64_t>(std::min(std::ceil(root * root), 1e18));
}

}  // namespace routesim::sim
