#include "running/trifles.hpp"

#include <algorithm>
#include <set>

#include "models/exact/plan_evaluator.hpp"
#include "running/tuning.hpp"

namespace routesim::models {
namespace {

struct RouteGroup {
  std::vector<routing::Route> before;
  std::vector<routing::Route> after;
};

bool are_linked(const routing::Route& kept, const routing::Route& revised) {
  return kept.vehicle_type == revised.vehicle_type ||
         std::ranges::find_first_of(kept.stops, revised.stops) != kept.stops.end();
}

/// Moves from `pool` to `to` those that are linked to any of `others`. False if there are none.
bool gather(std::vector<routing::Route>& pool, const std::vector<routing::Route>& others,
            std::vector<routing::Route>& to) {
  const auto linked = std::ranges::stable_partition(pool, [&](const routing::Route& route) {
    return std::ranges::none_of(
        others, [&](const routing::Route& other) { return are_linked(route, other); });
  });
  to.insert(to.end(), linked.begin(), linked.end());
  const bool found_any = !linked.empty();
  pool.erase(linked.begin(), linked.end());
  return found_any;
}

std::set<routing::StopIndex> stops_in(const std::vector<routing::Route>& routes) {
  std::set<routing::StopIndex> stops;
  for (const routing::Route& route : routes) stops.insert(route.stops.begin(), route.stops.end());
  return stops;
}

}  // namespace

routing::Plan without_trifles(const StochasticProblem& rest, const routing::Plan& kept,
                              const routing::Plan& revised, double price_of_a_route) {
  PlanEvaluator evaluator(rest, Wanted::kAll, Effort::kRough);
  const auto is_a_trifle = [&](const RouteGroup& group) {
    if (group.before == group.after || stops_in(group.before) != stops_in(group.after))
      return false;
    const auto told = static_cast<double>(std::max(group.before.size(), group.after.size()));
    const PlanScore before = evaluator(routing::Plan{group.before});
    const PlanScore after = evaluator(routing::Plan{group.after});
    return before.cost - after.cost < told * price_of_a_route &&
           before.late_drops() - after.late_drops() < told * tuning::kLateDropsForAChangedRoute;
  };
  std::vector<routing::Route> before = kept.routes;
  std::vector<routing::Route> after = revised.routes;
  routing::Plan plan;
  while (!after.empty()) {
    RouteGroup group{{}, {after.front()}};
    after.erase(after.begin());
    while (gather(before, group.after, group.before) && gather(after, group.before, group.after)) {
    }
    const std::vector<routing::Route>& chosen = is_a_trifle(group) ? group.before : group.after;
    plan.routes.insert(plan.routes.end(), chosen.begin(), chosen.end());
  }
  return plan;
}

}  // namespace routesim::models
