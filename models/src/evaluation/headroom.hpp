// How far service times could grow before a plan loses its target.
#pragma once

#include "models/service/stochastic_problem.hpp"
#include "models/simulation/draws.hpp"
#include "routesim/models/result.hpp"

namespace routesim::models {

/// Simulates at most `days` for each factor that it tries.
Headroom find_headroom(const StochasticProblem& stochastic, const routing::Plan& plan,
                       const Target& target, const Days& days);

}  // namespace routesim::models
