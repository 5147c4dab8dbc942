#include "terminal/visits.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "models/advice/promise.hpp"
#include "models/io/route_sheet.hpp"
#include "routing/course/itinerary.hpp"
#include "routing/problem/labels.hpp"
#include "support/wording.hpp"
#include "terminal/layout.hpp"

namespace routesim::tools {

using models::windows_in_words;

namespace {

std::string promise_cell(const models::SheetRow& row, const Dial& dial) {
  if (row.promise) return windows_in_words({*row.promise}, dial);
  return row.has_no_promise ? "none" : "";
}

}  // namespace

std::string stops_of(const models::Result& result) {
  const Dial dial = routing::dial_of(result.problem);
  TextTable table({"route", "<stop", "<name", "early (5%)", "median", "late (95%)", "<window",
                   "<promise", "missed", "share of time lost"});
  const models::PlanFigures& plan = result.plans.front();
  for (std::size_t route = 0; route < plan.routes.size(); ++route) {
    if (plan.routes[route].stops.empty()) continue;
    for (const models::SheetRow& row : route_sheet(result.problem, plan, route)) {
      const auto arrival = [&](double sim::Quantiles::*level) {
        return row.figures == nullptr ? ""
                                      : time_of_day(row.figures->arrival_quantiles.*level, dial);
      };
      table.add({std::to_string(route + 1), row.name,
                 std::string(row.stop == nullptr ? "" : routing::customer_name_of(*row.stop)),
                 arrival(&sim::Quantiles::p5), arrival(&sim::Quantiles::p50),
                 arrival(&sim::Quantiles::p95),
                 windows_in_words(row.windows, dial) + models::due_in_words(row.stop, dial),
                 promise_cell(row, dial), row.late ? simulated_percent(*row.late) : "",
                 row.figures == nullptr ? "" : percent(row.figures->risk_share, 0)});
    }
  }
  return fmt::format(
      "\nArrivals in plan 1{}; on 9 days in 10 each is between its early and its late time:\n{}{}",
      dial.unit ? " (h:mm)" : "", table.text(),
      plan.routes.empty() || !models::makes_promises(plan, 0) ? ""
                                                              : paragraph(models::kPromiseNote));
}

namespace {

std::string fate_of(const routing::Visit& visit) {
  if (visit.turned_away) return "turned away";
  return visit.late ? "late" : visit.past_due > 0 ? "past due" : "";
}

std::string day_table(const routing::Problem& problem, const routing::Route& route,
                      const routing::Schedule& schedule) {
  const auto unit = problem.data().time_unit;
  const auto time = [&](double value) { return brief_length(value, unit); };
  const Dial dial = routing::dial_of(problem);
  const routing::VehicleType& type = problem.fleet()[route.vehicle_type];
  TextTable table(
      {"<stop", "travel", "arrival", "waiting", "service", "mean service", "<window", "<"});
  if (schedule.start_delay > 0)
    table.add({"late start", "", "", time(schedule.start_delay), "", "", "", ""});
  for (const routing::ItineraryEntry& entry : itinerary_of(problem, route, schedule)) {
    if (const routing::Pause* pause = entry.pause) {
      table.add({entry.name, pause->depot ? time(pause->travel) : "",
                 time_of_day(entry.arrival, dial), pause->waiting > 0 ? time(pause->waiting) : "",
                 time(pause->duration), "",
                 pause->depot ? "" : windows_in_words(type.breaks[pause->index].windows, dial),
                 pause->late ? "late" : ""});
      continue;
    }
    const routing::Visit& visit = *entry.visit;
    const routing::Stop& stop = problem.stops()[visit.stop];
    table.add(
        {stop.id, time(visit.travel), time_of_day(visit.arrival, dial),
         visit.waiting > 0 ? time(visit.waiting) : "", time(visit.setup + visit.service),
         time(visit.setup +
              problem.work_times(visit.stop, route.vehicle_type).service_factor * stop.service),
         windows_in_words(stop.windows, dial) + models::due_in_words(&stop, dial), fate_of(visit)});
  }
  if (type.end)
    table.add({problem.stops()[*type.end].id, time(schedule.return_travel),
               time_of_day(schedule.departure + schedule.duration, dial), "", "", "", "", ""});
  return table.text();
}

}  // namespace

std::string replay_of(const models::Result& result, const models::Replay& replayed) {
  const routing::Problem& problem = result.problem;
  const routing::Plan& plan = result.plans.front().plan;
  const std::vector<routing::Schedule>& schedules = replayed.routes;
  const auto unit = problem.data().time_unit;
  const auto time = [&](double value) { return brief_length(value, unit); };
  std::string text = fmt::format(
      "\nDay {} of plan 1: {} late.\n", replayed.day,
      counted(schedules.size() - std::ranges::count_if(schedules, &routing::Schedule::on_time),
              "route"));
  for (std::size_t route = 0; route < schedules.size(); ++route) {
    const routing::Schedule& schedule = schedules[route];
    const routing::VehicleType& type = problem.fleet()[plan.routes[route].vehicle_type];
    text += fmt::format(
        "\nRoute {} ({}) took {}{}: {}.\n{}", route + 1, printable(type.name),
        time(schedule.duration), std::isinf(schedule.limit) ? "" : " of " + time(schedule.limit),
        schedule.on_time ? "on time" : "LATE", day_table(problem, plan.routes[route], schedule));
  }
  return text;
}

}  // namespace routesim::tools
