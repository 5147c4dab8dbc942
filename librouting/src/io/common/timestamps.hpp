// What is settled about a problem whose times are seconds since 1970.
#pragma once

#include <string_view>

#include "routesim/routing/problem.hpp"

namespace routesim::routing {

/// Gives it its zone, and a start on the right day to any vehicle that has none. False, with
/// nothing done, for any other problem.
bool settle_timestamps(std::string_view time_zone, ProblemData& data);

}  // namespace routesim::routing
