#include "routesim/routing/plan.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "routing/problem/cost.hpp"
#include "routing/problem/limits.hpp"
#include "routing/problem/timing.hpp"
#include "support/wording.hpp"

namespace routesim::routing {
namespace {

void require_of_problem(const Problem& problem, const Route& route) {
  if (route.vehicle_type >= problem.fleet().size()) {
    throw InputError(fmt::format("a route has vehicle type {}, but the fleet has only {}",
                                 route.vehicle_type, problem.fleet().size()));
  }
  for (const StopIndex stop : route.stops) {
    if (stop >= problem.stops().size() || problem.stops()[stop].is_depot) {
      throw InputError(fmt::format("a route visits stop {}, which is not a customer", stop));
    }
  }
}

bool has_road(const Problem& problem, StopIndex from, StopIndex to, std::size_t type) {
  return problem.travel_time(from, to, type) != kNoRoad &&
         problem.distance(from, to, type) != kNoRoad;
}

/// Waits for the first window that has not closed; after the last one the visit is late.
void meet_windows(const Stop& stop, Visit& visit) {
  const auto window = std::ranges::find_if(
      stop.windows, [&](const Window& w) { return !exceeds(visit.arrival, w.close); });
  if (window != stop.windows.end()) {
    visit.waiting = std::max(0.0, window->open - visit.arrival);
  } else {
    visit.late = !stop.windows.empty();
  }
}

void add_route_violations(const Problem& problem, const Route& route, std::size_t number,
                          std::vector<std::string>& found) {
  const VehicleType& type = problem.fleet()[route.vehicle_type];
  const Schedule day = schedule(problem, route);
  const auto add = [&](const std::string& what) {
    found.push_back(fmt::format("route {} ({}) {}", number, type.name, what));
  };
  for (std::size_t i = 0; i < day.load.size(); ++i) {
    if (!exceeds(day.load[i], type.capacity[i])) continue;
    add(fmt::format("is overloaded{}: it carries {:.10g} and its capacity is {:.10g}",
                    day.load.size() > 1 ? fmt::format(" in dimension {}", i + 1) : "", day.load[i],
                    type.capacity[i]));
  }
  if (exceeds(day.travel, type.max_travel_time)) {
    add(fmt::format("drives for {:.10g}; max_travel_time is {:.10g}", day.travel,
                    type.max_travel_time));
  }
  if (exceeds(day.distance, type.max_distance)) {
    add(fmt::format("covers {:.10g}; max_distance is {:.10g}", day.distance, type.max_distance));
  }
  if (day.departure < type.shift.open) {
    add(fmt::format("leaves at {:.10g}; its shift starts at {:.10g}", day.departure,
                    type.shift.open));
  }
  std::vector<StopIndex> path = route.stops;
  if (type.start) path.insert(path.begin(), *type.start);
  if (type.end) path.push_back(*type.end);
  for (std::size_t i = 1; i < path.size(); ++i) {
    if (has_road(problem, path[i - 1], path[i], route.vehicle_type)) continue;
    add(fmt::format("drives from {} to {}, where there is no road",
                    quoted(problem.stops()[path[i - 1]].id), quoted(problem.stops()[path[i]].id)));
  }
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
  if (services.size() != stops || (!travel_factors.empty() && travel_factors.size() != stops + 1)) {
    throw InputError(
        fmt::format("a route of {0} stops needs {0} service times and {1} travel "
                    "factors or none, not {2} and {3}",
                    stops, stops + 1, services.size(), travel_factors.size()));
  }
  const VehicleType& type = problem.fleet()[route.vehicle_type];
  const bool is_delayed = type.delays_departure && !route.departure;
  Schedule day{.departure = is_delayed ? least_waiting_departure(problem, route)
                                       : route.departure.value_or(type.shift.open),
               .load = std::vector<double>(problem.dimensions())};
  day.limit = type.limit(day.departure);
  if (route.stops.empty()) return day;

  const auto drive = [&](std::optional<StopIndex> from, std::optional<StopIndex> to) {
    if (!from || !to) return 0.0;
    if (!has_road(problem, *from, *to, route.vehicle_type)) {
      day.drivable = false;
      return 0.0;
    }
    const double factor = travel_factors.empty() ? 1 : travel_factors.at(day.visits.size());
    const double time =
        factor * problem.travel_time(*from, *to, route.vehicle_type) / type.speed_factor;
    day.distance += problem.distance(*from, *to, route.vehicle_type);
    day.travel += time;
    day.duration += time;
    return time;
  };

  std::optional<StopIndex> previous = type.start;
  for (const StopIndex index : route.stops) {
    const Stop& stop = problem.stops()[index];
    Visit visit{.stop = index, .travel = drive(previous, index)};
    visit.arrival = day.departure + day.duration;
    meet_windows(stop, visit);
    const WorkTimes work = problem.work_times(index, route.vehicle_type);
    visit.setup = previous && problem.place(*previous) == problem.place(index) ? 0 : work.setup;
    visit.service = work.service_factor * services.at(day.visits.size());
    day.waiting += visit.waiting;
    day.service += visit.setup + visit.service;
    day.duration += visit.waiting + visit.setup + visit.service;
    std::ranges::transform(day.load, stop.demand, day.load.begin(), std::plus());
    day.visits.push_back(visit);
    previous = index;
  }
  day.return_travel = drive(previous, type.end);

  day.overtime = excess_over(day.duration, day.limit);
  day.on_time = day.drivable && day.overtime == 0 && std::ranges::none_of(day.visits, &Visit::late);
  const Tariff tariff(type);
  day.cost =
      tariff.of_route(day.distance, day.travel, day.duration) + tariff.of_overtime(day.overtime);
  return day;
}

std::vector<std::string> violations(const Problem& problem, const Plan& plan) {
  std::vector<std::string> found;
  std::vector<std::size_t> visits(problem.stops().size());
  std::vector<std::size_t> used(problem.fleet().size());
  std::size_t number = 0;
  for (const Route& route : plan.routes) {
    require_of_problem(problem, route);
    if (route.stops.empty()) continue;
    add_route_violations(problem, route, ++number, found);
    ++used[route.vehicle_type];
    for (const StopIndex stop : route.stops) ++visits[stop];
  }
  for (std::size_t type = 0; type < used.size(); ++type) {
    const VehicleType& vehicle = problem.fleet()[type];
    if (used[type] <= vehicle.count) continue;
    found.push_back(fmt::format("the plan uses {} of type {}; the fleet has {}",
                                counted(used[type], "vehicle"), quoted(vehicle.name),
                                vehicle.count));
  }
  for (const StopIndex stop : problem.customers()) {
    const std::string& id = problem.stops()[stop].id;
    if (visits[stop] == 0) found.push_back(fmt::format("{} is not visited", quoted(id)));
    if (visits[stop] > 1) {
      found.push_back(fmt::format("{} is visited {} times", quoted(id), visits[stop]));
    }
  }
  return found;
}

}  // namespace routesim::routing
