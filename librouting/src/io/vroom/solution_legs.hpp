// The travel that VROOM's solutions show, for a problem that was solved with a routing engine.
#pragma once

#include <filesystem>
#include <vector>

#include "routesim/routing/problem.hpp"
#include "support/faults.hpp"

namespace routesim::routing {

/// Gives the problem one matrix, in which any other trip has no road. Each stop gets a place of its
/// own, so that every vehicle's legs stay as the solution has them.
void take_travel_from(const std::vector<std::filesystem::path>& solutions, ProblemData& data,
                      Faults& faults);

}  // namespace routesim::routing
