// Problems in VROOM's JSON.
#pragma once

#include "routesim/routing/problem.hpp"
#include "support/json_file.hpp"

namespace routesim::routing {

ProblemData read_vroom_problem(const JsonNode& root, Faults& faults);

}  // namespace routesim::routing
