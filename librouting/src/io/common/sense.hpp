// Whether a problem that was read without a fault also makes sense.
#pragma once

#include "routesim/routing/problem.hpp"
#include "support/faults.hpp"

namespace routesim::routing {

/// Warns of trips that take no time, a stop far from all the others, and a wage out of all
/// proportion.
void check_for_sense(const ProblemData& data, Faults& faults);

/// For x and y that are about to be taken as places on a plane.
void warn_if_degrees(const std::vector<Stop>& stops, std::string_view where, Faults& faults);

}  // namespace routesim::routing
