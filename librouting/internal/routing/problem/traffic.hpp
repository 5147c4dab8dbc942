// What can be said of a period of traffic.
#pragma once

#include <string>

#include "routesim/routing/problem.hpp"

namespace routesim::routing {

bool has_period_matrices(const Traffic& traffic);

/// Its factor, times the sum of its matrix over that of the problem's own. Above 200 places the
/// sums are over evenly spread rows.
double mean_factor_of(const TrafficPeriod& period, const ProblemData& data);

/// Its `from`, as h:mm where the problem has a unit.
std::string start_in_words(const TrafficPeriod& period, const ProblemData& data);

}  // namespace routesim::routing
