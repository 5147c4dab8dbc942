// Which routes a user's locks name, and whether locks and pins can all hold together.
#pragma once

#include <string>
#include <vector>

#include "routesim/routing/plan.hpp"

namespace routesim::models {

/// For each route of the plan. Throws InputError for a lock that names none.
std::vector<bool> locked_routes(const routing::Problem& problem, const routing::KeptPlan& kept,
                                const std::vector<std::string>& locks);

/// Throws InputError for a stop that the plan has twice, and for pins that contradict each other.
void check_pins(const routing::Problem& problem, const routing::KeptPlan& kept,
                const std::vector<bool>& is_locked);

}  // namespace routesim::models
