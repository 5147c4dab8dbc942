// What holds back a plan that misses its target.
#pragma once

#include <string>
#include <vector>

#include "models/planning/archive.hpp"

namespace routesim::models {

/// Only what has been checked: customers who are too risky even alone, and what one more vehicle
/// would do. Failing those, it says that nothing was proved.
std::vector<std::string> explain_shortfall(const StochasticProblem& stochastic,
                                           const Candidate& best, const Target& target,
                                           PlanEvaluator& evaluator);

}  // namespace routesim::models
