// The last touches to the plans that `solve` has chosen.
#pragma once

#include "models/planning/planner.hpp"

namespace routesim::models {

/// Gives the first plan its best departures, which are whole minutes, even where those of the
/// search's rule of thumb are cheaper by a hair; and with `all` the others, where they gain.
void give_best_departures(const StochasticProblem& stochastic, const Target& target,
                          PlanEvaluator& evaluator, Findings& findings, bool all);

/// The search's scores of sampled routes are rough. This gives each plan the score that `evaluate`
/// would, and ranks them by that.
/// Without `all`, only the first plan does.
void judge_in_full(const Target& target, PlanEvaluator& evaluator, Findings& findings, bool all);

/// It stands beside the ranked plans, unless one of those has as few vehicles and is as good.
void drop_fewer_vehicles_if_ranked(const Target& target, Findings& findings);

}  // namespace routesim::models
