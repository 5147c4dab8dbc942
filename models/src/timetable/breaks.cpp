#include "models/timetable/breaks.hpp"

#include <utility>

#include "models/uncertainty/clock_moments.hpp"
#include "routing/course/breaks.hpp"
#include "routing/course/course.hpp"
#include "routing/problem/cargo.hpp"
#include "routing/problem/limits.hpp"

namespace routesim::models {

void place_missing_breaks(const StochasticProblem& stochastic, Departure departure,
                          routing::Plan& plan) {
  for (routing::Route& route : plan.routes) {
    routing::require_of_problem(stochastic.problem, route);
    const routing::VehicleType& type = stochastic.problem.fleet()[route.vehicle_type];
    if (type.breaks.empty() || !route.breaks.empty()) continue;
    std::optional<routing::Window> departures;
    if (departure == Departure::kBest) departures = type.shift;
    if (departure == Departure::kEarliest) departures = {type.shift.open, type.shift.open};
    route.breaks = routing::place_breaks(stochastic.problem, route, departures,
                                         margins_for_breaks(stochastic.day.spreads()));
  }
}

std::vector<routing::Route> every_placing_of_breaks(const routing::Problem& problem,
                                                    const routing::Route& route) {
  const std::vector<routing::Break>& breaks = problem.fleet()[route.vehicle_type].breaks;
  const auto allows = [&](const routing::Break& rest, std::size_t leg) {
    for (std::size_t i = 0; i < rest.max_load.size(); ++i) {
      if (routing::exceeds(routing::loads_along(problem, route, i)[leg], rest.max_load[i]))
        return false;
    }
    return true;
  };
  std::vector<routing::Route> placings = {route};
  placings.front().breaks.clear();
  for (const routing::Break& rest : breaks) {
    for (const routing::Route& begun : std::exchange(placings, {})) {
      for (std::size_t leg = begun.breaks.empty() ? 0 : begun.breaks.back();
           leg < routing::leg_count(route); ++leg) {
        if (allows(rest, leg)) placings.emplace_back(begun).breaks.push_back(leg);
      }
    }
  }
  return placings;
}

}  // namespace routesim::models
