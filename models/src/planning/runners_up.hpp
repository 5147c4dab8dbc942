// Near alternatives to the best plan, since those that a search passed on its way may be far
// dearer.
#pragma once

#include <cstddef>

#include "planning/feedback.hpp"

namespace routesim::models {

/// Verifies up to `count` of them into the archive, if its best plan meets the target. The effort
/// is a small share of the `steps` that the search took.
void admit_runners_up(const Planning& planning, const Target& target, std::size_t count,
                      double steps);

}  // namespace routesim::models
