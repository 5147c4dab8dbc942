// Why a plan fails: when it arrives where, and which stops are to blame.
#pragma once

#include "models/simulation/draws.hpp"
#include "models/uncertainty/stochastic_problem.hpp"
#include "routesim/models/result.hpp"

namespace routesim::models {

/// The days that explaining takes: those reported, or fewer for a large plan.
Days days_to_explain(const StochasticProblem& stochastic, Days reported);

/// Fills in the route's `stops`.
void explain_route(const StochasticProblem& stochastic, const routing::Route& route,
                   const Days& days, RouteFigures& figures);

/// For each of the route's stops, the share of days on which its work begins within its promise; 1
/// for a stop that has none.
std::vector<double> chances_of_promises(
    const StochasticProblem& stochastic, const routing::Route& route,
    const std::map<routing::StopIndex, routing::Window>& promises, const Days& days);

std::vector<double> mean_arrivals(const StochasticProblem& stochastic, const routing::Route& route,
                                  const Days& days);

/// Fills in `stops` for the routes of the leading plans, the first on the most days.
void explain_stops(const StochasticProblem& stochastic, Result& result);

}  // namespace routesim::models
