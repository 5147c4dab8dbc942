#include "models/evaluation/conclusion.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "models/evaluation/chance_wording.hpp"
#include "support/quantities.hpp"
#include "support/wording.hpp"

namespace routesim::models {
namespace {

/// Headroom factors are simulated, and no nearer than this to the truth.
constexpr double kLeastRoom = 0.01;

/// The plan that a conclusion is about.
struct Subject {
  const Result& result;
  const PlanFigures& plan;
  std::optional<std::size_t> rank;  ///< from 1; the mean-times plan has none
};

Verdict verdict_on(const PlanFigures& plan, const Target& target) {
  if (!plan.violations.empty()) return Verdict::kBreaksConstraint;
  if (!target.is_set()) return Verdict::kNoTarget;
  if (plan.meets_target) return Verdict::kMet;
  const bool is_close = !plan.exact && plan.on_time.probability >= target.reliability &&
                        target.route_reliability == 0 && target.stop_reliability == 0;
  return is_close ? Verdict::kUndecided : Verdict::kMissed;
}

bool serves_nobody(const PlanFigures& plan) {
  return plan.routes.empty() && !plan.violations.empty();
}

std::string standing_of(const Subject& subject, Verdict verdict) {
  const auto& [result, plan, rank] = subject;
  std::vector<std::string> words;
  if (verdict == Verdict::kBreaksConstraint) {
    words.push_back(counted(plan.violations.size(), "violation"));
  } else if (is_frontier(result)) {
    if (rank == 1U && plan.meets_target) words.emplace_back("the plan for the target");
  } else if (verdict == Verdict::kMissed) {
    words.emplace_back("misses the target");
  } else if (verdict == Verdict::kUndecided) {
    words.emplace_back("not shown to meet the target");
  }
  if (!plan.tied_with.empty())
    words.push_back(fmt::format("tied with {}", fmt::join(plan.tied_with, ",")));
  if (!plan.beaten_by.empty())
    words.push_back(fmt::format("dearer and less reliable than {}", plan.beaten_by.front()));
  return fmt::format("{}", fmt::join(words, "; "));
}

std::string days_on_time(const PlanFigures& plan, const ServiceModel& model) {
  if (model.is_fixed()) return percent(chance_of(plan)) + " of days";
  return plan.exact ? percent(plan.exact->on_time, kExactDecimals) + " of days (exact)"
                    : simulated_percent(plan.on_time) + " of simulated days";
}

std::string tell_figures(const Subject& subject) {
  const auto& [result, plan, rank] = subject;
  if (serves_nobody(plan)) return "";
  return fmt::format("{} has every route on time on {}, at {} cost of {}.",
                     rank ? fmt::format("Plan {}", *rank) : "The mean-times plan",
                     days_on_time(plan, result.model),
                     result.model.is_fixed() ? "a" : "an expected", amount(plan.cost.mean));
}

std::string tell_verdict(const Subject& subject, Verdict verdict) {
  const std::string target = words_for(subject.result.target);
  switch (verdict) {
    case Verdict::kNoTarget:
      break;
    case Verdict::kMet:
      return fmt::format("The target of {} is met.", target);
    case Verdict::kMissed:
      return fmt::format("The target of {} is NOT met.", target);
    case Verdict::kUndecided:
      return fmt::format("The target of {} is NOT shown to be met by this many days.", target);
    case Verdict::kBreaksConstraint:
      return serves_nobody(subject.plan) ? "No customer is served." : "But it breaks a constraint.";
  }
  return "";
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
  return fmt::format("The customer reached in time least often is {}, on {} of days.",
                     quoted(result.problem.stops()[weakest->stop].id),
                     simulated_percent(weakest->on_time));
}

std::string tell_bad_days(const Subject& subject) {
  const PlanFigures& plan = subject.plan;
  if (!plan.cost_spread || plan.cost_spread->std_dev == 0) return "";
  const std::string late =
      subject.result.problem.has_windows()
          ? fmt::format(" {:.2f} customers a day are reached late.", plan.late_customers.mean)
          : "";
  return fmt::format("On the dearest 5% of days it costs {} on average.{}",
                     amount(plan.cost_spread->worst_5_percent_mean), late);
}

std::string tell_headroom(const Subject& subject) {
  if (!subject.plan.headroom) return "";
  const auto& [target, mean_scale, cv_scale] = *subject.plan.headroom;
  if (!mean_scale && !cv_scale) return "";
  if (mean_scale && std::abs(*mean_scale - 1) < kLeastRoom) {
    return fmt::format("It stands right at {}, with no room for service times to grow.",
                       words_for(target));
  }
  const bool has_room = (mean_scale ? *mean_scale : *cv_scale) >= 1;
  const auto change = [](double factor) {
    return fmt::format("{} by {:.0f}%", factor >= 1 ? "grew" : "fell", 100 * std::abs(factor - 1));
  };
  std::string ways = mean_scale ? "every service time " + change(*mean_scale)
                                : "the CV of service times " + change(*cv_scale);
  if (mean_scale && cv_scale) ways += ", or if only their CV " + change(*cv_scale);
  return fmt::format(
      "It would {} {} if {}.{}", has_room ? "just keep" : "reach", words_for(target), ways,
      cv_scale || has_room ? "" : " No fall in their CV alone was found to be enough.");
}

std::string tell_riskiest_route(const Subject& subject) {
  const auto& [result, plan, rank] = subject;
  if (plan.routes.size() < 2 || chance_of(plan) == 1) return "";
  const auto route = std::ranges::max_element(plan.routes, {}, &RouteFigures::risk_share);
  if (route->risk_share == 0) return "";
  const auto unit = result.problem.data().time_unit;
  const std::string remedy =
      needs_longer_limit(*route, plan, result.target)
          ? fmt::format("; it needs a limit of {}, not {}", clock(*route->limit_needed, unit),
                        clock(route->with_mean_times.limit, unit))
          : "";
  return fmt::format("Route {} carries the most risk, {} of it{}.", route - plan.routes.begin() + 1,
                     percent(route->risk_share, 0), remedy);
}

std::string tell_limit_needed(const Subject& subject) {
  const Target& target = subject.result.target;
  const auto needs_more = [&](const RouteFigures& route) {
    return needs_longer_limit(route, subject.plan, target);
  };
  if (std::ranges::none_of(subject.plan.routes, needs_more)) return "";
  return fmt::format(
      "At the limit needed a route is on time on {} of days; if all were, the plan would reach {}.",
      percent(subject.plan.route_goal), words_for(target.is_set() ? target : kUsualTarget));
}

std::string tell_price_of_reliability(const Subject& subject) {
  const auto& [result, plan, rank] = subject;
  if (!result.mean_time_plan || !rank) return "";
  const PlanFigures& naive = *result.mean_time_plan;
  double on_paper = 0;
  for (const RouteFigures& route : naive.routes) on_paper += route.with_mean_times.cost;
  const bool runs_over = naive.overtime.mean > 0 && naive.cost.low > 1.001 * on_paper;
  std::string text = fmt::format(
      "For comparison, a short search with mean times gave a plan of {} that is on time on {} of "
      "days, at an expected cost of {}{}.",
      counted(naive.routes.size(), "route"), percent(chance_of(naive), 1), amount(naive.cost.mean),
      runs_over ? fmt::format(" ({} on paper)", amount(on_paper, naive.cost.mean)) : "");
  if (!plan.meets_target) return text;
  const double extra = plan.versus_first.cost.mean - naive.versus_first.cost.mean;
  if (extra <= 0) return fmt::format("{} That is no cheaper than plan {}.", text, *rank);
  return fmt::format("{} Reliability thus costs {}, or {}.", text, amount(extra, naive.cost.mean),
                     about_percent(extra / naive.cost.mean));
}

Conclusion conclusion_on(const Subject& subject) {
  const Verdict verdict = verdict_on(subject.plan, subject.result.target);
  std::vector<Sentence> sentences = {
      {"figures", tell_figures(subject)},
      {"verdict", tell_verdict(subject, verdict)},
      {"weakest_stop", tell_weakest_stop(subject)},
      {"bad_days", tell_bad_days(subject)},
      {"headroom", tell_headroom(subject)},
      {std::string(kRiskiestRouteTopic), tell_riskiest_route(subject)},
      {std::string(kLimitNeededTopic), tell_limit_needed(subject)},
      {"price_of_reliability", tell_price_of_reliability(subject)},
  };
  std::erase_if(sentences, [](const Sentence& sentence) { return sentence.text.empty(); });
  return {verdict, standing_of(subject, verdict), std::move(sentences)};
}

}  // namespace

void conclude(Result& result) {
  std::size_t rank = 0;
  for (PlanFigures& plan : result.plans) plan.conclusion = conclusion_on({result, plan, ++rank});
  if (auto& plan = result.mean_time_plan)
    plan->conclusion = conclusion_on({result, *plan, std::nullopt});
}

bool is_frontier(const Result& result) {
  const auto setting = result.settings.find("frontier");
  return setting != result.settings.end() && std::get<bool>(setting->second);
}

bool needs_longer_limit(const RouteFigures& route, const PlanFigures& plan, const Target& target) {
  const bool falls_short =
      target.is_set() ? !plan.meets_target : plan.on_time.high < kUsualTarget.reliability;
  return falls_short && route.limit_needed > route.with_mean_times.limit;
}

}  // namespace routesim::models
