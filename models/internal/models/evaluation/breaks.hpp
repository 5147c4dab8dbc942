// Where the breaks go that a plan does not place, allowing for slow days.
#pragma once

#include "models/service/stochastic_problem.hpp"
#include "routesim/models/options.hpp"
#include "routesim/routing/plan.hpp"

namespace routesim::models {

/// By how many deviations of the clock a break is kept clear of a window's end, where it can be.
inline constexpr double kBreakCaution = 2.5;

void place_missing_breaks(const StochasticProblem& stochastic, Departure departure,
                          routing::Plan& plan);

}  // namespace routesim::models
