#include "models/wording/conclusion.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "models/exact/target.hpp"
#include "models/uncertainty/day_model.hpp"
#include "models/wording/assumptions.hpp"
#include "models/wording/chance_wording.hpp"
#include "models/wording/changes_wording.hpp"
#include "models/wording/progress_wording.hpp"
#include "routing/problem/labels.hpp"
#include "routing/problem/rules.hpp"
#include "support/quantities.hpp"
#include "support/wording.hpp"
#include "wording/answer.hpp"
#include "wording/late_drops.hpp"
#include "wording/lever_sentences.hpp"
#include "wording/recorded_days.hpp"
#include "wording/remedies.hpp"
#include "wording/standing.hpp"
#include "wording/sturdiness_sentences.hpp"

namespace routesim::models {
namespace {

/// By the exact chances, which a plan has whenever it is judged or explained.
Reliability reliability_of(const PlanFigures& plan) {
  Reliability chances{.plan = Probability(chance_of(plan)), .share = Probability(share_of(plan))};
  for (const RouteFigures& route : plan.routes) {
    chances.add_route(
        Probability(chance_of(route)),
        Probability(route.weakest_stop ? route.weakest_stop->on_time.probability : 1));
  }
  return chances;
}

Verdict verdict_on(const PlanFigures& plan, const Target& target) {
  if (!plan.violations.empty()) return Verdict::kBreaksConstraint;
  if (!target.is_set()) return Verdict::kNoTarget;
  if (plan.meets_target) return Verdict::kMet;
  if (plan.planned_on_time) return Verdict::kMissed;
  const ExactFigures exact = plan.exact.value_or(ExactFigures());
  return reliability_of(plan).raised_by(exact.on_time_error, error_of_share(plan)).meets(target)
             ? Verdict::kUndecided
             : Verdict::kMissed;
}

bool serves_nobody(const PlanFigures& plan) {
  return plan.routes.empty() && !plan.violations.empty();
}

std::string days_on_time(const PlanFigures& plan, const ServiceModel& model) {
  if (model.is_fixed()) return percent(chance_of(plan)) + " of days";
  if (const Recording* recording = recording_of(model))
    return share_of_recorded_days(plan.on_time, *recording);
  if (!plan.exact) return of_days(on_time_in_words(plan.on_time), "simulated days");
  return fmt::format(
      "{} ({})",
      of_days(on_time_in_words(plan.exact->on_time, plan.exact->on_time_error, kExactDecimals)),
      accuracy_of(*plan.exact));
}

std::string name_of(const Subject& subject) {
  const auto& [result, plan, rank] = subject;
  if (rank) return fmt::format("Plan {}", *rank);
  if (result.mean_time_plan && &*result.mean_time_plan == &plan) return "The mean-times plan";
  return "The plan with " + vehicles_against(plan, result.plans.front());
}

std::string tell_figures(const Subject& subject) {
  const auto& [result, plan, rank] = subject;
  if (serves_nobody(plan)) return "";
  return fmt::format("{} {}, at {} cost of {}.", name_of(subject),
                     leads_with_drops(result)
                         ? reach_of_drops(subject)
                         : "has every route on time on " + days_on_time(plan, result.model),
                     result.model.is_fixed() ? "a" : "an expected",
                     routing::money(subject.result.problem, plan.cost.mean));
}

std::string tell_verdict(const Subject& subject, Verdict verdict) {
  const std::string target = words_for(subject.result.target);
  switch (verdict) {
    case Verdict::kNoTarget:
      break;
    case Verdict::kMet:
      if (subject.plan.planned_on_time)
        return fmt::format(
            "The target of {} is met on the days that it was planned on, and those held out do not "
            "refute that.",
            target);
      return fmt::format(
          "The target of {} is met{}.", target,
          subject.plan.on_time_with_windows.value_or(1) < subject.result.target.reliability
              ? ", but only with the windows ignored"
              : "");
    case Verdict::kMissed:
      return fmt::format("The target of {} is NOT met.", target);
    case Verdict::kUndecided:
      return fmt::format(
          "The target of {} is undecided: the chance is nearer to it than its error of {:.2g} "
          "points. A target lower by twice that would be met.",
          target,
          100 *
              (is_about_drops(subject.result.target) && subject.result.target.stop_reliability == 0
                   ? error_of_share(subject.plan)
                   : subject.plan.exact.value_or(ExactFigures()).on_time_error));
    case Verdict::kBreaksConstraint:
      return serves_nobody(subject.plan) ? "No customer is served." : "But it breaks a constraint.";
  }
  return "";
}

std::string tell_ignored_windows(const Subject& subject) {
  const std::optional<double> chance = subject.plan.on_time_with_windows;
  if (!chance || serves_nobody(subject.plan)) return "";
  return fmt::format("With the customers' windows, it is on time on {} of days.", percent(*chance));
}

std::string tell_weakest_stop(const Subject& subject) {
  const auto& [result, plan, rank] = subject;
  std::optional<WeakestStop> weakest;
  for (const RouteFigures& route : plan.routes) {
    if (route.weakest_stop &&
        (!weakest || route.weakest_stop->on_time.probability < weakest->on_time.probability))
      weakest = route.weakest_stop;
  }
  if (!weakest || weakest->on_time.probability == 1 || result.model.is_fixed()) return "";
  return fmt::format("The customer reached in time least often is {}, on {}.",
                     routing::stop_in_words(result.problem, weakest->stop),
                     of_days(on_time_in_words(weakest->on_time)));
}

std::string tell_left_out(const Subject& subject) {
  constexpr std::size_t kMostNamed = 8;
  const auto& [result, plan, rank] = subject;
  const auto named = [&](const std::vector<routing::StopIndex>& stops) {
    std::vector<std::string> names;
    for (std::size_t i = 0; i < std::min(stops.size(), kMostNamed); ++i)
      names.push_back(routing::stop_in_words(subject.result.problem, stops[i]));
    return fmt::format(
        "{}{}", fmt::join(names, ", "),
        stops.size() > kMostNamed ? fmt::format(" and {} more", stops.size() - kMostNamed) : "");
  };
  const routing::LeftOut left = routing::left_out_of(result.problem, plan.plan);
  std::vector<std::string> sentences;
  if (!left.others.empty() && !plan.routes.empty()) {
    sentences.push_back(fmt::format(
        "It leaves out {}{}: {}.", counted(left.others.size(), "customer"),
        left.priority > 0 ? fmt::format(", of priority {:g} in all", left.priority) : "",
        named(left.others)));
  }
  if (!left.optional.empty()) {
    sentences.push_back(
        fmt::format("Its cost includes {} in lost prizes for {}: {}.",
                    routing::money(subject.result.problem, left.prizes, plan.cost.mean),
                    counted(left.optional.size(), "optional stop"), named(left.optional)));
  }
  return fmt::format("{}", fmt::join(sentences, " "));
}

std::string tell_late_break(const Subject& subject) {
  constexpr double kWorthTelling = 5e-4;
  const auto& [result, plan, rank] = subject;
  double worst = kWorthTelling;
  std::string text;
  for (std::size_t route = 0; route < plan.routes.size(); ++route) {
    const routing::VehicleType& type = result.problem.fleet()[plan.plan.routes[route].vehicle_type];
    for (std::size_t i = 0; i < plan.routes[route].late_breaks.size(); ++i) {
      const sim::Proportion& late = plan.routes[route].late_breaks[i];
      if (late.probability <= worst) continue;
      worst = late.probability;
      text = fmt::format("The break{} of {} begins after its window on {} of days.",
                         type.breaks.size() > 1 ? " " + quoted(type.breaks[i].id) : "",
                         routing::route_in_words(result.problem, plan.plan, route),
                         simulated_percent(late));
    }
  }
  return text;
}

std::string tell_long_driving(const Subject& subject) {
  constexpr double kWorthTelling = 5e-4;
  const auto& [result, plan, rank] = subject;
  const auto chance = [](const RouteFigures& route) {
    return route.drives_too_long.value_or(sim::Proportion()).probability;
  };
  const auto route = std::ranges::max_element(plan.routes, {}, chance);
  if (route == plan.routes.end() || chance(*route) < kWorthTelling) return "";
  const std::size_t index = route - plan.routes.begin();
  return fmt::format(
      "{} drives for more than its limit of {} on {} of days, which count as late.",
      capitalised(routing::route_in_words(result.problem, plan.plan, index)),
      length_of_time(result.problem.fleet()[plan.plan.routes[index].vehicle_type].max_travel_time,
                     result.problem.data().time_unit),
      simulated_percent(*route->drives_too_long));
}

std::string tell_traffic(const Subject& subject) {
  constexpr double kWorthTelling = 0.005;
  double delay = 0;
  double usual = 0;
  for (const RouteFigures& route : subject.plan.routes) {
    delay += route.with_mean_times.traffic_delay;
    usual += route.with_mean_times.travel - route.with_mean_times.traffic_delay;
  }
  if (usual <= 0 || std::abs(delay) < kWorthTelling * usual) return "";
  return fmt::format(
      "At the hours when it drives, traffic makes its trips {} {} in all than by the matrix, or "
      "{}.",
      length_of_time(std::abs(delay), subject.result.problem.data().time_unit),
      delay > 0 ? "longer" : "shorter", percent(std::abs(delay) / usual, 0));
}

std::string tell_uncertainty(const Subject& subject) {
  const double chance = chance_of(subject.plan);
  const double plain = subject.plan.plain_fit_on_time.value_or(chance);
  if (std::abs(plain - chance) < 5e-5) return "";
  const std::string share = plain > chance
                                ? fmt::format(", so {} of the risk is due to the log being short",
                                              percent((plain - chance) / (1 - chance), 0))
                                : "";
  return fmt::format("If the fitted model had no error, the chance would be {}{}.", percent(plain),
                     share);
}

std::string tell_bad_days(const Subject& subject) {
  const PlanFigures& plan = subject.plan;
  if (!plan.cost_spread || plan.cost_spread->std_dev == 0) return "";
  return fmt::format(
      "On the dearest 5% of days it costs {} on average.",
      routing::money(subject.result.problem, plan.cost_spread->worst_5_percent_mean));
}

double on_paper_cost(const PlanFigures& plan) {
  double cost = 0;
  for (const RouteFigures& route : plan.routes) cost += route.with_mean_times.cost;
  return cost;
}

/// A plan from fewer steps may be dear for want of searching, which would understate the price.
bool is_baseline_sound(const Result& result) {
  constexpr std::uint64_t kLeastStepsPerCustomer = 100;
  const auto steps = result.settings.find("mean_time_iterations");
  return steps == result.settings.end() ||
         std::get<std::uint64_t>(steps->second) >=
             kLeastStepsPerCustomer * result.problem.customers().size();
}

/// A mean-times plan that is dearer even on paper was searched too briefly to show anything.
std::string tell_price_of_reliability(const Subject& subject) {
  const auto& [result, plan, rank] = subject;
  if (!result.mean_time_plan || !rank) return "";
  const PlanFigures& naive = *result.mean_time_plan;
  const double on_paper = on_paper_cost(naive);
  const bool runs_over =
      naive.overtime.mean + naive.lateness_cost.mean > 0 && naive.cost.low > 1.001 * on_paper;
  std::string text = fmt::format(
      "For comparison, a short search with mean times gave a plan of {} that {}, at an expected "
      "cost of {}{}.",
      counted(naive.routes.size(), "route"),
      leads_with_drops(result)
          ? fmt::format("makes {} of its drops in time", percent(share_of(naive), 1))
          : fmt::format("is on time on {} of days", percent(chance_of(naive), 1)),
      routing::money(subject.result.problem, naive.cost.mean),
      runs_over ? fmt::format(" ({} on paper)",
                              routing::money(subject.result.problem, on_paper, naive.cost.mean))
                : "");
  if (!plan.meets_target) return text;
  if (!is_baseline_sound(result))
    return text + " That search was too short to put a price on reliability.";
  const double extra = plan.versus_first.cost.mean - naive.versus_first.cost.mean;
  if (extra <= 0)
    return on_paper > on_paper_cost(plan)
               ? ""
               : fmt::format("{} That is no cheaper than plan {}.", text, *rank);
  return fmt::format("{} Reliability thus costs {}, or {}.", text,
                     routing::money(subject.result.problem, extra, naive.cost.mean),
                     about_percent(extra / naive.cost.mean));
}

Conclusion conclusion_on(const Subject& subject) {
  const Verdict verdict = verdict_on(subject.plan, subject.result.target);
  std::vector<Sentence> sentences = {
      {"figures", tell_figures(subject)},
      {"verdict", tell_verdict(subject, verdict)},
      {"changes", subject.rank == 1U ? tell_changes(subject.result) : ""},
      {"freedom", subject.rank == 1U ? tell_freedom(subject.result) : ""},
      {"balance", subject.rank == 1U ? tell_balance(subject.result) : ""},
      {"late_drops", tell_late_drops(subject)},
      {"late_drop_trade", tell_late_drop_trade(subject)},
      {"ignored_windows", tell_ignored_windows(subject)},
      {"left_out", tell_left_out(subject)},
      {"usual_drivers", tell_strangers(subject.result.problem, subject.plan)},
      {"uncertainty", tell_uncertainty(subject)},
      {"sturdiness", tell_sturdiness(subject)},
      {"weakest_stop", tell_weakest_stop(subject)},
      {"no_margin", tell_no_margin(subject)},
      {"late_break", tell_late_break(subject)},
      {"long_driving", tell_long_driving(subject)},
      {"traffic", tell_traffic(subject)},
      {"bad_days", tell_bad_days(subject)},
      {"headroom", tell_headroom(subject)},
      {std::string(kRiskiestRouteTopic), tell_riskiest_route(subject)},
      {std::string(kLimitNeededTopic), tell_limit_needed(subject)},
      {"binding_window", tell_binding_window(subject)},
      {"levers", tell_best_lever(subject)},
      {"price_of_reliability", tell_price_of_reliability(subject)},
  };
  std::erase_if(sentences, [](const Sentence& sentence) { return sentence.text.empty(); });
  return {verdict, standing_of(subject.result, subject.plan, verdict), std::move(sentences),
          answer_of(subject, verdict), actions_for(subject)};
}

}  // namespace

void conclude(Result& result) {
  std::vector<routing::ColumnUse> columns;
  for (const PlanFigures& plan : result.plans)
    columns.insert(columns.end(), plan.plan.columns.begin(), plan.plan.columns.end());
  result.assumptions = assumptions_of(result.problem, result.model, columns);
  if (result.progress) {
    result.plans.front().conclusion = conclusion_of_progress(result);
    return;
  }
  std::size_t rank = 0;
  for (PlanFigures* plan : every_plan(result)) {
    ++rank;
    plan->conclusion = conclusion_on(
        {result, *plan, rank <= result.plans.size() ? std::optional(rank) : std::nullopt});
  }
}

bool is_solved(const Result& result) { return result.settings.contains("algorithm"); }

bool is_frontier(const Result& result) {
  const auto setting = result.settings.find("frontier");
  return setting != result.settings.end() && std::get<bool>(setting->second);
}

bool needs_longer_limit(const RouteFigures& route, const PlanFigures& plan, const Target& target) {
  const Target& aim = aim_of(target);
  return !(plan.planned_on_time && plan.meets_target) &&
         !reliability_of(plan).meets({aim.reliability, aim.route_reliability}) &&
         route.limit_needed > route.with_mean_times.limit;
}

}  // namespace routesim::models
