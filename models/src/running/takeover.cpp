#include "running/takeover.hpp"

#include <algorithm>
#include <utility>

#include "models/exact/plan_evaluator.hpp"
#include "models/timetable/breaks.hpp"
#include "routing/course/course.hpp"
#include "routing/problem/rules.hpp"
#include "running/tuning.hpp"

namespace routesim::models {
namespace {

struct Takeover {
  double cost = 0;  ///< what it adds, with mean times
  std::size_t route = 0;
  routing::Route changed;
};

std::vector<Takeover> takeovers_in(const routing::Problem& problem, const routing::Plan& plan,
                                   const std::vector<routing::StopIndex>& stranded,
                                   const std::vector<bool>& is_locked) {
  std::vector<Takeover> found;
  for (std::size_t index = 0; index < plan.routes.size(); ++index) {
    const routing::Route& route = plan.routes[index];
    const auto is_allowed = [&](routing::StopIndex stop) {
      return problem.may_serve(stop, route.vehicle_type);
    };
    if (is_locked[route.vehicle_type] || !route.reloads.empty() ||
        !std::ranges::all_of(stranded, is_allowed))
      continue;
    const routing::VehicleType& type = problem.fleet()[route.vehicle_type];
    const double cost = routing::schedule(problem, route).cost;
    // A van that is out has no start, and begins with what it has in hand.
    for (std::size_t at = type.start || route.stops.empty() ? 0 : 1; at <= route.stops.size();
         ++at) {
      routing::Route changed{route.vehicle_type, route.stops, route.departure};
      changed.stops.insert(changed.stops.begin() + static_cast<std::ptrdiff_t>(at),
                           stranded.begin(), stranded.end());
      const routing::Schedule paper = routing::schedule(problem, changed);
      if (paper.on_time && std::ranges::equal(paper.load, type.capacity, std::less_equal()))
        found.push_back({paper.cost - cost, index, std::move(changed)});
    }
  }
  std::ranges::stable_sort(found, {}, &Takeover::cost);
  found.resize(std::min(found.size(), tuning::kTakeoversScored));
  return found;
}

void drop_empty_routes(routing::Plan& plan) {
  std::erase_if(plan.routes, [](const routing::Route& route) { return route.stops.empty(); });
}

}  // namespace

routing::Plan with_best_takeover(const StochasticProblem& rest, routing::Plan plan,
                                 const std::vector<routing::StopIndex>& stranded,
                                 const std::vector<bool>& is_locked, const Target& target) {
  const routing::Problem& problem = rest.problem;
  routing::Plan others = plan;
  for (routing::Route& route : others.routes) {
    const auto is_stranded = [&](routing::StopIndex stop) {
      return std::ranges::count(stranded, stop) > 0;
    };
    if (std::erase_if(route.stops, is_stranded) == 0) continue;
    if (!route.reloads.empty()) return plan;
    route.breaks.clear();
  }
  drop_empty_routes(others);
  for (std::size_t type = 0; type < problem.fleet().size(); ++type) {
    const auto used = std::ranges::count(others.routes, type, &routing::Route::vehicle_type);
    if (std::cmp_less(used, problem.fleet()[type].count))
      others.routes.push_back({type, {}, problem.fleet()[type].shift.open});
  }
  PlanEvaluator evaluator(rest, Wanted::kAll, Effort::kRough);
  const auto rank_of = [&](const routing::Plan& one) {
    const PlanScore score = evaluator(one);
    return std::tuple(routing::violations(problem, one).size(),
                      routing::left_out_of(problem, one).others.size(), !score.meets(target),
                      score.cost);
  };
  auto best = rank_of(plan);
  for (Takeover& takeover : takeovers_in(problem, others, stranded, is_locked)) {
    routing::Plan tried = others;
    tried.routes[takeover.route] = std::move(takeover.changed);
    drop_empty_routes(tried);
    place_missing_breaks(rest, Departure::kPlanned, tried);
    if (const auto rank = rank_of(tried); rank < best)
      std::tie(best, plan) = std::pair(rank, std::move(tried));
  }
  return plan;
}

}  // namespace routesim::models
