#include "terminal/visits.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "routing/problem/itinerary.hpp"
#include "support/wording.hpp"
#include "terminal/layout.hpp"

namespace routesim::tools {
namespace {

std::vector<routing::Window> windows_of(const routing::Problem& problem,
                                        const routing::Route& route, const routing::Pause& pause) {
  return pause.depot ? std::vector<routing::Window>()
                     : problem.fleet()[route.vehicle_type].breaks[pause.index].windows;
}

std::string windows_of(const std::vector<routing::Window>& windows,
                       std::optional<routing::TimeUnit> unit) {
  std::vector<std::string> parts;
  parts.reserve(windows.size());
  for (const auto [open, close] : windows)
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
    const models::RouteFigures& own = plan.routes[route];
    if (own.stops.empty()) continue;
    auto next = own.stops.begin();
    for (const auto& [name, time, visit, pause] :
         itinerary_of(result.problem, plan.plan.routes[route], own.with_mean_times)) {
      if (pause != nullptr) {
        const auto windows = windows_of(result.problem, plan.plan.routes[route], *pause);
        table.add({std::to_string(route + 1), name, "", "", "", windows_of(windows, unit),
                   windows.empty() ? "" : simulated_percent(own.late_breaks.at(pause->index)), ""});
        continue;
      }
      const models::StopFigures& figures = *next++;
      const routing::Stop& stop = result.problem.stops()[visit->stop];
      const sim::Quantiles& arrival = figures.arrival_quantiles;
      table.add({std::to_string(route + 1), stop.id, clock(arrival.p5, unit),
                 clock(arrival.p50, unit), clock(arrival.p95, unit), windows_of(stop.windows, unit),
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
    for (const routing::ItineraryEntry& entry :
         itinerary_of(problem, plan.routes[route], schedule)) {
      if (const routing::Pause* pause = entry.pause) {
        table.add({entry.name, pause->depot ? time(pause->travel) : "", time(entry.arrival),
                   pause->waiting > 0 ? time(pause->waiting) : "", time(pause->duration), "",
                   windows_of(windows_of(problem, plan.routes[route], *pause), unit),
                   pause->late ? "late" : ""});
        continue;
      }
      const routing::Visit& visit = *entry.visit;
      const routing::Stop& stop = problem.stops()[visit.stop];
      table.add(
          {stop.id, time(visit.travel), time(visit.arrival),
           visit.waiting > 0 ? time(visit.waiting) : "", time(visit.setup + visit.service),
           time(visit.setup +
                problem.work_times(visit.stop, plan.routes[route].vehicle_type).service_factor *
                    stop.service),
           windows_of(stop.windows, unit), visit.late ? "late" : ""});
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
