// One vehicle takes over all that a broken van had left. A search that moves an order at a time
// seldom finds that, since the first order has to pay for the whole trip to the goods.
#pragma once

#include "models/uncertainty/stochastic_problem.hpp"
#include "routesim/models/options.hpp"

namespace routesim::models {

/// The best of the plan itself, and those in which one route has all of `stranded` in a row.
/// `is_locked` is by vehicle type.
routing::Plan with_best_takeover(const StochasticProblem& rest, routing::Plan plan,
                                 const std::vector<routing::StopIndex>& stranded,
                                 const std::vector<bool>& is_locked, const Target& target);

}  // namespace routesim::models
