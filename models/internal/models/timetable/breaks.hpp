// Where the breaks go that a plan does not place, allowing for slow days.
#pragma once

#include <vector>

#include "models/uncertainty/stochastic_problem.hpp"
#include "routesim/models/options.hpp"
#include "routesim/routing/plan.hpp"

namespace routesim::models {

void place_missing_breaks(const StochasticProblem& stochastic, Departure departure,
                          routing::Plan& plan);

/// The route with its breaks on each choice of legs that is in order and that their loads allow.
std::vector<routing::Route> every_placing_of_breaks(const routing::Problem& problem,
                                                    const routing::Route& route);

}  // namespace routesim::models
