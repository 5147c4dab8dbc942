// Exact sums of values that are evenly spaced, such as whole seconds, with or without gaps.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "sim/distributions/shape.hpp"

namespace routesim::sim {

/// Every sum of one of `points` and `scale` × one of `term`; all three lists ascend. Nothing if the
/// term lies on no lattice of up to 16,384 steps, or if the sums would be over a quarter million.
std::optional<std::vector<PointMass>> sums_on_lattice(std::span<const PointMass> points,
                                                      std::span<const PointMass> term,
                                                      double scale);

}  // namespace routesim::sim
