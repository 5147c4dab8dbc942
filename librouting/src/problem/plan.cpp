#include "routesim/routing/plan.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "routing/problem/calls.hpp"
#include "routing/problem/cargo.hpp"
#include "routing/problem/cost.hpp"
#include "routing/problem/limits.hpp"
#include "routing/problem/timing.hpp"

namespace routesim::routing {
namespace {

/// Waits for the first window that has not closed; after the last one the visit is late.
void meet_windows(const std::vector<Window>& windows, Visit& visit) {
  const auto window = std::ranges::find_if(
      windows, [&](const Window& w) { return !exceeds(visit.arrival, w.close); });
  if (window != windows.end()) {
    visit.waiting = std::max(0.0, window->open - visit.arrival);
  } else {
    visit.late = !windows.empty();
  }
}

/// When a break begins on the road: once it opens, and after any other on the same leg.
double start_of_break(const Break& rest, double arrival, const Schedule& day) {
  Visit at{.arrival = arrival};
  meet_windows(rest.windows, at);
  const double free = day.pauses.empty() ? 0 : day.pauses.back().start + day.pauses.back().duration;
  return std::max(free, arrival + at.waiting);
}

void add_pause(const VehicleType& type, const Route& route, const Call& call, const Visit& visit,
               Schedule& day) {
  Pause pause{.depot = call.stop,
              .before = day.visits.size(),
              .travel = visit.travel,
              .waiting = visit.waiting,
              .start = visit.arrival + visit.waiting,
              .duration = call.fixed,
              .late = visit.late};
  if (call.kind == Call::Kind::kBreak) {
    pause.index = call.slot - route.stops.size();
    pause.start = start_of_break(type.breaks[pause.index], visit.arrival, day);
  } else if (day.visits.empty()) {
    return;  // waiting for the first trip's goods is no reload
  } else {
    pause.index = call.leg - day.visits.size();
  }
  day.pauses.push_back(pause);
}

double departure_of(const Problem& problem, const Route& route) {
  if (route.departure) return *route.departure;
  return problem.fleet()[route.vehicle_type].delays_departure
             ? least_waiting_departure(problem, route)
             : earliest_departure(problem, route);
}

}  // namespace

Schedule schedule(const Problem& problem, const Route& route) {
  require_of_problem(problem, route);
  std::vector<double> services;
  services.reserve(route.stops.size());
  for (const StopIndex stop : route.stops) services.push_back(problem.stops()[stop].service);
  return schedule(problem, route, services);
}

Schedule schedule(const Problem& problem, const Route& route, const std::vector<double>& services,
                  const std::vector<double>& travel_factors) {
  require_of_problem(problem, route);
  const std::size_t stops = route.stops.size();
  if (services.size() != stops ||
      (!travel_factors.empty() && travel_factors.size() != leg_count(route))) {
    throw InputError(
        fmt::format("a route of {0} stops needs {0} service times and {1} travel "
                    "factors or none, not {2} and {3}",
                    stops, leg_count(route), services.size(), travel_factors.size()));
  }
  const VehicleType& type = problem.fleet()[route.vehicle_type];
  Schedule day{.departure = departure_of(problem, route),
               .load = std::vector<double>(problem.dimensions())};
  day.limit = type.limit(day.departure);
  if (route.stops.empty()) return day;

  for (const Call& call : calls_of(problem, route)) {
    Visit visit{.travel = call.travel * (travel_factors.empty() ? 1 : travel_factors[call.leg])};
    day.drivable = day.drivable && call.has_road;
    day.distance += call.distance;
    day.travel += visit.travel;
    day.duration += visit.travel;
    visit.arrival = day.departure + day.duration;
    meet_windows(call.windows, visit);
    day.waiting += visit.waiting;
    day.on_time = day.on_time && !visit.late;
    if (call.is_customer()) {
      visit.stop = route.stops[call.slot];
      visit.setup = call.fixed;
      visit.service = call.service_factor * services[call.slot];
      day.service += visit.setup + visit.service;
      day.visits.push_back(visit);
    } else if (call.kind == Call::Kind::kReturn) {
      day.return_travel = visit.travel;
    } else {
      add_pause(type, route, call, visit, day);
    }
    day.duration += visit.waiting + call.fixed + visit.service;
  }
  for (std::size_t i = 0; i < day.load.size(); ++i)
    day.load[i] = std::ranges::max(loads_along(problem, route, i));

  day.overtime = excess_over(day.duration, day.limit);
  day.on_time = day.on_time && day.drivable && day.overtime == 0;
  const Tariff tariff(type);
  day.cost =
      tariff.of_route(day.distance, day.travel, day.duration) + tariff.of_overtime(day.overtime);
  return day;
}

}  // namespace routesim::routing
