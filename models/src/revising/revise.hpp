// `solve` with a plan to keep, a balance, or a least number of vehicles.
#pragma once

#include "models/planning/planner.hpp"
#include "routesim/models/result.hpp"

namespace routesim::models {

struct Revision {
  Findings findings;  ///< with one plan
  std::vector<std::string> broken_pins;
  std::optional<Changes> changes;  ///< without the promises, which need the plan's figures
  std::optional<Balance> balance;
  routing::Plan kept;  ///< as it would have been driven, with a route for each of its own
};

bool needs_revising(const SolveOptions& options);

/// Throws InputError for options that are impossible, or that cannot work together.
void check_revising_options(const SolveOptions& options);

Revision revise(const StochasticProblem& stochastic, const SolveOptions& options);

}  // namespace routesim::models
