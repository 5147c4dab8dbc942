// A plan's levers as JSON; docs/json.md lists the keys.
#pragma once

#include "io/json.hpp"
#include "routesim/models/levers.hpp"

namespace routesim::models {

Json levers_json(const routing::Problem& problem, const Levers& levers);

}  // namespace routesim::models
