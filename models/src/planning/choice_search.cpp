#include "planning/choice_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/advice/choices.hpp"
#include "planning/improver.hpp"
#include "planning/tuning.hpp"
#include "routing/course/obstacles.hpp"
#include "routing/search/recombination/alternatives.hpp"

namespace routesim::models {
namespace {

routing::Plan without_the_idlest(const Candidate& best) {
  routing::Plan plan = best.plan;
  const auto idlest = std::ranges::min_element(best.score.routes, {}, &RouteScore::duration);
  plan.routes.erase(plan.routes.begin() + (idlest - best.score.routes.begin()));
  return plan;
}

/// With only the vehicles that the plan uses.
routing::ProblemData with_fleet_of(const routing::Plan& plan, routing::ProblemData data) {
  for (routing::VehicleType& type : data.fleet) type.count = 0;
  for (const routing::Route& route : plan.routes) ++data.fleet[route.vehicle_type].count;
  return data;
}

/// Gives the smallest vehicle's route to the largest that is spare, by limit and then by capacity.
/// False if none is larger.
bool enlarge_a_vehicle(const routing::Problem& problem, routing::Plan& plan) {
  const auto size = [&](std::size_t type) {
    return std::pair(problem.fleet()[type].limit(), problem.fleet()[type].capacity);
  };
  routing::Route& route = *std::ranges::min_element(
      plan.routes, {}, [&](const routing::Route& one) { return size(one.vehicle_type); });
  std::size_t largest = route.vehicle_type;
  for (std::size_t type = 0; type < problem.fleet().size(); ++type) {
    const auto used = std::ranges::count(plan.routes, type, &routing::Route::vehicle_type);
    if (std::cmp_less(used, problem.fleet()[type].count) && size(type) > size(largest))
      largest = type;
  }
  if (largest == route.vehicle_type) return false;
  route = {.vehicle_type = largest, .stops = route.stops};
  return true;
}

}  // namespace

std::optional<Candidate> ChoiceSearch::fewer_vehicles(
    const std::vector<routing::StopIndex>& customers, Budget budget) {
  const routing::Problem& problem = stochastic_.problem;
  if (best().plan.routes.size() < 2) return std::nullopt;
  std::vector<std::pair<routing::Problem, routing::Plan>> fleets;
  routing::Plan start = without_the_idlest(best());
  for (int enlarged = 0; enlarged <= tuning::kMostEnlarged && fleets.size() < 2; ++enlarged) {
    if (enlarged > 0 && !enlarge_a_vehicle(problem, start)) break;
    routing::Problem smaller(with_fleet_of(start, problem.data()));
    if (routing::find_obstacles(smaller).servable == customers)
      fleets.emplace_back(std::move(smaller), start);
  }

  std::optional<Candidate> found;
  SolveOptions options = options_;
  options.top = 1;
  for (std::size_t i = 0; i < fleets.size() && !budget.is_spent(); ++i) {
    options.initial = fleets[i].second;
    Budget share = budget.slice(1.0 / static_cast<double>(fleets.size() - i));
    const std::optional<Findings> findings =
        attempt({fleets[i].first, stochastic_.model}, options, {Aim::kGlance, customers}, share);
    if (findings && (!found || findings->ranked.front().score.standing(options.target) <
                                   found->score.standing(options.target)))
      found = findings->ranked.front();
  }
  if (found) planning_.archive.add(*found);
  return found;
}

void ChoiceSearch::other_designs(const std::vector<routing::SearchRoute>& start, Budget budget) {
  Archive own(tuning::kDesignsKept);
  improve({planning_.network, planning_.engines, planning_.evaluator, own}, options_.target, start,
          tuning::kDesignHeat, budget);
  for (Candidate& candidate : own.ranked(options_.target, tuning::kDesignsKept)) {
    planning_.archive.add(candidate);
    if (candidate.score.meets(options_.target) &&
        candidate.score.cost <= tuning::kMostCostForADesign * best().score.cost)
      planning_.archive.keep(std::move(candidate));
  }
}

void ChoiceSearch::safer_plans(Budget budget) {
  // Shares of the first plan's risk: the least that was in reach, and the most that was not.
  double reached = 1;
  double missed = 0;
  const bool by_drops = is_about_drops(options_.target) && best().score.late_drops() > 0;
  const double risk =
      1 - (by_drops ? best().score.reliability().share : best().score.on_time).value;
  if (by_drops ? !has_clearly_fewer(0, best().score.late_drops()) : !is_clearly_safer(1, 1 - risk))
    return;
  const auto with_risk_times = [&](double share) {
    Target target = options_.target;
    (by_drops ? target.on_time_share : target.reliability) = 1 - share * risk;
    return target;
  };
  for (int round = 0; round < tuning::kSaferRounds && !budget.is_spent(); ++round) {
    const double share = missed > 0 ? std::sqrt(reached * missed) : tuning::kSaferStep * reached;
    const Target target = with_risk_times(share);
    Engines engines(stochastic_, planning_.network, target, options_.departure);
    Budget part = budget.slice(1.0 / (tuning::kSaferRounds - round));
    const Candidate* nearest = planning_.archive.best(with_risk_times(reached));
    improve({planning_.network, engines, planning_.evaluator, planning_.archive}, target,
            planning_.network.routes_of(nearest->plan), tuning::kSaferHeat, part);
    const PlanScore& score = planning_.archive.best(target)->score;
    (score.meets(target) && score.cost <= kMostCostForSafety * best().score.cost ? reached
                                                                                 : missed) = share;
  }
}

void ChoiceSearch::step_to_safety(double steps) {
  if (!planning_.evaluator.has_time()) return;
  const Candidate start =
      is_about_drops(options_.target) && best().score.late_drops() > 0
          ? *planning_.archive.with_fewest_late_drops(options_.target, kMostCostForSafety)
          : *planning_.archive.safest(options_.target, kMostCostForSafety);
  const double most_cost = kMostCostForSafety * best().score.cost;
  const auto way = routing::safer_steps(
      planning_.network, planning_.engines.with_risk(), planning_.network.routes_of(start.plan),
      tuning::kShareOfSpareCost * (most_cost - start.score.cost),
      tuning::kLeastVisitsForSafety + tuning::kRunnersUpVisitsPerStep * steps);
  // The prices were guesses, so the last steps may prove too dear.
  for (std::size_t back = 1; back <= std::min<std::size_t>(way.size(), 3); ++back) {
    if (!planning_.engines.keeps_hard_rules(way[way.size() - back])) continue;
    routing::Plan plan = planning_.engines.plan_of(way[way.size() - back]);
    if (!planning_.evaluator.has_time_for(plan)) return;
    const PlanScore score = planning_.evaluator(plan);
    planning_.archive.add({std::move(plan), score});
    if (score.cost <= most_cost) return;
  }
}

void ChoiceSearch::improve(const Planning& planning, const Target& target,
                           const std::vector<routing::SearchRoute>& start, double heat,
                           Budget& budget) {
  if (budget.is_spent()) return;
  TargetFeedback feedback(planning, target, budget, start);
  Improver(planning.network, planning.engines.with_risk(), feedback, budget,
           {start, random_.seed(), heat})
      .run();
}

}  // namespace routesim::models
