// The window that holds a route back, and how much later it would have to close.
#pragma once

#include "models/exact/plan_evaluator.hpp"
#include "routesim/models/result.hpp"

namespace routesim::models {

/// Fills in the routes' `binding_window` or `binding_break`. The plan has its limits needed
/// already. Extensions are worked out for up to `most_relieved` of the riskiest routes that fall
/// short.
void find_binding_windows(const StochasticProblem& stochastic, const PlanScore& score,
                          const Target& target, std::size_t most_relieved, PlanFigures& figures,
                          Deadline deadline);

}  // namespace routesim::models
