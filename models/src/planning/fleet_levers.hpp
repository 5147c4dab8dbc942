// What one vehicle more or fewer of each type is worth, by planning again from a plan.
#pragma once

#include "models/planning/archive.hpp"
#include "routesim/models/levers.hpp"

namespace routesim::models {

/// All the searches together have the budget of `options`.
void add_fleet_levers(const StochasticProblem& stochastic, const Candidate& first,
                      const SolveOptions& options, Levers& levers);

}  // namespace routesim::models
