// Where a condition that is dear to test stops holding.
#pragma once

#include <functional>
#include <optional>

namespace routesim::sim {

struct TurningSearch {
  double start;
  double safer;  ///< a first step, signed the way in which the condition is easier to keep
  double low;
  double high;
  double tolerance;
};

/// The condition holds where `margin` is 0 or more; the straighter that is, the fewer its calls.
/// The result always holds. There is none if no turn is met on the way from the start to a bound.
std::optional<double> turning_point(const std::function<double(double)>& margin,
                                    const TurningSearch& search);

}  // namespace routesim::sim
