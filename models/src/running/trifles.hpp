// A driver who is out is not phoned for a small saving.
#pragma once

#include "models/uncertainty/stochastic_problem.hpp"

namespace routesim::models {

/// Routes that trade stops are a group. A group goes back to its kept routes unless it serves
/// someone new or, for each of its routes, saves that price or a few hundredths of a late drop. A
/// kept route has a type to itself.
routing::Plan without_trifles(const StochasticProblem& rest, const routing::Plan& kept,
                              const routing::Plan& revised, double price_of_a_route);

}  // namespace routesim::models
