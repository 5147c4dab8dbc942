#include "sim/distributions/turning_point.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include <boost/math/tools/toms748_solve.hpp>

namespace routesim::sim {

std::optional<double> turning_point(const std::function<double(double)>& margin,
                                    const TurningSearch& search) {
  // A margin of exactly 0 would end the search anywhere on a flat stretch.
  const auto signed_margin = [&](double x) {
    const double value = margin(x);
    return value == 0 ? 1e-12 : value;
  };
  std::pair near(search.start, signed_margin(search.start));
  std::pair far = near;
  double step = near.second > 0 ? -search.safer : search.safer;
  while ((far.second > 0) == (near.second > 0)) {
    near = far;
    far.first = std::clamp(near.first + step, search.low, search.high);
    if (far.first == near.first) return std::nullopt;
    far.second = signed_margin(far.first);
    // The next step aims a little past where the last two points put the turn.
    const double steps_left = far.second / (near.second - far.second);
    step *= steps_left > 0 ? std::clamp(1.2 * steps_left, 0.3, 4.0) : 4;
  }
  if (far.first < near.first) std::swap(near, far);
  std::uintmax_t most_calls = 200;
  const auto [low, high] = boost::math::tools::toms748_solve(
      signed_margin, near.first, far.first, near.second, far.second,
      [&](double a, double b) { return std::abs(b - a) <= search.tolerance; }, most_calls);
  return search.safer > 0 ? high : low;
}

}  // namespace routesim::sim
