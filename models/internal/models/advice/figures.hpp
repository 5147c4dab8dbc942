// Small questions about a result's figures, each answered in one place.
#pragma once

#include <numeric>
#include <vector>

#include "models/exact/target.hpp"
#include "routesim/models/result.hpp"
#include "routing/problem/lateness.hpp"

namespace routesim::models {

/// The exact chance of being on time where there is one, else the simulated.
inline double chance_of(const PlanFigures& plan) {
  return plan.exact ? plan.exact->on_time : plan.on_time.probability;
}
inline double chance_of(const RouteFigures& route) {
  return route.exact_on_time.value_or(route.on_time.probability);
}

/// These two likewise.
inline double cost_of(const PlanFigures& plan) {
  return plan.exact ? plan.exact->cost : plan.cost.mean;
}

inline double late_drops_of(const PlanFigures& plan) {
  return plan.exact ? plan.exact->late_customers : plan.late_customers.mean;
}
inline std::size_t customers_of(const routing::Plan& plan) {
  std::size_t customers = 0;
  for (const routing::Route& route : plan.routes) customers += route.stops.size();
  return customers;
}
inline double share_of(const PlanFigures& plan) {
  return share_in_time(late_drops_of(plan), customers_of(plan.plan)).value;
}

inline double error_of_share(const PlanFigures& plan) {
  return plan.exact
             ? 1 - share_in_time(plan.exact->late_customers_error, customers_of(plan.plan)).value
             : 0;
}

/// Whether a result is about the share of drops in time first, and about whole days only then.
inline bool leads_with_drops(const Result& result) {
  const bool is_asked_for = result.target.is_set()
                                ? result.target.on_time_share > 0 || is_about_drops(result.target)
                                : routing::has_late_prices(result.problem);
  return is_asked_for && routing::has_deadlines(result.problem);
}
inline double leading_figure(const Result& result, const PlanFigures& plan) {
  return leads_with_drops(result) ? share_of(plan) : chance_of(plan);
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
