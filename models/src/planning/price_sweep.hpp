// The frontier of a problem whose lateness has prices and that has no target.
#pragma once

#include "models/planning/planner.hpp"
#include "planning/budget.hpp"

namespace routesim::models {

bool sweeps_prices(const routing::Problem& problem, const SolveOptions& options);

/// Plans again for some multiples of the prices, from the findings' first plan. Each plan says its
/// multiple as its source, and is scored and ranked at the true prices.
void add_plans_for_other_prices(const StochasticProblem& stochastic, SolveOptions options,
                                Budget& budget, Findings& findings);

}  // namespace routesim::models
