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
    day.visits.push_back({step.stop, passage.travel, passage.arrival, passage.waiting, step.fixed,
                          passage.service, passage.is_late});
    day.service += step.fixed + passage.service;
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

}  // namespace

Schedule schedule_of(const Course& course, const Route& route, const DayTimes& times) {
  Schedule day{.departure = course.departure,
               .load = std::vector<double>(course.problem->dimensions()),
               .limit = course.limit()};
  if (route.stops.empty()) return day;

  OneDay clock;
  clock.follow(course, times);
  day.visits.reserve(course.customers);
  for (const Step& step : course.steps)
    record(course, step, clock.passages()[course.index_of(step)], day);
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
  day.cost =
      tariff.of_route(day.distance, day.travel, day.duration) + tariff.of_overtime(day.overtime);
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
