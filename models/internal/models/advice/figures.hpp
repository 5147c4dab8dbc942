// Small questions about a result's figures, each answered in one place.
#pragma once

#include <numeric>
#include <vector>

#include "routesim/models/result.hpp"

namespace routesim::models {

/// The exact chance of being on time where there is one, else the simulated.
inline double chance_of(const PlanFigures& plan) {
  return plan.exact ? plan.exact->on_time : plan.on_time.probability;
}
inline double chance_of(const RouteFigures& route) {
  return route.exact_on_time.value_or(route.on_time.probability);
}

/// Those that are ranked, then that with fewer vehicles, then the mean-times plan.
inline std::vector<PlanFigures*> every_plan(Result& result) {
  std::vector<PlanFigures*> plans(result.plans.size());
  std::iota(plans.begin(), plans.end(), result.plans.data());
  for (std::optional<PlanFigures>* plan : {&result.fewer_vehicles_plan, &result.mean_time_plan}) {
    if (plan->has_value()) plans.push_back(&plan->value());
  }
  return plans;
}

}  // namespace routesim::models
