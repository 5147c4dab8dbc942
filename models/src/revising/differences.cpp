#include "revising/differences.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "advice/explain.hpp"
#include "models/advice/promise.hpp"
#include "models/simulation/simulation.hpp"
#include "models/timetable/breaks.hpp"
#include "revising/tuning.hpp"
#include "routing/course/course.hpp"
#include "routing/problem/break_terms.hpp"
#include "routing/problem/calendar.hpp"
#include "routing/problem/drivers.hpp"
#include "routing/problem/lateness.hpp"
#include "routing/problem/rules.hpp"
#include "support/quantities.hpp"

namespace routesim::models {
namespace {

using routing::Route;
using routing::StopIndex;

Totals totals_of(const PlanScore& score) {
  return {score.cost, score.on_time.value, score.late_drops()};
}

std::map<StopIndex, std::size_t> routes_by_stop(const routing::Plan& plan) {
  std::map<StopIndex, std::size_t> routes;
  for (std::size_t index = 0; index < plan.routes.size(); ++index) {
    for (const StopIndex stop : plan.routes[index].stops) routes[stop] = index;
  }
  return routes;
}

/// Those that routesim would have printed for the route.
void add_promises_of(const StochasticProblem& stochastic, const Route& route, const Days& days,
                     std::map<StopIndex, routing::Window>& promises) {
  PlanFigures alone{.plan = {{route}}, .routes = std::vector<RouteFigures>(1)};
  explain_route(stochastic, route, days, alone.routes.front());
  for (std::size_t position = 0; position < route.stops.size(); ++position) {
    if (const auto promise = promise_of(stochastic.problem, alone, 0, position))
      promises[route.stops[position]] = *promise;
  }
}

}  // namespace

// Each kept route keeps its number. A gap is filled by a new route, or else by the last one.
Differences::Differences(const StochasticProblem& stochastic, const routing::KeptPlan& given,
                         const Brief& brief, Workshop& workshop, const routing::Plan& revised)
    : stochastic_(stochastic), given_(given), brief_(brief), workshop_(workshop) {
  std::vector<Route>& routes = plan_.routes;
  routes.resize(brief.kept.size());
  for (const Route& route : with_held_routes(revised).routes) {
    const std::optional<std::size_t> number = number_before(route);
    (number ? routes[*number] : routes.emplace_back()) = route;
  }
  for (std::size_t i = 0; i < routes.size();) {
    if (routes[i].stops.empty()) {
      std::swap(routes[i], routes.back());
      routes.pop_back();
    } else {
      ++i;
    }
  }
}

routing::Plan Differences::with_held_routes(routing::Plan plan) const {
  for (const KeptRoute& one : brief_.kept) {
    if (one.is_held) plan.routes.push_back(one.route);
  }
  place_missing_breaks(brief_.stochastic, Departure::kPlanned, plan);
  return plan;
}

std::optional<std::size_t> Differences::number_before(const Route& route) const {
  if (route.vehicle_type < brief_.first_own_type) return std::nullopt;
  return route.vehicle_type - brief_.first_own_type;
}

Route Differences::as_given(Route route) const {
  if (const auto number = number_before(route)) {
    route.vehicle_type = given_.plan.routes[*number].vehicle_type;
    route.driver = given_.plan.routes[*number].driver;
  }
  return route;
}

PlanScore Differences::score_of(const routing::Plan& plan) const {
  return workshop_.evaluator()(plan);
}

// The workshop's problem lets some customers be served late, and that is still a late day.
Candidate Differences::candidate() const {
  Candidate first;
  for (const Route& route : plan_.routes) first.plan.routes.push_back(as_given(route));
  const auto is_late = [&](const Route& route) {
    return !routing::schedule(stochastic_.problem, route).on_time;
  };
  if (std::ranges::any_of(first.plan.routes, is_late)) {
    first.score = PlanEvaluator(stochastic_)(first.plan);
    return first;
  }
  workshop_.evaluator().sharpen(plan_);
  first.score = score_of(plan_);
  return first;
}

routing::Plan Differences::kept_plan() const {
  routing::Plan kept = given_.plan;
  for (const Route& route : plan_.routes) {
    const auto number = number_before(route);
    if (!number || kept.routes[*number].departure) continue;
    Route& old = kept.routes[*number];
    old = old.stops == route.stops && old.reloads == route.reloads
              ? as_given(route)
              : routing::leaving_at(old, route.departure);
  }
  place_missing_breaks(stochastic_, Departure::kPlanned, kept);
  return kept;
}

void Differences::list_stops(Changes& changes) const {
  const std::map<StopIndex, std::size_t> before = routes_by_stop(given_.plan);
  const std::map<StopIndex, std::size_t> after = routes_by_stop(plan_);
  for (const auto& [stop, route] : after) {
    if (!before.contains(stop)) changes.stops.push_back({stop, std::nullopt, route});
  }
  for (const StopIndex stop : brief_.moved_in(plan_)) {
    StopChange& change = changes.stops.emplace_back(StopChange{stop, before.at(stop)});
    if (!after.contains(stop)) continue;
    change.after = after.at(stop);
    change.keeps_vehicle = number_before(plan_.routes[after.at(stop)]) == change.before;
  }
}

std::string Differences::reason_to_print(std::size_t index) const {
  const Route& route = plan_.routes[index];
  const auto number = number_before(route);
  if (!number) return "it is a new route";
  const Route& old = given_.plan.routes[*number];
  const Dial dial = routing::dial_of(stochastic_.problem);
  std::vector<std::string> reasons;
  if (old.stops != route.stops ||
      (*number < given_.cancelled.size() && !given_.cancelled[*number].empty())) {
    reasons.emplace_back("its stops have changed");
  } else if (old.reloads != route.reloads ||
             (!old.breaks.empty() && old.breaks != route.breaks &&
              !routing::breaks_move(stochastic_.problem.fleet()[old.vehicle_type]))) {
    reasons.emplace_back("a break or a reload has moved");
  }
  const double leaves = routing::schedule(brief_.stochastic.problem, route).departure;
  if (old.departure && *old.departure != leaves)
    reasons.push_back(fmt::format("it leaves at {}, not {}", time_of_day(leaves, dial),
                                  time_of_day(*old.departure, dial)));
  if (*number != index) reasons.push_back(fmt::format("it was route {}", *number + 1));
  return fmt::format("{}", fmt::join(reasons, "; "));
}

void Differences::list_routes(Changes& changes) const {
  for (std::size_t index = 0; index < plan_.routes.size(); ++index) {
    const Route& route = plan_.routes[index];
    if (std::string reason = reason_to_print(index); !reason.empty())
      changes.routes.push_back({number_before(route), index,
                                crew_of(stochastic_.problem, as_given(route)), std::move(reason)});
    if (const KeptRoute* kept = brief_.kept_as(route.vehicle_type);
        kept != nullptr && kept->is_locked)
      changes.locked.push_back(index);
  }
  for (std::size_t number = 0; number < brief_.kept.size(); ++number) {
    if (std::ranges::count(plan_.routes, brief_.first_own_type + number, &Route::vehicle_type) == 0)
      changes.routes.push_back({number, std::nullopt,
                                crew_of(stochastic_.problem, given_.plan.routes[number]),
                                "it stays at home"});
  }
}

Changes Differences::changes(const Inserted& inserted) const {
  routing::Plan before = kept_plan();
  for (std::size_t i = 0; i < before.routes.size(); ++i) {
    before.routes[i].vehicle_type = brief_.first_own_type + i;
    before.routes[i].driver.clear();
  }
  std::erase_if(before.routes, [](const Route& route) { return route.stops.empty(); });
  Changes changes{.before = totals_of(score_of(before)), .pins = given_.pins};
  for (const std::vector<std::string>& ids : given_.cancelled)
    changes.cancelled.insert(changes.cancelled.end(), ids.begin(), ids.end());
  list_stops(changes);
  list_routes(changes);
  for (const Draft& draft : inserted.places) {
    const StopIndex order = inserted.order.value_or(0);
    const Route& route = draft.plan.routes[routes_by_stop(draft.plan).at(order)];
    const auto at = std::ranges::find(route.stops, order);
    const PlanScore score = score_of(with_held_routes(draft.plan));
    changes.places.push_back({number_before(route), as_given(route).vehicle_type,
                              at == route.stops.begin() ? std::nullopt : std::optional(*(at - 1)),
                              totals_of(score), score.meets(workshop_.options().target)});
  }
  return changes;
}

void compare_promises(const StochasticProblem& stochastic, const routing::KeptPlan& given,
                      const routing::Plan& kept, Result& result) {
  constexpr std::uint64_t kMostDays = 20'000;
  PlanFigures& plan = result.plans.front();
  if (!result.changes || plan.routes.empty() || !makes_promises(plan, 0)) return;
  Days days =
      days_to_explain(stochastic, reported_days(stochastic.day, result.seed, result.replications));
  std::map<StopIndex, routing::Window> promises = given.promises;
  for (const Route& route : kept.routes) {
    if (given.promises.empty() && !route.stops.empty() &&
        std::ranges::count(plan.plan.routes, route) == 0)
      add_promises_of(stochastic, route, days, promises);
  }
  if (stochastic.day.recording() == nullptr) days.count = std::min(days.count, kMostDays);
  for (std::size_t index = 0; index < plan.routes.size(); ++index) {
    const Route& route = plan.plan.routes[index];
    if (std::ranges::none_of(route.stops, [&](StopIndex stop) { return promises.contains(stop); }))
      continue;
    const std::vector<double> chances = chances_of_promises(stochastic, route, promises, days);
    const std::size_t known = result.changes->promises.size();
    for (std::size_t position = 0; position < route.stops.size(); ++position) {
      const auto old = promises.find(route.stops[position]);
      if (old == promises.end()) continue;
      const std::optional<routing::Window> fresh =
          promise_of(stochastic.problem, plan, index, position);
      if (chances[position] >= tuning::kLeastChanceOfAPromise) {
        plan.routes[index].stops[position].kept_promise = old->second;
      } else if (fresh != old->second) {
        result.changes->promises.push_back({old->first, old->second, fresh});
      }
    }
    std::vector<RouteChange>& routes = result.changes->routes;
    if (known < result.changes->promises.size() &&
        std::ranges::count(routes, std::optional(index), &RouteChange::after) == 0)
      routes.push_back(
          {index, index, crew_of(stochastic.problem, route), "a promise no longer holds"});
  }
}

}  // namespace routesim::models
