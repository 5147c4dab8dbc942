#include "models/timetable/breaks.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "models/uncertainty/clock_moments.hpp"
#include "routing/course/breaks.hpp"
#include "routing/course/course.hpp"
#include "routing/problem/break_terms.hpp"
#include "routing/problem/cargo.hpp"
#include "routing/problem/limits.hpp"
#include "support/quantities.hpp"
#include "support/wording.hpp"

namespace routesim::models {
namespace {

bool lapses_by_default(const routing::VehicleType& type) {
  return !routing::breaks_move(type) &&
         std::ranges::any_of(type.breaks, &routing::Break::is_lapse_assumed);
}

bool is_silent_on_breaks(const routing::Problem& problem, const routing::Plan& plan) {
  const auto could_be_let_off = [&](const routing::Route& route) {
    return route.vehicle_type < problem.fleet().size() &&
           lapses_by_default(problem.fleet()[route.vehicle_type]);
  };
  return std::ranges::any_of(plan.routes, could_be_let_off) &&
         std::ranges::all_of(plan.routes,
                             [](const routing::Route& route) { return route.breaks.empty(); });
}

/// From when it could be home until its last break is over, if only that break keeps it out.
double time_kept_out(const routing::VehicleType& type, const routing::Schedule& day) {
  if (!lapses_by_default(type) || day.pauses.empty()) return 0;
  const routing::Pause& last = day.pauses.back();
  const bool is_kept = !last.depot && last.before == day.visits.size() && last.waiting > 0 &&
                       !type.breaks[last.index].lapses;
  return is_kept ? last.waiting + last.duration : 0;
}

}  // namespace

routing::Problem with_breaks_owed_by(std::span<const routing::Plan> plans,
                                     routing::Problem problem) {
  if (std::ranges::none_of(
          plans, [&](const routing::Plan& plan) { return is_silent_on_breaks(problem, plan); }))
    return problem;
  routing::ProblemData data = problem.data();
  for (routing::VehicleType& type : data.fleet) {
    if (!lapses_by_default(type)) continue;
    for (routing::Break& rest : type.breaks) rest.lapses = rest.lapses && !rest.is_lapse_assumed;
  }
  return routing::Problem(std::move(data));
}

std::optional<std::string> note_on_waits_for_breaks(const Result& result) {
  for (std::size_t rank = 1; rank <= result.plans.size(); ++rank) {
    const PlanFigures& plan = result.plans[rank - 1];
    std::size_t routes = 0;
    double in_all = 0;
    for (std::size_t i = 0; i < plan.routes.size(); ++i) {
      const double time = time_kept_out(result.problem.fleet()[plan.plan.routes[i].vehicle_type],
                                        plan.routes[i].with_mean_times);
      routes += time > 0 ? 1 : 0;
      in_all += time;
    }
    if (routes == 0) continue;
    return fmt::format(
        "A plan that was given places no breaks, so every break is taken. That keeps {} of plan {} "
        "out for {} longer{}. To let vehicles that are home before a break opens go without it, "
        "give the fleet a column compulsory_breaks with \"no\".",
        counted(routes, "route"), rank, length_of_time(in_all, result.problem.data().time_unit),
        routes == 1 ? "" : " in all");
  }
  return std::nullopt;
}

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
