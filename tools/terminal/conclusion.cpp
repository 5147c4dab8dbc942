#include "terminal/conclusion.hpp"

#include <cmath>

#include <fmt/format.h>

#include "support/wording.hpp"
#include "terminal/layout.hpp"

namespace routesim::tools {
namespace {

using models::PlanFigures;
using models::Result;

std::string days_on_time(const PlanFigures& plan, const Result& result) {
  if (result.model.is_fixed()) return percent(chance_of(plan)) + " of days";
  return plan.exact ? percent(plan.exact->on_time, kExactDecimals) + " of days (exact)"
                    : simulated_percent(plan.on_time) + " of simulated days";
}

std::string verdict_of(const Result& result) {
  const PlanFigures& plan = result.plans.front();
  if (plan.routes.empty() && !plan.violations.empty()) return paragraph("No customer is served.");
  std::string text = paragraph(fmt::format(
      "Plan 1 has every route on time on {}, at {} cost of {}.", days_on_time(plan, result),
      result.model.is_fixed() ? "a" : "an expected", amount(plan.cost.mean)));
  if (!plan.violations.empty()) return text + "But it breaks a constraint.\n";
  if (!result.target.is_set()) return text;
  const bool is_close = !plan.meets_target && !plan.exact &&
                        plan.on_time.probability >= result.target.reliability &&
                        result.target.route_reliability == 0;
  return text + paragraph(fmt::format("The target of {} is {}.", words_for(result.target),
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

std::string headroom_of(const PlanFigures& plan) {
  if (!plan.headroom) return "";
  const auto& [target, mean_scale, cv_scale] = *plan.headroom;
  if (!mean_scale && !cv_scale) return "";
  // The factors are simulated, and no nearer than this to the truth.
  if (mean_scale && std::abs(*mean_scale - 1) < 0.01) {
    return paragraph(fmt::format("It stands right at {}, with no room for service times to grow.",
                                 words_for(target)));
  }
  const bool has_room = (mean_scale ? *mean_scale : *cv_scale) >= 1;
  const auto change = [](double factor) {
    return fmt::format("{} by {:.0f}%", factor >= 1 ? "grew" : "fell", 100 * std::abs(factor - 1));
  };
  std::string ways = mean_scale ? "every service time " + change(*mean_scale)
                                : "the CV of service times " + change(*cv_scale);
  if (mean_scale && cv_scale) ways += ", or if only their CV " + change(*cv_scale);
  return paragraph(fmt::format(
      "It would {} {} if {}.{}", has_room ? "just keep" : "reach", words_for(target), ways,
      cv_scale || has_room ? "" : " No fall in their CV alone was found to be enough."));
}

std::string price_of_reliability(const Result& result) {
  if (!result.mean_time_plan) return "";
  const PlanFigures& naive = *result.mean_time_plan;
  double on_paper = 0;
  for (const models::RouteFigures& route : naive.routes) on_paper += route.with_mean_times.cost;
  std::string text = fmt::format(
      "For comparison, a short search with mean times gave a plan of {} that is on time on {} of "
      "days, "
      "at an expected cost of {}",
      counted(naive.routes.size(), "route"), percent(chance_of(naive), 1), amount(naive.cost.mean));
  const bool runs_over = naive.overtime.mean > 0 && naive.cost.low > 1.001 * on_paper;
  text += runs_over ? fmt::format(" ({} on paper).", amount(on_paper, naive.cost.mean)) : ".";
  if (!result.plans.front().meets_target) return paragraph(text);
  const double extra = -naive.versus_first.cost.mean;
  if (extra <= 0) return paragraph(text + " That is no cheaper than plan 1.");
  return paragraph(fmt::format("{} Reliability thus costs {}, or {}.", text,
                               amount(extra, naive.cost.mean),
                               about_percent(extra / naive.cost.mean)));
}

}  // namespace

std::string conclusion_of(const Result& result) {
  return verdict_of(result) + bad_days_of(result) + headroom_of(result.plans.front()) +
         price_of_reliability(result);
}

double chance_of(const PlanFigures& plan) {
  return plan.exact ? plan.exact->on_time : plan.on_time.probability;
}

std::string words_for(const models::Target& target) {
  std::string whole = fmt::format("{:g}%", 100 * target.reliability);
  const std::string each = fmt::format("{:g}% for each route", 100 * target.route_reliability);
  if (target.route_reliability == 0) return whole;
  return target.reliability == 0 ? each : fmt::format("{} and {}", whole, each);
}

}  // namespace routesim::tools
