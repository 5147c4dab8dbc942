// The steps that `evaluate` and `solve` share on their way to a Result.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "models/exact/plan_evaluator.hpp"
#include "models/simulation/simulation.hpp"
#include "routesim/models/result.hpp"

namespace routesim::models {

Result empty_result(const StochasticProblem& stochastic, const RunOptions& run,
                    const Target& target);

/// Simulates the reported days: as many as asked for, or as the precision needs.
Simulation simulate_for_report(const StochasticProblem& stochastic,
                               std::span<const routing::Plan> plans, const RunOptions& run,
                               Result& result);

PlanFigures simulated_figures(const StochasticProblem& stochastic, const Simulation& simulation,
                              std::size_t index, const routing::Plan& plan);

PlanFigures exact_figures(const StochasticProblem& stochastic, const routing::Plan& plan,
                          const PlanScore& score);

/// Adds an exact score to simulated figures, and takes the routes' shares of risk from it.
void add_exact(const routing::Problem& problem, const PlanScore& score, PlanFigures& figures);

/// Adds the limits needed and the windows that bind. `scores` are in the order of `every_plan`; a
/// plan whose score is null gets no extensions. What the deadline leaves no time for is left out,
/// with a note.
void advise(const StochasticProblem& stochastic, std::span<const PlanScore* const> scores,
            Result& result, Deadline deadline = Deadline());

/// Says which ranked plans are tied or beaten. `difference` takes two positions in `plans`.
void compare(std::vector<PlanFigures>& plans,
             const std::function<Difference(std::size_t, std::size_t)>& difference);

}  // namespace routesim::models
