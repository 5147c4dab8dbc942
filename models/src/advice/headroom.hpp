// How far service times could grow before a plan loses its target.
#pragma once

#include "models/exact/plan_evaluator.hpp"
#include "routesim/models/result.hpp"

namespace routesim::models {

/// `score` is the plan's as it stands.
Headroom find_headroom(const StochasticProblem& stochastic, const routing::Plan& plan,
                       const PlanScore& score, const Target& target);

/// Whether some service time has a CV, and every CV can be made smaller.
bool can_narrow(const ServiceModel& model);

}  // namespace routesim::models
