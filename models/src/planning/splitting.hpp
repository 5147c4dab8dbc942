// The last resort of a search that ends short of its target.
#pragma once

#include "planning/feedback.hpp"

namespace routesim::models {

/// Halves the riskiest routes of the archive's best plan, as far as vehicles are left, until it
/// meets the target. Only a plan that then does is admitted.
void split_riskiest_routes(const Planning& planning, const Target& target);

}  // namespace routesim::models
