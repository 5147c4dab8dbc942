#include "routing/course/course.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include <fmt/format.h>

#include "routing/course/breaks.hpp"
#include "routing/course/timing.hpp"
#include "routing/problem/break_terms.hpp"
#include "support/wording.hpp"

namespace routesim::routing {
namespace {

/// When everything is ready for the trip that follows that many reloads.
double release_of_trip(const Problem& problem, const Route& route, std::size_t trip) {
  const std::size_t end =
      trip < route.reloads.size() ? route.reloads[trip].before : route.stops.size();
  double release = 0;
  for (std::size_t i = trip == 0 ? 0 : route.reloads[trip - 1].before; i < end; ++i)
    release = std::max(release, problem.stops()[route.stops[i]].release);
  return release;
}

double departure_of(const Problem& problem, const Route& route) {
  if (route.departure) return *route.departure;
  return problem.fleet()[route.vehicle_type].delays_departure
             ? least_waiting_departure(problem, route)
             : earliest_departure(problem, route);
}

/// Whether waiting for one break can carry a later one on the same leg past a closing.
bool has_crowded_breaks(const Course& course) {
  double held_until = 0;
  for (const Step& step : course.steps) {
    if (step.sets_out) held_until = -kUnlimited;
    if (!step.is_break() || step.leg.time == 0) continue;
    if (step.is_timed) {
      if (exceeds(held_until, step.windows().front().close)) return true;
      held_until = std::max(held_until, step.windows().back().open);
    }
    held_until += step.fixed;
  }
  return false;
}

Step step_for_break(const Course& course, std::size_t index) {
  const Break& rest = course.vehicle().breaks[index];
  Step step{.fixed = rest.duration,
            .slot = static_cast<std::uint32_t>(course.customers + index),
            .kind = Step::Kind::kBreak};
  step.set_windows(rest.windows);
  return step;
}

/// Whether some day might bring the vehicle home before the break opens.
bool may_lapse(const Course& course, const Break& rest) {
  if (course.needs.has(Need::kTimeOfDay)) return lapses_by(rest, 0);
  double out_until = course.departure;
  for (const Step& step : course.steps) {
    if (step.is_timed) out_until = std::max(out_until, step.window.open);
  }
  return lapses_by(rest, out_until);
}

}  // namespace

Step& Course::add_break(std::size_t index, std::size_t leg_number) {
  const auto end = std::ranges::find_if(steps, [&](const Step& step) {
    return step.leg_number == leg_number && !step.is_break() && step.kind != Step::Kind::kRelease;
  });
  assert(end != steps.end());
  Step step = step_for_break(*this, index);
  step.leg = end->leg;
  step.leg_number = end->leg_number;
  step.sets_out = std::exchange(end->sets_out, false);
  return *steps.insert(end, step);
}

void Course::add_loose_break(std::size_t index) { loose.push_back(step_for_break(*this, index)); }

void Course::postpone(Step& step, double delay) {
  if (!step.is_timed) return;
  std::vector<Window> windows(step.windows().begin(), step.windows().end());
  windows.back().close += delay;
  step.set_windows(
      *postponed.emplace_back(std::make_shared<const std::vector<Window>>(std::move(windows))));
}

Course course_without_breaks(const Problem& problem, const Route& route, double departure) {
  Course course{&problem, route.vehicle_type, departure};
  const VehicleType& type = course.vehicle();
  course.customers = route.stops.size();
  if (!route.stops.empty()) course.needs = needs_of(problem, type);
  course.steps.reserve(leg_count(route) + type.breaks.size() + 1);

  std::optional<StopIndex> previous = type.start;
  const auto leg_to = [&](std::optional<StopIndex> next) {
    const Roads::Trip trip = course.roads().trip(std::exchange(previous, next), next);
    course.distance += trip.distance;
    course.needs.add(Need::kMissingRoad, !trip.has_road);
    return trip.leg;
  };
  std::uint32_t legs = 0;
  const auto add = [&](const Step& step) { course.steps.emplace_back(step).leg_number = legs++; };

  if (const double release = release_of_trip(problem, route, 0); release > type.shift.open)
    course.steps.push_back(Step::wait_for_goods(release));
  for (std::uint32_t slot = 0, trip = 0; slot < route.stops.size(); ++slot) {
    if (trip < route.reloads.size() && route.reloads[trip].before == slot) {
      const StopIndex depot = route.reloads[trip++].depot;
      add(Step::reload_at(depot, leg_to(depot), type, release_of_trip(problem, route, trip)));
    }
    const StopIndex stop = route.stops[slot];
    Step visit = Step::visit_to(problem, stop);
    visit.slot = slot;
    visit.reach_by(leg_to(stop), problem.work_times(stop, route.vehicle_type));
    add(visit);
    course.needs |= needs_of(problem.stops()[stop]);
  }
  add(Step::return_by(leg_to(route.stops.empty() ? std::nullopt : type.end), type));
  return course;
}

Course course_of(const Problem& problem, const Route& route) {
  require_of_problem(problem, route);
  Course course = course_without_breaks(problem, route, departure_of(problem, route));
  if (route.stops.empty()) return course;
  const std::vector<std::size_t> legs =
      route.breaks.empty() ? place_breaks(problem, route) : route.breaks;
  for (std::size_t i = 0; i < legs.size(); ++i) {
    const bool is_loose =
        breaks_move(course.vehicle()) || !course.loose.empty() ||
        (legs[i] + 1 == leg_count(route) && may_lapse(course, course.vehicle().breaks[i]));
    if (is_loose) {
      course.add_loose_break(i);
    } else {
      course.add_break(i, legs[i]);
    }
  }
  course.needs.add(Need::kLooseBreaks, !course.loose.empty());
  course.needs.add(Need::kCrowdedBreaks, legs.size() > 1 && has_crowded_breaks(course));
  return course;
}

void require_of_problem(const Problem& problem, const Route& route) {
  if (route.vehicle_type >= problem.fleet().size()) {
    throw InputError(fmt::format("a route has vehicle type {}, but the fleet has only {}",
                                 route.vehicle_type, problem.fleet().size()));
  }
  for (const StopIndex stop : route.stops) {
    if (stop >= problem.stops().size() || problem.stops()[stop].is_depot)
      throw InputError(fmt::format("a route visits stop {}, which is not a customer", stop));
  }
  std::size_t last = 0;
  for (const auto& [before, depot] : route.reloads) {
    if (depot >= problem.stops().size() || !problem.stops()[depot].is_depot)
      throw InputError(fmt::format("a route reloads at stop {}, which is not a depot", depot));
    if (before <= last || before >= route.stops.size())
      throw InputError(fmt::format(
          "a route reloads before position {}, which leaves a trip without stops", before));
    last = before;
  }
  if (route.breaks.empty()) return;
  const VehicleType& type = problem.fleet()[route.vehicle_type];
  if (route.breaks.size() != type.breaks.size()) {
    throw InputError(fmt::format("a route has {}, but {} has {}",
                                 counted(route.breaks.size(), "break"), quoted(type.name),
                                 type.breaks.size()));
  }
  if (!std::ranges::is_sorted(route.breaks) || route.breaks.back() >= leg_count(route))
    throw InputError("a route's breaks are out of order, or come after its end");
}

double earliest_departure(const Problem& problem, const Route& route) {
  return std::max(problem.fleet()[route.vehicle_type].shift.open,
                  release_of_trip(problem, route, 0));
}

}  // namespace routesim::routing
