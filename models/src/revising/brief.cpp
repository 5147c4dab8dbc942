#include "revising/brief.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "models/exact/plan_evaluator.hpp"
#include "models/timetable/breaks.hpp"
#include "planning/notes.hpp"
#include "planning/relaxing.hpp"
#include "revising/locks.hpp"
#include "routing/course/course.hpp"
#include "routing/course/timing.hpp"
#include "routing/problem/calendar.hpp"
#include "routing/problem/drivers.hpp"
#include "routing/problem/rules.hpp"
#include "support/quantities.hpp"
#include "support/wording.hpp"

namespace routesim::models {
namespace {

using routing::Pin;
using routing::Route;
using routing::StopIndex;

/// Takes each kept route's vehicle out of its type. A spare vehicle whose driver is out with
/// another cannot be used.
routing::Problem with_own_types(const routing::Problem& problem, std::vector<KeptRoute>& kept) {
  routing::ProblemData data = problem.data();
  for (KeptRoute& one : kept) {
    Route& route = one.route;
    const std::size_t parent = routing::parent_of(problem, route.vehicle_type);
    routing::VehicleType own = problem.fleet()[route.vehicle_type];
    one.has_vehicle = data.fleet[parent].count > 0;
    own.count = one.has_vehicle ? 1 : 0;
    own.one_of = parent;
    own.driver = routing::driver_of(problem, route);
    if (!own.max_trips && !route.reloads.empty()) own.max_trips = route.reloads.size() + 1;
    data.fleet[parent].count -= own.count;
    route.vehicle_type = data.fleet.size();
    data.fleet.push_back(std::move(own));
  }
  for (routing::VehicleType& type : std::span(data.fleet).first(problem.fleet().size())) {
    const auto has_its_driver = [&](const KeptRoute& one) {
      return !one.route.driver.empty() && routing::is_same_driver(one.route.driver, type.driver);
    };
    if (type.count == 1 && std::ranges::any_of(kept, has_its_driver)) type.count = 0;
  }
  for (KeptRoute& one : kept) one.route.driver.clear();
  return routing::Problem(std::move(data));
}

/// The same departure and reloads, as far as they still apply.
template <class Keeps>
Route with_only(const Route& route, Keeps keeps) {
  Route rest{.vehicle_type = route.vehicle_type, .departure = route.departure};
  for (std::size_t i = 0; i < route.stops.size(); ++i) {
    const auto reload = std::ranges::find(route.reloads, i, &routing::Reload::before);
    const std::size_t trip_starts = rest.reloads.empty() ? 0 : rest.reloads.back().before;
    if (reload != route.reloads.end() && rest.stops.size() > trip_starts)
      rest.reloads.push_back({rest.stops.size(), reload->depot});
    if (keeps(route.stops[i])) rest.stops.push_back(route.stops[i]);
  }
  if (!rest.reloads.empty() && rest.reloads.back().before == rest.stops.size())
    rest.reloads.pop_back();
  return rest.stops == route.stops ? route : rest;
}

class Briefing {
 public:
  Briefing(const routing::KeptPlan& given, Brief& brief) : given_(given), brief_(brief) {}

  void find_homes() {
    brief_.homes.resize(problem().stops().size());
    for (const KeptRoute& one : brief_.kept) {
      int rank = 0;
      for (const StopIndex stop : one.route.stops) {
        std::optional<Pin> pin;
        if (given_.pins.contains(stop)) pin = given_.pins.at(stop);
        if (one.is_locked) pin = Pin::kOrder;
        brief_.homes[stop] = {one.route.vehicle_type, rank++, pin};
      }
    }
    for (const auto& [pickup, delivery, amount] : problem().data().shipments) {
      const std::optional<routing::Home> tied = brief_.homes[is_pinned(pickup) ? pickup : delivery];
      for (const StopIndex end : {pickup, delivery}) {
        std::optional<routing::Home>& home = brief_.homes[end];
        if (tied && tied->pin && home && home->type == tied->type && !home->pin)
          home->pin = Pin::kVehicle;
      }
    }
  }

  void serve_the_late() {
    std::vector<StopIndex> late;
    for (const KeptRoute& one : brief_.kept) {
      for (const routing::Visit& visit : routing::schedule(problem(), one.route).visits) {
        if (visit.late && is_pinned(visit.stop) &&
            may_be_served_late(problem().stops()[visit.stop]))
          late.push_back(visit.stop);
      }
    }
    if (!late.empty()) serve_late(late, brief_);
  }

  void hold_what_cannot_be_kept() {
    for (KeptRoute& one : brief_.kept) {
      Route core = with_only(pinned_first(brief_, one.route),
                             [&](StopIndex stop) { return is_pinned(stop); });
      if (!one.has_vehicle) tell_of_no_vehicle(one, core);
      if (core.stops.empty() || faults_of(pinned_first(brief_, one.route), one).empty()) continue;
      const std::string faults = faults_of(core, one);
      if (faults.empty() || (!one.is_locked && faults_of(by_deadlines(core), one).empty()))
        continue;
      brief_.broken_pins.push_back(fmt::format(
          "{} cannot be kept within the rules: {} {}. Nothing pinned was moved",
          one.is_locked ? "a lock" : "the pins of " + names_of(core), name_of(one), faults));
      if (!one.is_locked) core = timed(std::move(core));
      hold(one, std::move(core));
    }
  }

  void hold_locks_that_miss(const Target& target) {
    routing::Plan locked;
    for (const KeptRoute& one : brief_.kept) {
      if (one.is_locked && !one.is_held && one.route.departure && !one.route.stops.empty())
        locked.routes.push_back(one.route);
    }
    if (locked.routes.empty() || !target.is_set()) return;
    const PlanScore score = PlanEvaluator(brief_.stochastic, Wanted::kAll, Effort::kRough)(locked);
    const double allowed =
        (1 - target.on_time_share) * static_cast<double>(problem().customers().size());
    if (score.reliability().meets(
            {target.reliability, target.route_reliability, target.stop_reliability}) &&
        score.late_drops() <= allowed)
      return;
    brief_.obstacles.emplace_back(
        "the locked routes miss the target by themselves, so the others were planned to meet it "
        "among themselves");
    for (const Route& route : locked.routes)
      hold(brief_.kept[route.vehicle_type - brief_.first_own_type], route);
  }

  static Route pinned_first(const Brief& brief, Route route) {
    const auto next = std::ranges::find_if(route.stops, [&](StopIndex stop) {
      return brief.homes[stop].value_or(routing::Home()).pin == Pin::kNext;
    });
    if (next == route.stops.end() || next == route.stops.begin()) return route;
    std::rotate(route.stops.begin(), next, next + 1);
    route.breaks.clear();
    return route;
  }

 private:
  [[nodiscard]] const routing::Problem& problem() const { return brief_.stochastic.problem; }
  [[nodiscard]] std::optional<Pin> pin_of(StopIndex stop) const {
    return brief_.homes[stop].value_or(routing::Home()).pin;
  }
  [[nodiscard]] bool is_pinned(StopIndex stop) const { return pin_of(stop).has_value(); }

  [[nodiscard]] std::string name_of(const KeptRoute& one) const {
    return fmt::format("route {} ({})", one.route.vehicle_type - brief_.first_own_type + 1,
                       crew_of(problem(), one.route));
  }
  [[nodiscard]] std::string names_of(const Route& route) const {
    std::vector<std::string> ids;
    ids.reserve(route.stops.size());
    for (const StopIndex stop : route.stops) ids.push_back(problem().stops()[stop].id);
    return some_of(ids, 8);
  }

  [[nodiscard]] Route timed(Route route) const {
    if (routing::watches_the_clock(problem()))
      route.departure = routing::least_waiting_departure(problem(), route);
    return route;
  }

  /// Where no pin holds the order, the earliest deadline goes first.
  [[nodiscard]] Route by_deadlines(Route route) const {
    if (std::ranges::any_of(route.stops,
                            [&](StopIndex stop) { return pin_of(stop) == Pin::kOrder; }))
      return route;
    std::ranges::stable_sort(route.stops, {}, [&](StopIndex stop) {
      return std::pair(pin_of(stop) != Pin::kNext,
                       routing::last_close(problem().stops()[stop].windows));
    });
    route.breaks.clear();
    return route;
  }

  /// Empty if the route keeps the rules and, with mean times, its deadlines.
  [[nodiscard]] std::string faults_of(Route route, const KeptRoute& one) const {
    if (!one.is_locked) route.breaks.clear();
    if (!one.is_locked || !route.departure) route = timed(routing::leaving_at(route, std::nullopt));
    std::vector<std::string> faults;
    const std::string start =
        fmt::format("route 1 ({}) ", problem().fleet()[route.vehicle_type].name);
    for (const std::string& violation : routing::violations(problem(), {{route}})) {
      if (violation.starts_with(start)) faults.push_back(violation.substr(start.size()));
    }
    const routing::Schedule day = routing::schedule(problem(), route);
    if (const auto late = std::ranges::find_if(day.visits, &routing::Visit::late);
        late != day.visits.end()) {
      faults.push_back(fmt::format("reaches {} at {} with mean times, after it closes",
                                   quoted(problem().stops()[late->stop].id),
                                   time_of_day(late->arrival, routing::dial_of(problem()))));
    } else if (!day.on_time && faults.empty()) {
      faults.emplace_back(day.overtime > 0 ? "passes its limit with mean times"
                                           : "misses its break with mean times");
    }
    return fmt::format("{}", fmt::join(faults, ", and "));
  }

  void tell_of_no_vehicle(const KeptRoute& one, const Route& core) {
    const routing::VehicleType& type = problem().fleet()[one.route.vehicle_type];
    const std::string lack =
        fmt::format("the fleet has only {} of type {}, so there is none for {}",
                    counted(routing::vehicles_of(problem(), type.one_of.value_or(0)), "vehicle"),
                    quoted(type.name), name_of(one));
    if (!core.stops.empty())
      throw routing::InputError(
          fmt::format("{}: {}, to which {} is pinned", given_.plan.source, lack, names_of(core)));
    if (!one.route.stops.empty()) brief_.obstacles.push_back(lack + "; its stops had to move");
  }

  void hold(KeptRoute& one, Route route) {
    one.is_held = true;
    one.route = std::move(route);
    routing::ProblemData data = problem().data();
    data.fleet[one.route.vehicle_type].count = 0;
    brief_.stochastic = {routing::Problem(std::move(data)), brief_.stochastic.model};
  }

  const routing::KeptPlan& given_;
  Brief& brief_;
};

}  // namespace

routing::Plan Brief::start() const {
  routing::Plan plan;
  for (const KeptRoute& one : kept) {
    if (one.has_vehicle && !one.is_held && !one.route.stops.empty())
      plan.routes.push_back(Briefing::pinned_first(*this, one.route));
  }
  return plan;
}

std::vector<StopIndex> Brief::moved_in(const routing::Plan& plan) const {
  std::vector<bool> stays(homes.size());
  const auto note = [&](const Route& route) {
    std::vector<int> ranks;
    std::vector<StopIndex> at_home;
    for (const StopIndex stop : route.stops) {
      const std::optional<routing::Home>& home = homes[stop];
      if (!home || home->type != route.vehicle_type) continue;
      ranks.push_back(home->rank);
      at_home.push_back(stop);
      stays[stop] = true;
    }
    for (const std::size_t stray : routing::out_of_order(ranks)) stays[at_home[stray]] = false;
  };
  if (homes.empty()) return {};
  std::ranges::for_each(plan.routes, note);
  for (const KeptRoute& one : kept) {
    if (one.is_held) note(one.route);
  }
  std::vector<StopIndex> moved;
  for (StopIndex stop = 0; stop < homes.size(); ++stop) {
    if (homes[stop] && !stays[stop]) moved.push_back(stop);
  }
  return moved;
}

routing::Wishes Brief::wishes(double move_cost) const {
  routing::Wishes made{
      .homes = homes, .is_closed = std::vector<bool>(first_own_type), .move_cost = move_cost};
  for (const KeptRoute& one : kept) made.is_closed.push_back(one.is_locked);
  return made;
}

void serve_late(const std::vector<StopIndex>& stops, Brief& brief) {
  brief.obstacles.push_back(notes::served_late(brief.stochastic.problem, stops));
  brief.stochastic = {with_soft_closes(brief.stochastic.problem, stops, 0), brief.stochastic.model};
}

Brief brief_for(const StochasticProblem& stochastic, const routing::KeptPlan& kept,
                const SolveOptions& options) {
  for (const Route& route : kept.plan.routes)
    routing::require_of_problem(stochastic.problem, route);
  const std::vector<bool> is_locked = locked_routes(stochastic.problem, kept, options.lock);
  check_pins(stochastic.problem, kept, is_locked);
  routing::Plan plan = kept.plan;
  place_missing_breaks(stochastic, Departure::kPlanned, plan);
  std::vector<KeptRoute> routes;
  for (std::size_t i = 0; i < plan.routes.size(); ++i)
    routes.push_back(
        {plan.routes[i].departure ? plan.routes[i] : kept.plan.routes[i], is_locked[i]});
  StochasticProblem split(with_own_types(stochastic.problem, routes), stochastic.model);
  Brief brief{
      std::move(split), stochastic.problem.fleet().size(), std::move(routes), {}, kept.promises};
  if (brief.kept.empty()) return brief;
  Briefing briefing(kept, brief);
  briefing.find_homes();
  briefing.serve_the_late();
  briefing.hold_what_cannot_be_kept();
  briefing.hold_locks_that_miss(options.target);
  return brief;
}

}  // namespace routesim::models
