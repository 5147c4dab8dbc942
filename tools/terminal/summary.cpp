#include "terminal/summary.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "models/io/route_sheet.hpp"
#include "models/uncertainty/stochastic_problem.hpp"
#include "models/wording/conclusion.hpp"
#include "routing/course/timing.hpp"
#include "routing/problem/calendar.hpp"
#include "routing/problem/drivers.hpp"
#include "routing/problem/labels.hpp"
#include "support/wording.hpp"
#include "terminal/layout.hpp"
#include "terminal/lever_tables.hpp"
#include "terminal/progress_summary.hpp"

namespace routesim::tools {
namespace {

using models::kExactDecimals;
using models::PlanFigures;
using models::Result;
using models::RouteFigures;

constexpr std::size_t kMostRoutesShown = 100;

std::string interval(const sim::Proportion& chance) {
  return chance.low == chance.high
             ? ""
             : fmt::format("{} to {}", percent(chance.low), percent(chance.high));
}

std::string margin_of(const sim::Estimate& estimate, double typical) {
  return estimate.high > estimate.low ? " ± " + amount(estimate.high - estimate.mean, typical) : "";
}

std::string percent_of(const RouteFigures& route, const PlanFigures& plan) {
  // The plan's error may be far larger than that of a safe route.
  const double error = std::min(plan.exact.value_or(models::ExactFigures()).on_time_error, 2e-5);
  return route.exact_on_time ? models::on_time_in_words(*route.exact_on_time, error)
                             : models::on_time_in_words(route.on_time);
}

/// Whether the chance that a verdict rests on has an error large enough to be stated.
bool has_stated_error(const PlanFigures& plan) {
  return plan.exact && accuracy_of(*plan.exact) != "exact";
}

std::string answer_in(const Result& result) {
  const models::Conclusion& conclusion = result.plans.front().conclusion;
  const std::string date = routing::date_of(result.problem);
  std::string text =
      paragraph(fmt::format("{}{}{}: {}.", result.problem.data().name, date.empty() ? "" : ", ",
                            date, counted(result.problem.customers().size(), "customer")));
  text += '\n';
  for (const std::string& line : conclusion.answer) text += paragraph(line);
  if (result.was_cancelled) text += "The run was stopped early; this is the best plan so far.\n";
  if (!conclusion.actions.empty()) text += "\nMost worth doing:\n";
  for (std::size_t i = 0; i < conclusion.actions.size(); ++i)
    text += fmt::format("  {}. {}\n", i + 1, wrapped(conclusion.actions[i].text, 5).substr(5));
  return text;
}

std::string account_of_the_run(const Result& result) {
  std::string text =
      paragraph(fmt::format("Service times: {}.", models::describe(result.problem, result.model)));
  for (const std::string& note : result.notes) text += paragraph(note);
  std::string work = result.iterations > 0
                         ? fmt::format("Searched for {}. ", counted(result.iterations, "iteration"))
                         : "";
  if (result.model.is_fixed()) {
    work += "Every day is the same";
  } else if (const models::Recording* recording = models::recording_of(result.model)) {
    work += fmt::format("Replayed {}{}", counted(result.replications, "day"),
                        recording->is_held_out() ? " that were held out" : "");
  } else if (result.replications > 0) {
    work +=
        fmt::format("Simulated {} with seed {}", counted(result.replications, "day"), result.seed);
  } else {
    work += std::ranges::any_of(result.plans, has_stated_error)
                ? "Figures that no seed changes, with their errors"
                : "Exact figures, by convolution";
  }
  return text + paragraph(fmt::format("{}; {} in all.", work, span_of_time(result.seconds)));
}

bool has_both_chances(const PlanFigures& plan) {
  return plan.exact && plan.on_time.low < plan.on_time.high;
}

/// The chance by which a plan is judged, where that is not the simulated one.
std::string deciding_chance(const Result& result, const PlanFigures& plan) {
  if (plan.planned_on_time) return percent(*plan.planned_on_time);
  const bool is_recorded = models::recording_of(result.model) != nullptr;
  if (!has_both_chances(plan) || (is_recorded && !has_stated_error(plan))) return "";
  return models::on_time_in_words(
      chance_of(plan), plan.exact.value_or(models::ExactFigures()).on_time_error, kExactDecimals);
}

std::vector<std::string> ranking_row(const Result& result, const std::string& rank,
                                     const PlanFigures& plan) {
  const bool by_drops = leads_with_drops(result);
  const double typical = result.plans.front().cost.mean;
  const sim::Estimate& gap = plan.versus_first.cost;
  const std::string late_drops = routing::has_deadlines(result.problem)
                                     ? models::late_drops_in_words(late_drops_of(plan))
                                     : "";
  const double small = std::min(typical, 9999.0);  // so that a difference keeps its decimals
  return {
      rank,
      plan.plan.source,
      std::to_string(plan.routes.size()),
      routing::money(result.problem, plan.cost.mean, typical) + margin_of(plan.cost, typical),
      routing::has_late_prices(result.problem)
          ? routing::money(result.problem, plan.lateness_cost.mean, typical)
          : "",
      by_drops ? percent(share_of(plan), kExactDecimals) : "",
      by_drops ? late_drops : "",
      plan.exact && (by_drops || result.replications == 0)
          ? models::on_time_in_words(chance_of(plan), plan.exact->on_time_error)
          : models::on_time_in_words(plan.on_time),
      by_drops ? "" : interval(plan.on_time),
      by_drops ? "" : deciding_chance(result, plan),
      by_drops ? "" : late_drops,
      &plan != &result.plans.front() ? signed_amount(gap.mean, small) + margin_of(gap, small) : "",
      plan.conclusion.standing};
}

std::string ranking_of(const Result& result) {
  const char* verdicts = result.plans.front().planned_on_time                  ? "as planned"
                         : std::ranges::any_of(result.plans, has_stated_error) ? "precise"
                                                                               : "exact";
  const bool by_drops = leads_with_drops(result);
  TextTable table({"rank", "<plan", "routes", "expected cost", "for lateness", "drops in time",
                   "late drops", by_drops ? "days on time" : "on time", "<95% interval", verdicts,
                   "late drops", "cost vs 1st", "<"});
  std::vector<std::size_t> order(result.plans.size());
  std::iota(order.begin(), order.end(), 0);
  if (is_frontier(result))
    std::ranges::stable_sort(
        order, {}, [&](std::size_t i) { return leading_figure(result, result.plans[i]); });
  for (const std::size_t index : order)
    table.add(ranking_row(result, std::to_string(index + 1), result.plans[index]));
  if (result.fewer_vehicles_plan) table.add(ranking_row(result, "-", *result.fewer_vehicles_plan));
  std::string text = table.text();
  if (result.target.is_set() && !by_drops && has_both_chances(result.plans.front()) &&
      !deciding_chance(result, result.plans.front()).empty())
    text += fmt::format(
        "\"On time\" is simulated; the {} chance decides whether a plan meets the target.\n",
        verdicts);
  if (is_frontier(result))
    text +=
        "Rows go from least to most reliable. Those that meet the target rank first, by cost.\n";
  return text;
}

std::string load_of(const routing::Schedule& day, const routing::VehicleType& type) {
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < day.load.size(); ++i) {
    if (!std::isinf(type.capacity[i]))
      parts.push_back(fmt::format("{:.7g}/{:.7g}", day.load[i], type.capacity[i]));
  }
  return fmt::format("{}", fmt::join(parts, " "));
}

/// At the deadline that binds.
std::string slack_of(const routing::Problem& problem, const RouteFigures& route) {
  const auto unit = problem.data().time_unit;
  if (const auto& window = route.binding_window)
    return fmt::format("{} at {}", brief_length(window->slack, unit),
                       routing::label_of(problem.stops()[window->stop]));
  if (const auto& rest = route.binding_break)
    return brief_length(rest->slack, unit) + " at the break";
  const routing::Schedule& day = route.with_mean_times;
  return std::isinf(day.limit) ? "" : brief_length(day.limit - day.duration, unit);
}

double time_resting(const routing::Schedule& day) {
  double resting = 0;
  for (const routing::Pause& pause : day.pauses) resting += pause.depot ? 0 : pause.duration;
  return resting;
}

std::string routes_of(const Result& result) {
  const PlanFigures& plan = result.plans.front();
  if (plan.routes.empty()) return "";
  const auto time = [&](double value) {
    return brief_length(value, result.problem.data().time_unit);
  };
  const Dial dial = routing::dial_of(result.problem);
  const bool has_clock = routing::watches_the_clock(result.problem);
  TextTable table({"route", "<vehicle", "<driver", "stops", "trips",
                   models::with_load_units("load", result.problem), "leaves", "travel", "service",
                   "work", "breaks", "waiting", "limit", has_clock ? "<slack" : "slack",
                   result.model.is_fixed() || models::recording_of(result.model) != nullptr
                       ? "on time"
                   : plan.exact ? "on time (" + accuracy_of(*plan.exact) + ")"
                                : "on time (simulated)"});
  for (std::size_t i = 0; i < std::min(plan.routes.size(), kMostRoutesShown); ++i) {
    const routing::Schedule& day = plan.routes[i].with_mean_times;
    const routing::VehicleType& type = result.problem.fleet()[plan.plan.routes[i].vehicle_type];
    const bool is_limited = !std::isinf(day.limit);
    const std::size_t reloads = plan.plan.routes[i].reloads.size();
    const double resting = time_resting(day);
    table.add(
        {std::to_string(i + 1), type.name, routing::driver_of(result.problem, plan.plan.routes[i]),
         std::to_string(day.visits.size()), reloads == 0 ? "" : std::to_string(reloads + 1),
         load_of(day, type), has_clock ? time_of_day(day.departure, dial) : "", time(day.travel),
         time(day.service), result.balance ? time(day.travel + day.service) : "",
         resting > 0 ? time(resting) : "", has_clock ? time(day.waiting) : "",
         is_limited ? time(day.limit) : "", slack_of(result.problem, plan.routes[i]),
         percent_of(plan.routes[i], plan)});
  }
  const std::size_t hidden = plan.routes.size() - std::min(plan.routes.size(), kMostRoutesShown);
  return fmt::format("\nRoutes of plan 1, with mean times:\n{}{}", table.text(),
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

std::string culprits_of(const Result& result, std::size_t index) {
  struct Cause {
    std::string name;
    double risk_share;
  };
  const PlanFigures& plan = result.plans.front();
  const RouteFigures& route = plan.routes[index];
  std::vector<Cause> causes = {{"driving", route.other_causes.driving},
                               {"waiting", route.other_causes.waiting},
                               {"shared factors", route.other_causes.shared_factors},
                               {"slower hours", route.other_causes.traffic},
                               {"incidents", route.other_causes.incidents},
                               {"late start", route.other_causes.late_start}};
  for (std::size_t i = 0; i < route.stops.size(); ++i)
    causes.push_back({routing::label_of(result.problem.stops()[plan.plan.routes[index].stops[i]]),
                      route.stops[i].risk_share});
  std::vector<std::string> culprits;
  for (const std::size_t i : riskiest(causes, 3))
    culprits.push_back(fmt::format("{} {:.0f}%", causes[i].name, 100 * causes[i].risk_share));
  return fmt::format("{}", fmt::join(culprits, ", "));
}

std::string risks_of(const Result& result) {
  const PlanFigures& plan = result.plans.front();
  const bool is_safe = chance_of(plan) > 0.9999 && (plan.meets_target || !result.target.is_set());
  if (result.model.is_fixed() || is_safe) return "";
  const auto unit = result.problem.data().time_unit;
  const std::vector<std::size_t> listed = riskiest(plan.routes, 5);
  TextTable table({"route", "share of risk", "limit", "limit needed",
                   "<where most time is lost on its late days"});
  bool shows_limits = false;
  for (const std::size_t index : listed) {
    const RouteFigures& route = plan.routes[index];
    const double limit = route.with_mean_times.limit;
    const bool needs_more = needs_longer_limit(route, plan, result.target);
    shows_limits = shows_limits || needs_more;
    table.add({std::to_string(index + 1), percent(route.risk_share, 0),
               needs_more ? brief_length(limit, unit) : "",
               needs_more ? brief_length_up(*route.limit_needed, unit) : "",
               culprits_of(result, index)});
  }
  std::string text = fmt::format(
      "\nWhere the risk lies{}:\n{}",
      listed.size() < plan.routes.size()
          ? fmt::format(" (the riskiest {} of {} routes)", listed.size(), plan.routes.size())
          : "",
      table.text());
  for (const auto& [topic, sentence] : plan.conclusion.sentences) {
    if (shows_limits && topic == models::kLimitNeededTopic) text += paragraph(sentence);
  }
  return text;
}

/// Without what the answer and the table of risks have shown already.
std::string conclusion_of(const PlanFigures& plan) {
  std::string text;
  for (const auto& [topic, sentence] : plan.conclusion.sentences) {
    if (topic != models::kRiskiestRouteTopic && topic != models::kLimitNeededTopic &&
        std::ranges::count(plan.conclusion.answer, sentence) == 0)
      text += paragraph(sentence);
  }
  return text;
}

}  // namespace

std::string summary_of(const Result& result) {
  if (result.progress) return summary_of(result, *result.progress);
  const PlanFigures& first = result.plans.front();
  return answer_in(result) + bullets("Plan 1 breaks these constraints:", first.violations) +
         bullets("What holds it back:", result.obstacles) + word_tables(tables_of_changes(result)) +
         "\nThe plans:\n" + ranking_of(result) + routes_of(result) + risks_of(result) +
         levers_of(result) + "\nIn more detail:\n" + conclusion_of(first) +
         assumed(result.assumptions) + '\n' + account_of_the_run(result);
}

}  // namespace routesim::tools
