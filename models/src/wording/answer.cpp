#include "wording/answer.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "models/wording/chance_wording.hpp"
#include "models/wording/changes_wording.hpp"
#include "routing/problem/labels.hpp"
#include "routing/problem/rules.hpp"
#include "support/quantities.hpp"
#include "support/wording.hpp"

namespace routesim::models {
namespace {

double chance_at_the_weakest_stop(const PlanFigures& plan) {
  double least = 1;
  for (const RouteFigures& route : plan.routes) {
    if (route.weakest_stop) least = std::min(least, route.weakest_stop->on_time.probability);
  }
  return least;
}

std::string days_on_time(const PlanFigures& plan, double goal) {
  std::string rare = plan.exact ? all_but_one_day(chance_of(plan), plan.exact->on_time_error) : "";
  if (!rare.empty() && !plan.planned_on_time) return rare;
  return of_days(plain_percent(chance_of(plan), goal),
                 plan.planned_on_time ? "the days held out" : "days");
}

/// The figure for each part of the target that was asked for.
std::string punctuality_of(const Subject& subject) {
  const auto& [result, plan, rank] = subject;
  const Target& target = result.target;
  if (result.model.is_fixed())
    return chance_of(plan) == 1 ? "every route is on time if nothing varies"
                                : "a route is late even if nothing varies";
  std::vector<std::string> parts;
  if (target.on_time_share > 0 || (leads_with_drops(result) && target.stop_reliability == 0))
    parts.push_back(plain_percent(share_of(plan), target.on_time_share) + " of drops are in time");
  if (target.stop_reliability > 0)
    parts.push_back(
        fmt::format("the customer most at risk is reached in time on {} of days",
                    plain_percent(chance_at_the_weakest_stop(plan), target.stop_reliability)));
  if (target.route_reliability > 0 && !plan.routes.empty()) {
    const auto chance = [](const RouteFigures& route) { return chance_of(route); };
    parts.push_back(fmt::format("the route most at risk is on time on {} of days",
                                plain_percent(chance(std::ranges::min(plan.routes, {}, chance)),
                                              target.route_reliability)));
  }
  if (target.reliability > 0 || parts.empty())
    parts.push_back("every route is on time on " + days_on_time(plan, target.reliability));
  std::string text = parts.front();
  for (const std::string& part : std::span(parts).subspan(1)) text += ", and " + part;
  return plan.on_time_with_windows ? text + ", if the windows are ignored" : text;
}

std::string verdict_in_brief(const Subject& subject, Verdict verdict) {
  const auto& [result, plan, rank] = subject;
  if (plan.routes.empty() && !plan.violations.empty()) return "No customer is served.";
  const std::string target = words_for(result.target);
  const std::string figures = punctuality_of(subject);
  if (verdict == Verdict::kBreaksConstraint)
    return fmt::format("Breaks {}; {}.", counted(plan.violations.size(), "constraint"), figures);
  if (verdict == Verdict::kNoTarget || result.model.is_fixed()) {
    return capitalised(figures) + ".";
  }
  if (verdict == Verdict::kUndecided)
    return fmt::format("Too near the target of {} to call: {}.", target, figures);
  return fmt::format("{} the target of {}{}: {}.", verdict == Verdict::kMet ? "Meets" : "Misses",
                     target, verdict == Verdict::kMet && plan.planned_on_time ? " as planned" : "",
                     figures);
}

std::string late_drops_in_brief(const Subject& subject) {
  const auto& [result, plan, rank] = subject;
  const double drops = late_drops_of(plan);
  const std::string customers = grouped(static_cast<double>(customers_of(plan.plan)));
  if (drops < 5e-4)
    return fmt::format("Late drops: {}none of {}.", drops > 0 ? "almost " : "", customers);
  if (drops < 0.4)
    return fmt::format("Late drops: about one in {} days, of {} drops a day.",
                       grouped(std::stod(fmt::format("{:.2g}", 1 / drops))), customers);
  return fmt::format("Late drops: {:.{}f} a day, of {}.", drops,
                     drops < 10 && drops != std::round(drops) ? 1 : 0, customers);
}

}  // namespace

std::string plain_percent(double chance, double goal) {
  constexpr int kMostDecimals = 5;
  for (int decimals = 0;; ++decimals) {
    const double steps = 100 * std::pow(10, decimals);
    const bool shows_the_risk = std::min(chance, 1 - chance) * steps >= (chance > 0.5 ? 2.5 : 0.5);
    const bool keeps_its_side =
        (std::round(chance * steps) >= goal * steps - 1e-6) == (chance >= goal);
    if ((keeps_its_side && (shows_the_risk || decimals >= 2)) || decimals == kMostDecimals)
      return percent(chance, decimals);
  }
}

std::string plain_money(const routing::Problem& problem, double value) {
  const int decimals = value >= 100 || value == 0 ? 0 : value >= 1 ? 2 : 4;
  return routing::currency_of(problem) + grouped(value, decimals);
}

std::string how_often(double chance) {
  return chance > 0.22 ? plain_percent(chance) + " of days"
                       : "1 day in " + grouped(std::stod(fmt::format("{:.2g}", 1 / chance)));
}

std::vector<std::string> answer_of(const Subject& subject, Verdict verdict) {
  const auto& [result, plan, rank] = subject;
  std::vector<std::string> lines = {verdict_in_brief(subject, verdict)};
  if (plan.routes.empty() && !plan.violations.empty()) return lines;
  lines.push_back(fmt::format(
      "{}: {}, with {}.", result.model.is_fixed() ? "Cost" : "Expected cost",
      plain_money(result.problem, plan.cost.mean), counted(plan.routes.size(), "vehicle")));
  if (routing::has_deadlines(result.problem) && !plan.routes.empty())
    lines.push_back(late_drops_in_brief(subject));
  if (const auto left = routing::left_out_of(result.problem, plan.plan).others; !left.empty())
    lines.push_back(fmt::format("Not served: {}.", counted(left.size(), "customer")));
  if (rank == 1U) lines.push_back(tell_changes(result));
  std::erase(lines, "");
  return lines;
}

}  // namespace routesim::models
