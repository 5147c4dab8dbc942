// One day of a route, as visits and pauses.
#include <algorithm>

#include <fmt/format.h>

#include "routesim/routing/plan.hpp"
#include "routing/course/one_day.hpp"
#include "routing/course/tariff.hpp"
#include "routing/problem/cargo.hpp"

namespace routesim::routing {
namespace {

void record(const Course& course, const Step& step, const Passage& passage, Schedule& day) {
  day.waiting += passage.waiting;
  if (step.is_customer()) {
    const double setup = passage.is_turned_away ? 0 : step.fixed;
    day.visits.push_back({step.stop, passage.travel, passage.arrival, passage.waiting, setup,
                          passage.service, passage.is_late, passage.past_due,
                          passage.is_turned_away});
    day.service += setup + passage.service;
  } else if (step.kind == Step::Kind::kReturn) {
    day.return_travel = passage.travel;
  } else if (step.kind != Step::Kind::kRelease) {
    day.pauses.push_back({.depot = step.where(),
                          .index = step.is_break() ? step.slot - course.customers
                                                   : step.leg_number - day.visits.size(),
                          .before = day.visits.size(),
                          .travel = passage.travel,
                          .waiting = passage.waiting,
                          .start = passage.start,
                          .duration = step.fixed,
                          .late = passage.is_late});
  }
}

void record(const Course& course, const Rest& rest, Schedule& day) {
  const Step& step = course.loose[rest.index];
  day.waiting += rest.waiting;
  day.pauses.push_back({.index = step.slot - course.customers,
                        .before = day.visits.size(),
                        .waiting = rest.waiting,
                        .start = rest.start,
                        .duration = step.fixed,
                        .late = rest.is_late});
}

}  // namespace

Schedule schedule_of(const Course& course, const Route& route, const GivenTimes& times) {
  Schedule day{.departure = course.departure,
               .load = std::vector<double>(course.problem->dimensions()),
               .limit = course.limit()};
  if (route.stops.empty()) return day;

  OneDay clock;
  clock.follow(course, times);
  day.visits.reserve(course.customers);
  auto rest = clock.rests().begin();
  for (const Step& step : course.steps) {
    for (; rest != clock.rests().end() && rest->step == course.index_of(step); ++rest)
      record(course, *rest, day);
    record(course, step, clock.passages()[course.index_of(step)], day);
  }
  for (std::size_t i = 0; i < day.load.size(); ++i)
    day.load[i] = std::ranges::max(loads_along(*course.problem, route, i));
  day.distance = course.distance;
  day.travel = clock.travel();
  day.traffic_delay = clock.traffic_delay();
  day.start_delay = times.start_delay;
  day.duration = clock.duration();
  day.overtime = clock.overtime();
  day.drivable = course.is_drivable();
  day.on_time = clock.is_on_time();
  const Tariff tariff(course.vehicle());
  day.lateness_cost = clock.lateness_cost();
  day.cost = tariff.of_route(day.distance, day.travel, day.duration) +
             tariff.of_overtime(day.overtime) + day.lateness_cost;
  return day;
}

Schedule schedule(const Problem& problem, const Route& route) {
  return schedule_of(course_of(problem, route), route);
}

Schedule schedule(const Problem& problem, const Route& route, const std::vector<double>& services,
                  const std::vector<double>& travel_factors) {
  const Course course = course_of(problem, route);
  const std::size_t stops = route.stops.size();
  if (services.size() != stops ||
      (!travel_factors.empty() && travel_factors.size() != leg_count(route))) {
    throw InputError(
        fmt::format("a route of {0} stops needs {0} service times and {1} travel "
                    "factors or none, not {2} and {3}",
                    stops, leg_count(route), services.size(), travel_factors.size()));
  }
  return schedule_of(course, route, {services, travel_factors});
}

}  // namespace routesim::routing
