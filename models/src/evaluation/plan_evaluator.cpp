#include "models/evaluation/plan_evaluator.hpp"

#include <algorithm>
#include <cmath>

namespace routesim::models {

double hazard(double chance_late) { return -std::log1p(-std::min(chance_late, 1 - 1e-15)); }

double PlanScore::shortfall(const Target& target) const {
  // A product that underflows still has to order the plans that fall short.
  double total = 0;
  bool is_met = on_time >= target.reliability;
  for (const RouteScore& route : routes) {
    total += hazard(route.risk);
    is_met = is_met && 1 - route.risk >= target.route_reliability;
  }
  if (is_met) return 0;
  return on_time > 0 ? -std::log(on_time) : 1000 + total;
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

  std::vector<PlanScore> verdicts;
  for (const routing::Plan& plan : plans) {
    PlanScore& verdict = verdicts.emplace_back();
    for (const routing::Route& route : plan.routes) {
      const RouteScore& exact = verdict.routes.emplace_back(known_[route]);
      verdict.cost += exact.cost;
      verdict.on_time *= 1 - exact.risk;
    }
  }
  return verdicts;
}

std::vector<PlanScore> PlanEvaluator::simulate(std::span<const routing::Plan> plans) const {
  // Stricter than the 95% intervals, because the search tries many plans on these same days.
  constexpr double kDoubt = 2e-4;
  const Simulation simulation(stochastic_, plans, days_, Detail::kScores, keep_going_);
  std::vector<PlanScore> verdicts;
  for (std::size_t plan = 0; plan < plans.size(); ++plan) {
    PlanScore verdict{simulation.cost(plan).mean,
                      sim::lower_bound(simulation.days_on_time(plan), days_.count, kDoubt)};
    for (std::size_t route = 0; route < plans[plan].routes.size(); ++route) {
      verdict.routes.push_back(
          {.risk = 1 - sim::lower_bound(simulation.days_on_time(plan, route), days_.count, kDoubt),
           .overtime = simulation.mean_overtime(plan, route)});
    }
    verdicts.push_back(std::move(verdict));
  }
  return verdicts;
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
