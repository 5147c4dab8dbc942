// The steps that `evaluate` and `solve` share on their way to a Result.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "evaluation/judge.hpp"
#include "routesim/models/result.hpp"
#include "simulation/simulation.hpp"

namespace routesim::models {

Result empty_result(const Setting& setting, const RunOptions& run, const Target& target);

/// Simulates the reported days: as many as asked for, or as the precision needs.
Simulation simulate_for_report(const Setting& setting, std::span<const routing::Plan> plans,
                               const RunOptions& run, std::uint64_t usual_days, Result& result);

PlanFigures simulated_figures(const Setting& setting, const Simulation& simulation,
                              std::size_t index, const routing::Plan& plan, const Target& target);

PlanFigures exact_figures(const Setting& setting, const routing::Plan& plan, const Verdict& verdict,
                          const Target& target);

/// Adds an exact verdict to simulated figures, and takes the routes' shares of risk from it.
void add_exact(const Verdict& verdict, PlanFigures& figures);

/// Says which ranked plans are tied or beaten. `difference` takes two positions in `plans`.
void compare(std::vector<PlanFigures>& plans,
             const std::function<Difference(std::size_t, std::size_t)>& difference);

}  // namespace routesim::models
