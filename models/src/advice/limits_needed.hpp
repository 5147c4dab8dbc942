// The limits on duration at which a plan's routes share the risk of its target equally.
#pragma once

#include <map>
#include <optional>

#include "models/exact/exact_route.hpp"
#include "routesim/models/result.hpp"
#include "support/deadline.hpp"

namespace routesim::models {

/// It remembers routes, so the plans of one result should share it.
class LimitFinder {
 public:
  LimitFinder(const StochasticProblem& stochastic, const Target& target, Deadline deadline)
      : stochastic_(stochastic), target_(target), deadline_(deadline) {}

  /// Fills in the plan's `route_goal` and its routes' `limit_needed`. False, with neither, if the
  /// time runs out.
  bool advise(PlanFigures& figures);

 private:
  struct Known {
    std::optional<ExactRoute> exact;
    double goal = 0;  // the last asked for, and the answer
    std::optional<double> limit;
  };

  void find_limits(const routing::Plan& plan, double goal);
  [[nodiscard]] double goal_for(const routing::Plan& plan);

  const StochasticProblem& stochastic_;
  Target target_;
  Deadline deadline_;
  std::map<routing::Route, Known> known_;
};

}  // namespace routesim::models
