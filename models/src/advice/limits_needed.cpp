#include "advice/limits_needed.hpp"

#include <algorithm>
#include <cmath>

#include <tbb/parallel_for_each.h>

#include "models/exact/late_routes.hpp"
#include "models/exact/plan_evaluator.hpp"
#include "models/uncertainty/clock_moments.hpp"
#include "routing/course/one_day.hpp"
#include "routing/problem/limits.hpp"
#include "sim/convolution/convolution.hpp"
#include "sim/distributions/special_functions.hpp"
#include "sim/distributions/turning_point.hpp"

namespace routesim::models {
namespace {

using routing::kUnlimited;

/// Advice spends this share of the risk allowed, so that the method's own error cannot undo it.
constexpr double kSpent = 0.999;

double margin_of(RouteScore score, double goal) {
  const double doubt = score.doubt;
  return PlanScore{.routes = {std::move(score)}, .doubt = doubt}.margin({0, goal});
}

/// The least number of six digits that will do, so that a step at 85 is given as 85.
double tidied(double limit, const std::function<bool(double)>& will_do) {
  if (limit <= 0) return 0;
  const double per_unit = std::pow(10, 5 - std::floor(std::log10(limit)));
  const double units = std::ceil(limit * per_unit);
  return will_do((units - 1) / per_unit) ? (units - 1) / per_unit : units / per_unit;
}

/// Such a route is judged on another grid, and where densities jump the two can disagree.
double confirmed(const DayModel& model, const routing::Course& course, double limit, double goal) {
  const auto is_smooth = [&](const routing::Step& step) {
    const sim::Distribution service = model.service(step);
    return service.is_fixed() || sim::is_smooth(service);
  };
  if (!is_one_sum(model, course) || std::ranges::all_of(course.steps, is_smooth)) return limit;
  double step = 1e-5 * limit + 1e-12;
  while (margin_of(summed(model, course, limit), goal) < 0) limit += std::exchange(step, 2 * step);
  return limit;
}

/// There is none where missed windows alone lose the goal.
std::optional<double> limit_for(const StochasticProblem& stochastic, const routing::Route& route,
                                double goal, std::optional<ExactRoute>& exact) {
  const routing::Course course = routing::course_of(stochastic.problem, route);
  const routing::Schedule day = routing::schedule_of(course, route);
  if (!day.drivable || goal <= 0) return std::nullopt;
  double spread = deviation_of(course, stochastic.day.spreads());
  const double usual = day.duration + stochastic.day.mean_delays(course).in_all;
  if (spread == 0 && usual == day.duration) {
    return std::ranges::any_of(day.visits, &routing::Visit::late) ||
                   std::ranges::any_of(day.pauses, &routing::Pause::late) ||
                   routing::exceeds(day.travel, course.vehicle().max_travel_time)
               ? std::nullopt
               : std::optional(day.duration);
  }
  spread = std::max(spread, usual - day.duration);
  const double aim = 1 - kSpent * (1 - goal);
  const double deviations = sim::normal_tail_quantile(1 - aim);
  if (!exact)
    exact.emplace(stochastic, route, course, day.duration + (2 + 2 * std::abs(deviations)) * spread,
                  Effort::kSurvey);
  const auto margin = [&](double limit) { return margin_of(exact->lateness(limit), aim); };
  if (margin(kUnlimited) < 0) return std::nullopt;
  while (margin(exact->reach()) < 0) {
    if (exact->reach() > 1e6 * (day.duration + spread)) return std::nullopt;
    exact.emplace(stochastic, route, course, 3 * exact->reach() - 2 * day.duration,
                  Effort::kSurvey);
  }
  const double guess = std::clamp(day.duration + deviations * spread, 0.0, exact->reach());
  const double limit =
      sim::turning_point(margin, {guess, spread / 2, 0, exact->reach(), 5e-7 * day.duration})
          .value_or(0);
  return confirmed(stochastic.day, course,
                   tidied(limit, [&](double other) { return margin(other) >= 0; }), goal);
}

}  // namespace

void LimitFinder::find_limits(const routing::Plan& plan, double goal) {
  std::vector<std::pair<const routing::Route, Known>*> stale;
  for (const routing::Route& route : plan.routes) {
    auto& entry = *known_.try_emplace(route).first;
    if (std::exchange(entry.second.goal, goal) != goal) stale.push_back(&entry);
  }
  tbb::parallel_for_each(stale, [&](auto* entry) {
    if (!deadline_.has_passed())
      entry->second.limit = limit_for(stochastic_, entry->first, goal, entry->second.exact);
  });
}

// Routes that share a day's factor tend to be late on the same days, so each may take more risk.
double LimitFinder::goal_for(const routing::Plan& plan) {
  const auto routes = static_cast<double>(std::max<std::size_t>(1, plan.routes.size()));
  const double independent = std::pow(target_.reliability, 1 / routes);
  if (!stochastic_.day.ties_routes() || routes == 1 || target_.reliability == 0 ||
      independent <= target_.route_reliability)
    return std::max(independent, target_.route_reliability);

  const auto goal_at = [&](double log_ratio) { return std::pow(independent, std::exp(log_ratio)); };
  const auto margin = [&](double log_ratio) {
    const double goal = goal_at(log_ratio);
    find_limits(plan, goal);
    if (deadline_.has_passed()) return 0.0;
    PlanScore score;
    for (const routing::Route& route : plan.routes) {
      Known& known = known_[route];
      score.routes.push_back(known.limit && known.exact
                                 ? known.exact->lateness(*known.limit)
                                 : RouteScore{Probability(known.limit ? 0 : 1 - goal)});
    }
    const PlanChance chance = chance_of_all(stochastic_.day, score.routes);
    score.on_time = chance.on_time;
    score.doubt = chance.doubt;
    return score.margin({1 - kSpent * (1 - target_.reliability)});
  };
  const double most = std::log(routes);
  std::optional<double> found = sim::turning_point(margin, {0, -0.3, 0, most, 2e-3});
  if (!found) found = margin(0) >= 0 ? most : 0;
  return std::max(goal_at(*found), target_.route_reliability);
}

bool LimitFinder::advise(PlanFigures& figures) {
  constexpr std::size_t kMostKnown = 1000;
  if (known_.size() > kMostKnown) known_.clear();
  const double goal = goal_for(figures.plan);
  find_limits(figures.plan, goal);
  if (deadline_.has_passed()) return false;
  figures.route_goal = goal;
  for (std::size_t i = 0; i < figures.routes.size(); ++i)
    figures.routes[i].limit_needed = known_[figures.plan.routes[i]].limit;
  return true;
}

}  // namespace routesim::models
