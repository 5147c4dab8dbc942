#include "planning/splitting.hpp"

#include <algorithm>
#include <numeric>

namespace routesim::models {
namespace {

using routing::SearchRoute;

/// Enough of the riskiest routes are halved to meet the target if each loses half its hazard.
std::vector<SearchRoute> with_halves(const Planning& planning, const Candidate& plan,
                                     const Target& target) {
  std::vector<SearchRoute> routes = planning.network.routes_of(plan.plan);
  std::vector<int> free = planning.network.free_vehicles(routes);
  RiskBudget budget = planning.engines.first_budget();
  budget.learn(plan.score);
  const auto risk_of = [&](const RouteScore& route) {
    return budget.blend().of(hazard_of(route.late), route.late_customers);
  };
  std::vector<std::size_t> by_risk(plan.plan.routes.size());
  std::iota(by_risk.begin(), by_risk.end(), 0);
  std::ranges::stable_sort(by_risk, std::greater(),
                           [&](std::size_t i) { return risk_of(plan.score.routes[i]); });
  const Target own{0, target.route_reliability, target.stop_reliability};
  Hazard excess =
      budget.blend().of(plan.score.hazard(), plan.score.late_drops()) - budget.allowance();
  for (const std::size_t i : by_risk) {
    const RouteScore& score = plan.score.routes[i];
    const SearchRoute& whole = routes[i];
    if (whole.nodes.size() < 2 || (excess <= Hazard() && PlanScore{.routes = {score}}.meets(own)))
      continue;
    if (free[whole.type] <= 0) continue;
    const auto middle = whole.nodes.begin() + std::ssize(whole.nodes) / 2;
    std::vector<SearchRoute> halves = {{whole.type, {whole.nodes.begin(), middle}},
                                       {whole.type, {middle, whole.nodes.end()}}};
    for (SearchRoute& half : halves) routing::tidy_reloads(half.nodes);
    if (!planning.engines.keeps_hard_rules(halves)) continue;
    --free[whole.type];
    routes[i] = std::move(halves[0]);
    routes.push_back(std::move(halves[1]));
    excess = excess - risk_of(score) * 0.5;
  }
  return routes;
}

}  // namespace

void split_riskiest_routes(const Planning& planning, const Target& target) {
  constexpr int kMostHalvings = 4;
  const Candidate* best = planning.archive.best(target);
  if (best == nullptr || best->score.meets(target)) return;
  Candidate current = *best;
  for (int round = 0; round < kMostHalvings; ++round) {
    const std::vector<SearchRoute> routes = with_halves(planning, current, target);
    const std::size_t before = current.plan.routes.size();
    current.plan = planning.engines.plan_of(routes);
    if (current.plan.routes.size() == before) return;
    current.score = planning.evaluator(current.plan);
    if (current.score.meets(target)) return planning.archive.add(std::move(current));
  }
}

}  // namespace routesim::models
