// A result as CSV; docs/results.md lists the columns.
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "models/io/result_files.hpp"
#include "models/io/route_sheet.hpp"
#include "models/wording/chance_wording.hpp"
#include "routing/problem/drivers.hpp"
#include "support/csv.hpp"
#include "support/quantities.hpp"
#include "support/words.hpp"

namespace routesim::models {
namespace {

constexpr auto kCsvHeadings = std::to_array<std::string_view>(
    {"rank",      "vehicle",         "vehicle_type",   "order",     "stop",
     "arrival",   "route_departure", "route_duration", "time_unit", "route_on_time",
     "plan_cost", "plan_on_time",    "meets_target",   "driver",    "arrival_clock",
     "window",    "promise_from",    "promise_to",     "late",      "deliver",
     "collect"});

/// The stops' own headings follow, each made to differ from those before it.
std::string csv_header(const std::vector<std::string>& details, bool has_pins) {
  std::set<std::string> taken(kCsvHeadings.begin(), kCsvHeadings.end());
  taken.insert("lock");
  std::string text = fmt::format("{}", fmt::join(kCsvHeadings, ","));
  for (std::string heading : details) {
    while (!taken.insert(canonical_name(heading)).second) heading += " of stop";
    text += ',' + csv_text(heading);
  }
  return text + (has_pins ? ",lock\n" : "\n");
}

/// From arrival_clock on.
std::string cells_for_the_driver(const SheetRow& row, const std::vector<std::string>& details,
                                 const Dial& dial) {
  const auto time = [&](double value) {
    return dial.unit ? time_of_day(value, dial) : fmt::format("{:.7g}", value);
  };
  std::string text = fmt::format(
      "{},{},{},{},{},{},{}", time(row.arrival), csv_text(windows_in_words(row.windows, dial)),
      row.promise ? time(row.promise->open) : "", row.promise ? time(row.promise->close) : "",
      row.late ? fmt::format("{:.4g}", row.late->probability) : "", amounts_in_words(row.delivered),
      amounts_in_words(row.collected));
  for (const std::string& heading : details) text += ',' + csv_text(detail_of(row.stop, heading));
  return text;
}

}  // namespace

std::string to_csv(const Result& result) {
  const std::vector<std::string> details = detail_headings(result.problem);
  const auto unit = result.problem.data().time_unit;
  const Dial dial = routing::dial_of(result.problem);
  const bool has_pins = result.changes && !result.changes->pins.empty();
  std::string text = csv_header(details, has_pins);
  for (std::size_t rank = 1; rank <= result.plans.size(); ++rank) {
    const PlanFigures& plan = result.plans[rank - 1];
    const char* standing = !plan.meets_target ? "0" : result.target.is_set() ? "1" : "";
    for (std::size_t index = 0; index < plan.routes.size(); ++index) {
      const RouteFigures& route = plan.routes[index];
      const routing::VehicleType& type =
          result.problem.fleet()[plan.plan.routes[index].vehicle_type];
      std::size_t order = 0;
      for (const SheetRow& row : plan_rows(result.problem, plan, index)) {
        text += fmt::format(
            "{},{},{},{},{},{:.10g},{},{:.7g},{},{:.7g},{:.10g},{:.7g},{},{},{}\n", rank, index + 1,
            csv_text(type.name), ++order, csv_text(row.name), row.arrival,
            route.with_mean_times.departure, route.duration.mean, unit ? symbol_of(*unit) : "",
            route.exact_on_time.value_or(route.on_time.probability), plan.cost.mean,
            chance_of(plan), standing,
            csv_text(routing::driver_of(result.problem, plan.plan.routes[index])),
            cells_for_the_driver(row, details, dial) + (has_pins ? "," + pin_in(result, row) : ""));
      }
    }
  }
  return text;
}

}  // namespace routesim::models
