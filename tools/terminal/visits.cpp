#include "terminal/visits.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "support/wording.hpp"
#include "terminal/layout.hpp"

namespace routesim::tools {
namespace {

std::string windows_of(const routing::Stop& stop, std::optional<routing::TimeUnit> unit) {
  std::vector<std::string> parts;
  parts.reserve(stop.windows.size());
  for (const auto [open, close] : stop.windows)
    parts.push_back(fmt::format("{} to {}", clock(open, unit), clock(close, unit)));
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace

std::string stops_of(const models::Result& result) {
  const auto unit = result.problem.data().time_unit;
  TextTable table({"route", "<stop", "early (5%)", "median", "late (95%)", "<window", "missed",
                   "share of time lost"});
  const models::PlanFigures& plan = result.plans.front();
  for (std::size_t route = 0; route < plan.routes.size(); ++route) {
    for (std::size_t i = 0; i < plan.routes[route].stops.size(); ++i) {
      const models::StopFigures& figures = plan.routes[route].stops[i];
      const routing::Stop& stop = result.problem.stops()[plan.plan.routes[route].stops[i]];
      const sim::Quantiles& arrival = figures.arrival_quantiles;
      table.add({std::to_string(route + 1), stop.id, clock(arrival.p5, unit),
                 clock(arrival.p50, unit), clock(arrival.p95, unit), windows_of(stop, unit),
                 figures.late ? simulated_percent(*figures.late) : "",
                 percent(figures.risk_share, 0)});
    }
  }
  return fmt::format(
      "\nArrivals in plan 1{}; on 9 days in 10 each is between its early and its late time:\n{}",
      unit ? " (h:mm)" : "", table.text());
}

std::string replay_of(const models::Result& result, const models::Replay& replayed) {
  const routing::Problem& problem = result.problem;
  const routing::Plan& plan = result.plans.front().plan;
  const std::vector<routing::Schedule>& schedules = replayed.routes;
  const auto unit = problem.data().time_unit;
  const auto time = [&](double value) { return clock(value, unit); };
  std::string text = fmt::format(
      "\nDay {} of plan 1: {} late.\n", replayed.day,
      counted(schedules.size() - std::ranges::count_if(schedules, &routing::Schedule::on_time),
              "route"));
  for (std::size_t route = 0; route < schedules.size(); ++route) {
    const routing::Schedule& schedule = schedules[route];
    const routing::VehicleType& type = problem.fleet()[plan.routes[route].vehicle_type];
    TextTable table(
        {"<stop", "travel", "arrival", "waiting", "service", "mean service", "<window", "<"});
    for (const routing::Visit& visit : schedule.visits) {
      const routing::Stop& stop = problem.stops()[visit.stop];
      table.add(
          {stop.id, time(visit.travel), time(visit.arrival),
           visit.waiting > 0 ? time(visit.waiting) : "", time(visit.setup + visit.service),
           time(visit.setup +
                problem.work_times(visit.stop, plan.routes[route].vehicle_type).service_factor *
                    stop.service),
           windows_of(stop, unit), visit.late ? "late" : ""});
    }
    if (type.end)
      table.add({problem.stops()[*type.end].id, time(schedule.return_travel),
                 time(schedule.departure + schedule.duration), "", "", "", "", ""});
    text += fmt::format("\nRoute {} ({}) took {}{}: {}.\n{}", route + 1, printable(type.name),
                        time(schedule.duration),
                        std::isinf(schedule.limit) ? "" : " of " + time(schedule.limit),
                        schedule.on_time ? "on time" : "LATE", table.text());
  }
  return text;
}

}  // namespace routesim::tools
