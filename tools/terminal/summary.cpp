#include "terminal/summary.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include "service/setting.hpp"
#include "terminal/layout.hpp"
#include "text/wording.hpp"

namespace routesim::tools {
namespace {

using models::PlanFigures;
using models::Result;
using models::RouteFigures;
using routing::counted;

constexpr std::size_t kMostRoutesShown = 100;

std::string interval(const sim::Proportion& chance) {
  return chance.low == chance.high
             ? ""
             : fmt::format("{} to {}", percent(chance.low), percent(chance.high));
}

double chance_of(const PlanFigures& plan) {
  return plan.exact ? plan.exact->on_time : plan.on_time.probability;
}

std::string percent_of(const PlanFigures& plan) {
  return plan.exact ? percent(plan.exact->on_time) : simulated_percent(plan.on_time);
}

std::string percent_of(const RouteFigures& route) {
  return route.exact_on_time ? percent(*route.exact_on_time) : simulated_percent(route.on_time);
}

std::string words_for(const models::Target& target) {
  std::string whole = fmt::format("{:g}%", 100 * target.reliability);
  const std::string each = fmt::format("{:g}% for each route", 100 * target.route_reliability);
  if (target.route_reliability == 0) return whole;
  return target.reliability == 0 ? each : fmt::format("{} and {}", whole, each);
}

std::string heading_of(const Result& result) {
  std::size_t vehicles = 0;
  for (const routing::VehicleType& type : result.problem.fleet()) vehicles += type.count;
  std::string text = paragraph(
      fmt::format("{}: {}, {}. Service times: {}.", result.problem.data().name,
                  counted(result.problem.customers().size(), "customer"),
                  counted(vehicles, "vehicle"), models::describe(result.problem, result.model)));
  for (const std::string& note : result.notes) text += paragraph(note);
  std::string work = result.iterations > 0
                         ? fmt::format("Searched for {}. ", counted(result.iterations, "iteration"))
                         : "";
  if (result.was_cancelled) work += "Stopped early by Ctrl-C. ";
  if (result.model.is_fixed()) {
    work += "Every day is the same";
  } else {
    work += result.replications == 0
                ? "Exact figures, by convolution"
                : fmt::format("Simulated {} with seed {}", counted(result.replications, "day"),
                              result.seed);
  }
  return text + paragraph(fmt::format("{}; {} in all.", work, span_of_time(result.seconds)));
}

bool is_frontier(const Result& result) {
  const auto setting = result.settings.find("frontier");
  return setting != result.settings.end() && std::get<bool>(setting->second);
}

std::string standing_of(const PlanFigures& plan, const Result& result) {
  std::vector<std::string> words;
  if (!plan.violations.empty()) words.push_back(counted(plan.violations.size(), "violation"));
  if (plan.violations.empty() && !plan.meets_target && result.target.is_set() &&
      !is_frontier(result))
    words.emplace_back("misses the target");
  if (!plan.tied_with.empty())
    words.push_back(fmt::format("tied with {}", fmt::join(plan.tied_with, ",")));
  if (!plan.beaten_by.empty())
    words.push_back(fmt::format("dearer and less reliable than {}", plan.beaten_by.front()));
  return fmt::format("{}", fmt::join(words, "; "));
}

std::string ranking_of(const Result& result) {
  TextTable table({"rank", "<plan", "routes", "expected cost", "±", "on time", "<95% interval",
                   "exact", "cost over 1st", "<"});
  const double typical = result.plans.front().cost.mean;
  std::vector<std::size_t> order(result.plans.size());
  std::iota(order.begin(), order.end(), 0);
  if (is_frontier(result))
    std::ranges::stable_sort(order, {}, [&](std::size_t i) { return chance_of(result.plans[i]); });
  for (const std::size_t index : order) {
    const PlanFigures& plan = result.plans[index];
    const std::size_t rank = index + 1;
    const sim::Estimate& gap = plan.versus_first.cost;
    const double decimals_as_for = std::min(typical, 9999.0);
    const std::string error =
        gap.high > gap.low ? " ± " + amount(gap.high - gap.mean, decimals_as_for) : "";
    table.add(
        {std::to_string(rank), plan.plan.source, std::to_string(plan.routes.size()),
         amount(plan.cost.mean, typical),
         plan.cost.std_error > 0 ? amount(plan.cost.high - plan.cost.mean, typical) : "",
         simulated_percent(plan.on_time), interval(plan.on_time),
         plan.exact && plan.on_time.low < plan.on_time.high ? percent(plan.exact->on_time, 3) : "",
         rank > 1 ? signed_amount(gap.mean, decimals_as_for) + error : "",
         standing_of(plan, result)});
  }
  return table.text() +
         (is_frontier(result)
              ? paragraph("Rows go from least to most reliable; rank 1 is the plan for the target.")
              : "");
}

std::string load_of(const routing::Schedule& day, const routing::VehicleType& type) {
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < day.load.size(); ++i) {
    if (!std::isinf(type.capacity[i]))
      parts.push_back(fmt::format("{:.7g}/{:.7g}", day.load[i], type.capacity[i]));
  }
  return fmt::format("{}", fmt::join(parts, " "));
}

std::string routes_of(const Result& result) {
  const PlanFigures& plan = result.plans.front();
  if (plan.routes.empty()) return "";
  const auto time = [&](double value) { return clock(value, result.problem.data().time_unit); };
  TextTable table({"route", "<vehicle", "stops", "load", "travel", "service", "waiting", "limit",
                   "slack", "on time"});
  for (std::size_t i = 0; i < std::min(plan.routes.size(), kMostRoutesShown); ++i) {
    const routing::Schedule& day = plan.routes[i].with_mean_times;
    const routing::VehicleType& type = result.problem.fleet()[plan.plan.routes[i].vehicle_type];
    const bool is_limited = !std::isinf(day.limit);
    table.add({std::to_string(i + 1), type.name, std::to_string(day.visits.size()),
               load_of(day, type), time(day.travel), time(day.service),
               result.problem.has_windows() ? time(day.waiting) : "",
               is_limited ? time(day.limit) : "", is_limited ? time(day.limit - day.duration) : "",
               percent_of(plan.routes[i])});
  }
  const std::size_t hidden = plan.routes.size() - std::min(plan.routes.size(), kMostRoutesShown);
  return fmt::format("\nRoutes of plan 1, with mean times{}:\n{}{}",
                     result.problem.data().time_unit ? " (h:mm)" : "", table.text(),
                     hidden > 0 ? fmt::format("  and {} more; -o writes them all\n", hidden) : "");
}

template <class Item>
std::vector<std::size_t> riskiest(const std::vector<Item>& items, std::size_t most) {
  std::vector<std::size_t> order(items.size());
  std::iota(order.begin(), order.end(), 0);
  std::erase_if(order, [&](std::size_t i) { return items[i].risk_share < 0.005; });
  std::ranges::stable_sort(order, std::greater(),
                           [&](std::size_t i) { return items[i].risk_share; });
  order.resize(std::min(order.size(), most));
  return order;
}

std::string risks_of(const Result& result) {
  const PlanFigures& plan = result.plans.front();
  if (result.model.is_fixed() || chance_of(plan) > 0.9999) return "";
  TextTable table({"route", "share of risk", "limit", "limit needed", "<stops that add most"});
  for (const std::size_t index : riskiest(plan.routes, 5)) {
    const RouteFigures& route = plan.routes[index];
    std::vector<std::string> culprits;
    for (const std::size_t stop : riskiest(route.stops, 3)) {
      culprits.push_back(fmt::format("{} {:.0f}%",
                                     result.problem.stops()[plan.plan.routes[index].stops[stop]].id,
                                     100 * route.stops[stop].risk_share));
    }
    const auto unit = result.problem.data().time_unit;
    const bool falls_short =
        route.limit_needed && *route.limit_needed > route.with_mean_times.limit;
    table.add({std::to_string(index + 1), percent(route.risk_share, 0),
               clock(route.with_mean_times.limit, unit),
               falls_short ? clock(*route.limit_needed, unit) : "",
               fmt::format("{}", fmt::join(culprits, ", "))});
  }
  const std::string rows = table.text();
  const bool shows_limits = rows.find("limit needed") != std::string::npos;
  return "\nWhere most of the risk lies:\n" + rows +
         (shows_limits
              ? paragraph(fmt::format(
                    "With the risk shared equally, each route must be on time on {} of days; "
                    "those that fall short show the limit that they need.",
                    percent(plan.route_goal)))
              : "");
}

std::string headroom_of(const PlanFigures& plan) {
  if (!plan.headroom) return "";
  // The factors are simulated, and no nearer than this to the truth.
  if (const auto factor = plan.headroom->mean_scale; factor && std::abs(*factor - 1) < 0.01) {
    return paragraph(fmt::format("It stands right at {}, with no room for service times to grow.",
                                 words_for(plan.headroom->target)));
  }
  std::vector<std::string> ways;
  bool has_room = false;
  for (const auto& [what, factor] : {std::pair("mean service times", plan.headroom->mean_scale),
                                     std::pair("their CV", plan.headroom->cv_scale)}) {
    if (!factor) continue;
    has_room = *factor >= 1;
    ways.push_back(fmt::format(
        "{} {} by {:.0f}%",
        ways.empty() && what == std::string("their CV") ? "the CV of service times" : what,
        has_room ? "grew" : "fell", 100 * std::abs(*factor - 1)));
  }
  if (ways.empty()) return "";
  return paragraph(fmt::format("It would {} {} if {}.", has_room ? "just keep" : "reach",
                               words_for(plan.headroom->target), fmt::join(ways, ", or ")));
}

std::string price_of_reliability(const Result& result) {
  if (!result.mean_time_plan) return "";
  const PlanFigures& naive = *result.mean_time_plan;
  const double extra = -naive.versus_first.cost.mean;
  const std::string start = fmt::format(
      "The plan that looked cheapest with mean times has {}, is expected to cost {} and is on time "
      "on {} of days",
      counted(naive.routes.size(), "route"), amount(naive.cost.mean), percent(chance_of(naive), 1));
  if (!result.plans.front().meets_target) return paragraph(start + ".");
  if (extra <= 0) return paragraph(start + ": reliability costs nothing here.");
  return paragraph(fmt::format("{}: reliability costs {} more ({:.1f}%).", start,
                               amount(extra, naive.cost.mean), 100 * extra / naive.cost.mean));
}

std::string verdict_of(const Result& result) {
  const PlanFigures& plan = result.plans.front();
  if (plan.routes.empty() && !plan.violations.empty()) return paragraph("No customer is served.");
  std::string text = fmt::format("Plan 1 has every route on time on {} of days, at {} cost of {}",
                                 percent_of(plan), result.model.is_fixed() ? "a" : "an expected",
                                 amount(plan.cost.mean));
  if (!plan.violations.empty()) return paragraph(text + ", but it breaks a constraint.");
  if (!result.target.is_set()) return paragraph(text + ".");
  const bool is_close = !plan.meets_target && !plan.exact &&
                        plan.on_time.probability >= result.target.reliability &&
                        result.target.route_reliability == 0;
  return paragraph(fmt::format("{}: the target of {} is {}.", text, words_for(result.target),
                               plan.meets_target ? "met"
                               : is_close        ? "NOT shown to be met by this many days"
                                                 : "NOT met"));
}

std::string bad_days_of(const Result& result) {
  const PlanFigures& plan = result.plans.front();
  if (!plan.cost_spread || plan.cost_spread->std_dev == 0) return "";
  const std::string late =
      result.problem.has_windows()
          ? fmt::format(" {:.2f} customers a day are reached late.", plan.late_customers.mean)
          : "";
  return paragraph(fmt::format("On the dearest 5% of days it costs {} on average.{}",
                               amount(plan.cost_spread->worst_5_percent_mean), late));
}

std::string windows_of(const routing::Stop& stop, std::optional<routing::TimeUnit> unit) {
  std::vector<std::string> parts;
  parts.reserve(stop.windows.size());
  for (const auto [open, close] : stop.windows)
    parts.push_back(fmt::format("{} to {}", clock(open, unit), clock(close, unit)));
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace

std::string summary_of(const Result& result) {
  const PlanFigures& first = result.plans.front();
  return heading_of(result) + '\n' + ranking_of(result) + routes_of(result) + risks_of(result) +
         bullets("Plan 1 breaks these constraints:", first.violations) +
         bullets("What holds it back:", result.obstacles) + '\n' + verdict_of(result) +
         bad_days_of(result) + headroom_of(first) + price_of_reliability(result);
}

std::string stops_of(const Result& result) {
  const auto unit = result.problem.data().time_unit;
  TextTable table(
      {"route", "<stop", "5%", "50%", "95%", "<window", "late", "share of route's risk"});
  const PlanFigures& plan = result.plans.front();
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
  return "\nArrival times in plan 1; 9 days in 10 fall between the 5% and the 95% time:\n" +
         table.text();
}

std::string replay_of(const routing::Problem& problem, const routing::Plan& plan,
                      const std::vector<routing::Schedule>& schedules, std::uint64_t day) {
  const auto unit = problem.data().time_unit;
  const auto time = [&](double value) { return clock(value, unit); };
  std::string text = fmt::format(
      "\nDay {} of plan 1: {} late.\n", day,
      counted(schedules.size() - std::ranges::count_if(schedules, &routing::Schedule::on_time),
              "route"));
  for (std::size_t route = 0; route < schedules.size(); ++route) {
    const routing::Schedule& schedule = schedules[route];
    const routing::VehicleType& type = problem.fleet()[plan.routes[route].vehicle_type];
    TextTable table({"<stop", "travel", "arrival", "waiting", "service", "usual", "<window", "<"});
    for (const routing::Visit& visit : schedule.visits) {
      const routing::Stop& stop = problem.stops()[visit.stop];
      table.add({stop.id, time(visit.travel), time(visit.arrival),
                 visit.waiting > 0 ? time(visit.waiting) : "", time(visit.setup + visit.service),
                 time(visit.setup + type.service_factor * stop.service), windows_of(stop, unit),
                 visit.late ? "late" : ""});
    }
    if (type.end)
      table.add({problem.stops()[*type.end].id, time(schedule.return_travel),
                 time(schedule.departure + schedule.duration), "", "", "", "", ""});
    text += fmt::format("\nRoute {} ({}) took {}{}: {}.\n{}", route + 1,
                        routing::printable(type.name), time(schedule.duration),
                        std::isinf(schedule.limit) ? "" : " of " + time(schedule.limit),
                        schedule.on_time ? "on time" : "LATE", table.text());
  }
  return text;
}

}  // namespace routesim::tools
