// Why a plan fails: when it arrives where, and which stops are to blame.
#pragma once

#include "models/simulation/draws.hpp"
#include "models/uncertainty/stochastic_problem.hpp"
#include "routesim/models/result.hpp"

namespace routesim::models {

/// The days that explaining takes: those reported, or fewer for a large plan.
Days days_to_explain(const StochasticProblem& stochastic, Days reported);

/// Fills in `stops` for the routes of the leading plans, the first on the most days.
void explain_stops(const StochasticProblem& stochastic, Result& result);

}  // namespace routesim::models
