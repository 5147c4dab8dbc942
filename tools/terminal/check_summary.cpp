#include "terminal/check_summary.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "models/io/route_sheet.hpp"
#include "models/uncertainty/stochastic_problem.hpp"
#include "routing/problem/calendar.hpp"
#include "routing/problem/labels.hpp"
#include "routing/problem/lateness.hpp"
#include "routing/problem/limits.hpp"
#include "routing/problem/traffic.hpp"
#include "support/wording.hpp"
#include "terminal/layout.hpp"

namespace routesim::tools {
namespace {

std::string line(std::string_view label, const std::string& text) {
  constexpr std::size_t kLabelWidth = 15;
  return fmt::format("{:<{}}{}\n", label, kLabelWidth,
                     wrapped(text, kLabelWidth).substr(kLabelWidth));
}

std::string unless_usual(double value, double usual) {
  return value == usual ? "" : fmt::format("{:.8g}", value);
}

std::string most(std::optional<std::size_t> limit) {
  return !limit ? "" : *limit >= routing::kMaxStops ? "any" : std::to_string(*limit);
}

std::string breaks_of(const routing::VehicleType& type, const Dial& dial) {
  const auto unit = dial.unit;
  std::vector<std::string> parts;
  for (const routing::Break& rest : type.breaks) {
    parts.push_back(brief_length(rest.duration, unit));
    for (const auto [open, close] : rest.windows)
      parts.back() += std::isinf(close) ? " from " + time_of_day(open, dial)
                                        : fmt::format(" at {}-{}", time_of_day(open, dial),
                                                      time_of_day(close, dial));
    if (!std::isinf(rest.after_work))
      parts.back() += fmt::format(" after {} of work", brief_length(rest.after_work, unit));
    if (!std::isinf(rest.after_driving))
      parts.back() += fmt::format(" after {} of driving", brief_length(rest.after_driving, unit));
  }
  return fmt::format("{}{}", fmt::join(parts, ", "),
                     type.has_flexible_breaks && !parts.empty() ? " (flexible)" : "");
}

std::string rules_of(const routing::Problem& problem) {
  std::vector<std::string> parts;
  const auto tell = [&](std::string_view what, auto has_it) {
    const std::size_t count = std::ranges::count_if(problem.stops(), has_it);
    if (count > 0) parts.push_back(fmt::format("{} {}", counted(count, "stop"), what));
  };
  using routing::Stop;
  tell("with a soft deadline", [](const Stop& stop) { return routing::LateTerms(stop).is_soft(); });
  tell("with a price on lateness",
       [](const Stop& stop) { return routing::LateTerms(stop).is_priced(); });
  tell("skipped when late", [](const Stop& stop) { return routing::LateTerms(stop).turns_away(); });
  tell("with skills", [](const Stop& stop) { return !stop.skills.empty(); });
  tell("for one driver only", [](const Stop& stop) { return !stop.required_driver.empty(); });
  tell("with a usual driver", [](const Stop& stop) { return !stop.usual_driver.empty(); });
  tell("for some vehicles only", [](const Stop& stop) { return !stop.vehicles.empty(); });
  tell("with a pickup", [](const Stop& stop) { return !stop.pickup.empty(); });
  tell("on the backhaul", &Stop::is_backhaul);
  tell("with a prize", [](const Stop& stop) { return stop.prize.has_value(); });
  tell("with a priority", [](const Stop& stop) { return stop.priority > 0; });
  tell("with a release time", [](const Stop& stop) { return stop.release > 0; });
  tell("with times by vehicle type", [](const Stop& stop) { return !stop.by_kind.empty(); });
  if (const std::size_t count = problem.data().shipments.size(); count > 0)
    parts.push_back(counted(count, "shipment"));
  return parts.empty() ? "" : line("Rules", fmt::format("{}", fmt::join(parts, "; ")));
}

std::string fleet_of(const routing::Problem& problem) {
  const auto unit = problem.data().time_unit;
  const std::string per = unit ? "cost per hour" : "cost per time";
  const auto price = [&](double value) {
    return value == 0 ? "" : fmt::format("{}{:.6g}", routing::currency_of(problem), value);
  };
  const auto wage = [&](double rate) {
    return price(unit ? rate * 3600 / seconds_in(*unit) : rate);
  };
  TextTable table({"<type",
                   "<driver",
                   "count",
                   models::with_load_units("capacity", problem),
                   "limit",
                   "driving limit",
                   "distance limit",
                   "fixed cost",
                   "cost per distance",
                   per,
                   "+ driving",
                   "+ overtime",
                   "service factor",
                   "speed factor",
                   "<from",
                   "<to",
                   "<skills",
                   "most stops",
                   "<breaks",
                   "trips"});
  const auto place = [&](std::optional<routing::StopIndex> stop) {
    return stop ? problem.stops()[*stop].id : "(none)";
  };
  const bool has_one_depot = problem.stops().size() == problem.customers().size() + 1;
  for (const routing::VehicleType& type : problem.fleet()) {
    const bool is_round_trip = has_one_depot && type.start == type.end;
    table.add({type.name,
               type.driver,
               std::to_string(type.count),
               fmt::format("{:.8g}", fmt::join(type.capacity, "/")),
               brief_length(type.limit(), unit),
               std::isinf(type.max_travel_time) ? "" : brief_length(type.max_travel_time, unit),
               unless_usual(type.max_distance, routing::kUnlimited),
               price(type.fixed_cost),
               price(type.cost_per_distance),
               wage(type.cost_per_time),
               wage(type.cost_per_travel_time),
               wage(type.overtime_cost),
               unless_usual(type.service_factor, 1),
               unless_usual(type.speed_factor, 1),
               is_round_trip ? "" : place(type.start),
               is_round_trip ? "" : place(type.end),
               fmt::format("{}", fmt::join(type.skills, ", ")),
               most(type.max_stops),
               breaks_of(type, routing::dial_of(problem)),
               most(type.max_trips)});
  }
  return table.text();
}

std::string stops_of(const routing::Problem& problem) {
  std::vector<std::string> depots;
  for (const routing::Stop& stop : problem.stops()) {
    if (stop.is_depot) depots.push_back(quoted(stop.id));
  }
  const std::size_t timed = std::ranges::count_if(
      problem.stops(), [](const routing::Stop& stop) { return !stop.windows.empty(); });
  return fmt::format("{}{}; {} {}", counted(problem.customers().size(), "customer"),
                     timed > 0 ? fmt::format(" ({} with time windows)", timed) : "",
                     depots.size() == 1 ? "the depot is" : "the depots are",
                     fmt::join(depots, ", "));
}

std::string traffic_of(const routing::ProblemData& data) {
  const std::vector<routing::TrafficPeriod>& periods = data.traffic.periods;
  if (periods.empty()) return "";
  std::vector<double> factors;
  std::size_t matrices = 0;
  for (const routing::TrafficPeriod& period : periods) {
    factors.push_back(routing::mean_factor_of(period, data));
    matrices += period.durations ? 1 : 0;
  }
  const auto pace = [&](std::vector<double>::iterator factor) {
    return fmt::format("{:.3g} from {}", *factor,
                       routing::start_in_words(periods[factor - factors.begin()], data));
  };
  const auto quickest = std::ranges::min_element(factors);
  const auto slowest = std::ranges::max_element(factors);
  std::string text = counted(periods.size(), "period");
  if (matrices > 0) text += fmt::format(" ({} with a matrix)", matrices);
  if (data.traffic.repeats_after) text += ", the same each day";
  text += quickest == slowest
              ? fmt::format("; a factor of {:.3g} on travel", *slowest)
              : fmt::format("; the highest factor on travel is {}, and the lowest {}",
                            pace(slowest), pace(quickest));
  return line("Traffic", text);
}

std::string demand_of(const models::CheckResult& result) {
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < result.total_demand.size(); ++i) {
    const double demand = result.total_demand[i];
    const double capacity = result.total_capacity[i];
    parts.push_back(
        std::isinf(capacity) || capacity == 0
            ? fmt::format("{:.10g}, with {} capacity", demand, capacity == 0 ? "no" : "no limit on")
            : fmt::format("{:.10g} of a capacity of {:.10g} ({:.0f}%)", demand, capacity,
                          100 * demand / capacity));
  }
  return fmt::format("{}", fmt::join(parts, "; "));
}

std::string columns_of(const models::CheckResult& result) {
  TextTable table({"<file", "<column", "<taken for"});
  std::string_view last_file;
  for (const auto& [file, heading, taken_for] : result.columns)
    table.add({std::exchange(last_file, file) == file ? "" : file, heading,
               taken_for.empty() ? "(not read)" : taken_for});
  return result.columns.empty() ? "" : "Columns\n" + table.text();
}

}  // namespace

std::string summary_of(const models::CheckResult& result) {
  const routing::Problem& problem = result.problem;
  const auto unit = problem.data().time_unit;
  const std::string symbol = unit ? fmt::format(" {}", routing::symbol_of(*unit)) : "";
  const auto customers = static_cast<double>(std::max<std::size_t>(1, problem.customers().size()));
  std::string text =
      line("Problem", problem.data().name) + line("Stops", stops_of(problem)) + rules_of(problem);
  text +=
      line("Time unit", unit ? symbol : "not named; all times share one (--time-unit names it)");
  text += line("Travel",
               fmt::format("{}{} between two stops on average; {}; {}",
                           clock(result.mean_travel, std::nullopt), symbol,
                           result.asymmetry > 0
                               ? fmt::format("asymmetric: the two directions differ by {:.1f}%",
                                             100 * result.asymmetry)
                               : "symmetric",
                           counted(result.impossible_trips, "impossible trip")));
  text += traffic_of(problem.data());
  text += line("Demand", demand_of(result));
  text += line("Service times", fmt::format("{}{} on average; {}",
                                            clock(result.total_service / customers, std::nullopt),
                                            symbol, models::describe(problem, result.model)));
  text += "Fleet\n" + fleet_of(problem);
  if (result.plan) {
    text += line("Plan", fmt::format("{}; with mean times it costs {} and has {} late",
                                     counted(result.plan->routes, "route"),
                                     routing::money(problem, result.plan->cost),
                                     counted(result.plan->routes_late, "route")));
  }
  std::vector<routing::Assumption> assumptions = result.assumptions;
  std::erase_if(assumptions,
                [](const routing::Assumption& one) { return one.topic == "unread_columns"; });
  text += columns_of(result) + assumed(assumptions);
  text += bullets("No plan can serve everyone:", result.obstacles);
  if (result.plan) text += bullets("The plan breaks these constraints:", result.plan->violations);
  return result.has_faults() ? text : text + "\nNo faults found.\n";
}

}  // namespace routesim::tools
