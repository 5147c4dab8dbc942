#include "advice/effects.hpp"

#include <algorithm>

#include <tbb/parallel_for.h>

#include "models/exact/late_routes.hpp"
#include "models/simulation/route_program.hpp"

namespace routesim::models {

EffectMeter::EffectMeter(const StochasticProblem& stochastic, const routing::Plan& plan,
                         std::uint64_t seed, std::uint64_t days)
    : stochastic_(stochastic), plan_(plan) {
  constexpr std::uint64_t kMostDays = 65'536;
  constexpr std::uint64_t kMostRouteDays = 16'000'000;
  const auto needs_sampling = [&](const routing::Route& route) {
    return is_sampled(stochastic.day, routing::course_of(stochastic.problem, route));
  };
  if (stochastic.model.is_fixed() || std::ranges::none_of(plan.routes, needs_sampling)) {
    score_ = PlanEvaluator(stochastic)(plan);
    return;
  }
  days_ = reported_days(
      stochastic.day, seed,
      std::min({days, kMostDays,
                std::max<std::uint64_t>(sim::kBlockDays, kMostRouteDays / plan.routes.size())}));
  routes_.resize(plan.routes.size());
  tbb::parallel_for(std::size_t{0}, routes_.size(),
                    [&](std::size_t route) { routes_[route] = simulate(stochastic, route); });
  whole_ = empty_rows();
  for (const Rows& route : routes_) whole_.add(route, 1);
}

void EffectMeter::Rows::add(const Rows& other, float sign) {
  for (const auto row : {&Rows::late_routes, &Rows::late_drops, &Rows::cost})
    sim::add_scaled(other.*row, sign, this->*row);
  base_cost += sign * other.base_cost;
}

EffectMeter::Rows EffectMeter::empty_rows() const {
  const std::vector<float> zeros(sim::padded(days_.count));
  return {zeros, zeros, zeros};
}

EffectMeter::Rows EffectMeter::simulate(const StochasticProblem& stochastic,
                                        std::size_t route) const {
  constexpr std::size_t kTileDays = 1024;
  Sources sources(detail::tables_of(stochastic.model));
  const RouteProgram program(stochastic.day,
                             routing::course_of(stochastic.problem, plan_.routes[route]),
                             plan_.routes[route], sources, RouteProgram::Walk::kAlways);
  Draws draws(sources, Draws::Keep::kShared, kTileDays);
  RouteScratch scratch(kTileDays);
  Rows all = empty_rows();
  all.base_cost = program.base_cost();
  RouteTally unused;
  for (std::uint64_t first = 0; first < days_.count; first += kTileDays) {
    const std::size_t count = std::min<std::uint64_t>(kTileDays, days_.count - first);
    const auto tile_of = [&](std::vector<float>& row) {
      return std::span(row).subspan(first, sim::padded(count));
    };
    if (first % sim::kBlockDays == 0) draws.start_block(days_, first / sim::kBlockDays);
    draws.next_tile(count);
    const RouteRows rows = program.run(draws, scratch, count);
    score_route(program.rule(), rows, count, unused, tile_of(all.cost), tile_of(all.late_routes));
    rows.add_late_drops_to(tile_of(all.late_drops));
  }
  return all;
}

Effect EffectMeter::operator()(const StochasticProblem& changed,
                               std::span<const std::size_t> routes) const {
  if (routes.empty()) return {};
  return days_.count == 0 ? exactly(changed, routes) : paired(changed, routes);
}

Effect EffectMeter::exactly(const StochasticProblem& changed,
                            std::span<const std::size_t> routes) const {
  std::vector<RouteScore> scores = score_.routes;
  tbb::parallel_for(std::size_t{0}, routes.size(), [&](std::size_t i) {
    scores[routes[i]] = exact_route(changed, plan_.routes[routes[i]]);
  });
  double late_drops = 0;
  double cost = 0;
  for (const std::size_t route : routes) {
    late_drops += scores[route].late_customers - score_.routes[route].late_customers;
    cost += scores[route].cost - score_.routes[route].cost;
  }
  return {sim::Estimate::exactly(chance_of_all(changed.day, scores).on_time.value -
                                 score_.on_time.value),
          sim::Estimate::exactly(late_drops), sim::Estimate::exactly(cost)};
}

Effect EffectMeter::paired(const StochasticProblem& changed,
                           std::span<const std::size_t> routes) const {
  Rows change = simulate(changed, routes.front());
  for (const std::size_t route : routes.subspan(1)) change.add(simulate(changed, route), 1);
  for (const std::size_t route : routes) change.add(routes_[route], -1);

  std::uint64_t saved = 0;
  std::uint64_t lost = 0;
  sim::Moments late_drops;
  sim::Moments cost;
  const double usual = change.cost.front();
  for (std::uint64_t day = 0; day < days_.count; ++day) {
    const bool was_late = whole_.late_routes[day] > 0;
    const bool is_late = whole_.late_routes[day] + change.late_routes[day] > 0;
    saved += was_late && !is_late ? 1 : 0;
    lost += is_late && !was_late ? 1 : 0;
    late_drops += {change.late_drops[day], change.late_drops[day] * change.late_drops[day]};
    cost += {change.cost[day] - usual, (change.cost[day] - usual) * (change.cost[day] - usual)};
  }
  const Evidence evidence(stochastic_.day, days_.count);
  return {evidence.paired_difference(saved, lost), evidence.mean(late_drops, 0),
          evidence.mean(cost, change.base_cost + usual)};
}

}  // namespace routesim::models
