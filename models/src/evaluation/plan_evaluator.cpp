#include "models/evaluation/plan_evaluator.hpp"

#include <algorithm>
#include <cmath>

namespace routesim::models {

Reliability PlanScore::reliability() const {
  Reliability chances{.plan = on_time};
  for (const RouteScore& route : routes)
    chances.add_route(route.late.complement(), route.weakest_stop_late.complement());
  return chances;
}

Hazard PlanScore::hazard() const {
  Hazard total;
  for (const RouteScore& route : routes) total += hazard_of(route.late);
  return total;
}

double PlanScore::dependence() const {
  const bool can_tell = on_time.value > 1e-6 && on_time.value < 1 - 1e-9;
  return can_tell ? hazard() / Hazard(-std::log(on_time.value)) : 1;
}

double PlanScore::shortfall(const Target& target) const {
  if (meets(target)) return 0;
  // With only a target for each stop, it is the weakest stop that has to improve.
  if (target.reliability == 0 && target.route_reliability == 0)
    return hazard_of(reliability().weakest_stop.complement()).value;
  // A product that underflows still has to order the plans that fall short.
  return on_time.value > 0 ? -std::log(on_time.value) : 1000 + hazard().value;
}

PlanEvaluator::PlanEvaluator(const StochasticProblem& stochastic, Days days, KeepGoing keep_going)
    : stochastic_(stochastic),
      days_(days),
      keep_going_(std::move(keep_going)),
      is_exact_(!obstacle_to_exact(stochastic)) {}

std::vector<PlanScore> PlanEvaluator::operator()(std::span<const routing::Plan> plans) {
  return is_exact_ ? convolve(plans) : simulate(plans);
}

std::vector<PlanScore> PlanEvaluator::convolve(std::span<const routing::Plan> plans) {
  constexpr std::size_t kMostKnown = 200'000;
  if (known_.size() > kMostKnown) known_.clear();
  std::vector<routing::Route> unknown;
  for (const routing::Plan& plan : plans) {
    for (const routing::Route& route : plan.routes) {
      if (known_.try_emplace(route).second) unknown.push_back(route);
    }
  }
  const std::vector<RouteScore> figures = exact_routes(stochastic_, unknown);
  for (std::size_t i = 0; i < unknown.size(); ++i) known_[unknown[i]] = figures[i];

  std::vector<PlanScore> scores;
  for (const routing::Plan& plan : plans) {
    PlanScore& score = scores.emplace_back();
    for (const routing::Route& route : plan.routes) {
      const RouteScore& exact = score.routes.emplace_back(known_[route]);
      score.cost += exact.cost;
      score.on_time *= exact.late.complement();
    }
  }
  return scores;
}

std::vector<PlanScore> PlanEvaluator::simulate(std::span<const routing::Plan> plans) const {
  // Stricter than the 95% intervals, because the search tries many plans on these same days.
  constexpr double kDoubt = 2e-4;
  const Simulation simulation(stochastic_, plans, days_, Detail::kScores, keep_going_);
  const auto at_least = [&](std::uint64_t days_on_time) {
    return Probability(sim::lower_bound(days_on_time, days_.count, kDoubt));
  };
  std::vector<PlanScore> scores;
  for (std::size_t plan = 0; plan < plans.size(); ++plan) {
    PlanScore score{simulation.cost(plan).mean, at_least(simulation.days_on_time(plan))};
    for (std::size_t route = 0; route < plans[plan].routes.size(); ++route) {
      RouteScore& own = score.routes.emplace_back(
          RouteScore{.late = at_least(simulation.days_on_time(plan, route)).complement(),
                     .overtime = simulation.mean_overtime(plan, route),
                     .cost = simulation.mean_cost(plan, route)});
      if (const auto weakest = simulation.weakest_stop(plan, route)) {
        own.weakest_stop_late = at_least(weakest->days_on_time).complement();
        own.weakest_stop = weakest->position;
      }
    }
    scores.push_back(std::move(score));
  }
  return scores;
}

double PlanEvaluator::effort(const routing::Plan& plan) const {
  constexpr double kStepsPerConvolvedStop = 8;
  double stops = 0;
  for (const routing::Route& route : plan.routes) {
    if (!known_.contains(route)) stops += static_cast<double>(route.stops.size());
  }
  if (stochastic_.model.is_fixed()) return stops / 10;
  const double terms = stochastic_.model.variation().travel_cv > 0 ? 2 * stops : stops;
  return terms *
         (is_exact_ ? kStepsPerConvolvedStop : static_cast<double>(days_.count) / kDrawsPerStep);
}

}  // namespace routesim::models
