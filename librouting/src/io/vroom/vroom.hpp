// Problems in VROOM's JSON.
#pragma once

#include "routing/io/common/reading.hpp"
#include "support/json_file.hpp"

namespace routesim::routing {

ProblemData read_vroom_problem(const JsonNode& root, const Reading& options, Faults& faults);

}  // namespace routesim::routing
