// One search for plans that serve a given set of customers.
#pragma once

#include <optional>
#include <vector>

#include "models/planning/planner.hpp"
#include "planning/budget.hpp"

namespace routesim::models {

struct Attempt {
  Aim aim = Aim::kReport;
  std::vector<routing::StopIndex> customers;
  bool is_strict = false;  ///< as of a Network

  /// It stops early if by then no plan keeps the rules or, with the second, comes near the target.
  bool gives_up_on_rules = false;
  bool gives_up_on_target = false;

  /// Keeps the rules and serves those customers; it is not the user's, so it is not reported on.
  std::optional<routing::Plan> start;
};

/// Nothing if it gave up. The findings' obstacles are only those that the search itself met.
std::optional<Findings> attempt(const StochasticProblem& stochastic, const SolveOptions& options,
                                const Attempt& attempt, Budget& budget);

}  // namespace routesim::models
