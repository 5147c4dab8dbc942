// Exact figures for a route with windows, whose duration is no sum because the vehicle waits.
#pragma once

#include "models/evaluation/exact.hpp"

namespace routesim::models {

/// All of the score but its cost. `day` is the route's schedule with mean times.
RouteScore follow_the_clock(const StochasticProblem& stochastic, const routing::VehicleType& type,
                            const routing::Schedule& day);

}  // namespace routesim::models
