#include "models/io/route_sheet.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "models/advice/promise.hpp"
#include "models/wording/changes_wording.hpp"
#include "routing/course/itinerary.hpp"
#include "routing/problem/break_terms.hpp"
#include "routing/problem/cargo.hpp"
#include "routing/problem/labels.hpp"
#include "support/quantities.hpp"

namespace routesim::models {
namespace {

void add_loads(const routing::Problem& problem, routing::StopIndex stop, SheetRow& row) {
  for (std::size_t dimension = 0; dimension < problem.dimensions(); ++dimension) {
    const routing::Stop& own = problem.stops()[stop];
    const double picked_up = own.pickup.empty() ? 0 : own.pickup[dimension];
    const double shipped = routing::taken_on(problem, stop, dimension) - picked_up;
    row.delivered.push_back(own.demand[dimension] + std::max(0.0, -shipped));
    row.collected.push_back(picked_up + std::max(0.0, shipped));
  }
  for (std::vector<double>* amounts : {&row.delivered, &row.collected}) {
    if (std::ranges::count(*amounts, 0) == std::ssize(*amounts)) amounts->clear();
  }
}

}  // namespace

std::vector<SheetRow> route_sheet(const routing::Problem& problem, const PlanFigures& plan,
                                  std::size_t route) {
  const RouteFigures& figures = plan.routes[route];
  const routing::Route& driven = plan.plan.routes[route];
  std::vector<SheetRow> rows;
  std::size_t position = 0;
  for (const auto& [name, arrival, visit, pause] :
       itinerary_of(problem, driven, figures.with_mean_times)) {
    SheetRow& row = rows.emplace_back(SheetRow{.name = name, .arrival = arrival});
    if (visit == nullptr) {
      row.work = pause->duration;
      if (const auto depot = pause->depot) {
        row.stop = &problem.stops()[*depot];
        row.waiting = pause->waiting;
      } else {
        row.windows = problem.fleet()[driven.vehicle_type].breaks[pause->index].windows;
        if (!row.windows.empty() && pause->index < figures.late_breaks.size())
          row.late = figures.late_breaks[pause->index];
      }
      continue;
    }
    row.stop = &problem.stops()[visit->stop];
    row.waiting = visit->waiting;
    row.work = visit->setup + visit->service;
    row.windows = row.stop->windows.empty() ? row.stop->ignored_windows : row.stop->windows;
    row.promise = promise_of(problem, plan, route, position);
    row.has_no_promise = !row.promise && makes_promises(plan, route);
    if (!figures.stops.empty()) {
      row.figures = &figures.stops[position];
      row.late = row.figures->late;
    }
    add_loads(problem, visit->stop, row);
    row.number = ++position;
  }
  return rows;
}

std::vector<std::size_t> lapsed_breaks(const routing::VehicleType& type,
                                       const routing::Schedule& day) {
  std::vector<std::size_t> lapsed;
  for (std::size_t index = 0; index < type.breaks.size(); ++index) {
    const auto is_it = [&](const routing::Pause& pause) {
      return !pause.depot && pause.index == index;
    };
    if (!routing::is_earned(type.breaks[index]) && std::ranges::none_of(day.pauses, is_it))
      lapsed.push_back(index);
  }
  return lapsed;
}

std::vector<SheetRow> plan_rows(const routing::Problem& problem, const PlanFigures& plan,
                                std::size_t route) {
  const routing::VehicleType& type = problem.fleet()[plan.plan.routes[route].vehicle_type];
  const routing::Schedule& day = plan.routes[route].with_mean_times;
  std::vector<SheetRow> rows = route_sheet(problem, plan, route);
  for (const std::size_t index : lapsed_breaks(type, day)) {
    rows.push_back({.name = fmt::format("break {} if still out", type.breaks[index].id),
                    .arrival = day.departure + day.duration,
                    .windows = type.breaks[index].windows});
  }
  return rows;
}

std::string pin_in(const Result& result, const SheetRow& row) {
  return std::string(row.number > 0 ? pin_of(result, row.stop - result.problem.stops().data())
                                    : "");
}

std::vector<std::string> detail_headings(const routing::Problem& problem) {
  std::vector<std::string> headings;
  for (const routing::Stop& stop : problem.stops()) {
    // A stop lacks those under which it is blank, so a new one goes after its neighbour.
    auto place = headings.begin();
    for (const routing::StopDetail& detail : stop.details) {
      const auto known = std::ranges::find(headings, detail.heading);
      place = std::next(known == headings.end() ? headings.insert(place, detail.heading) : known);
    }
  }
  return headings;
}

std::string_view detail_of(const routing::Stop* stop, std::string_view heading) {
  if (stop == nullptr) return "";
  const auto found = std::ranges::find(stop->details, heading, &routing::StopDetail::heading);
  return found == stop->details.end() ? std::string_view() : found->text;
}

std::string windows_in_words(const std::vector<routing::Window>& windows, const Dial& dial) {
  std::vector<std::string> parts;
  parts.reserve(windows.size());
  for (const auto [open, close] : windows) {
    parts.push_back(std::isinf(close)
                        ? "from " + time_of_day(open, dial)
                        : time_of_day(open, dial) + " to " + time_of_day(close, dial));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string due_in_words(const routing::Stop* stop, const Dial& dial) {
  if (stop == nullptr || !stop->due) return "";
  return fmt::format("{}due {}", stop->windows.empty() ? "" : "; ", time_of_day(*stop->due, dial));
}

std::string with_load_units(std::string_view heading, const routing::Problem& problem) {
  const std::vector<std::string> units = routing::load_units_of(problem);
  return units.empty() || std::ranges::count(units, "") > 0
             ? std::string(heading)
             : fmt::format("{} ({})", heading, fmt::join(units, " / "));
}

std::string amounts_in_words(const std::vector<double>& amounts) {
  return fmt::format("{:.10g}", fmt::join(amounts, " / "));
}

}  // namespace routesim::models
