#include "planning/finishing.hpp"

#include <algorithm>

#include "models/advice/choices.hpp"
#include "models/timetable/departures.hpp"

namespace routesim::models {

void give_best_departures(const StochasticProblem& stochastic, const Target& target,
                          PlanEvaluator& evaluator, Findings& findings, bool all) {
  constexpr double kHair = 1.001;
  const auto refine = [&](Candidate& candidate, const Target& aim, double most_cost_ratio) {
    routing::Plan plan = with_best_departures(stochastic, candidate.plan, aim, evaluator);
    PlanScore score = evaluator(plan);
    if (score.standing(aim) <=
        std::pair(candidate.score.shortfall(aim), most_cost_ratio * candidate.score.cost))
      candidate = {std::move(plan), std::move(score)};
  };
  std::vector<Candidate>& ranked = findings.ranked;
  refine(ranked.front(), target, kHair);
  for (std::size_t i = 1; all && i < ranked.size(); ++i) {
    Target aim = target;
    if (const double chance = ranked[i].score.on_time.value;
        is_clearly_safer(chance, ranked.front().score.on_time.value))
      aim.reliability = std::max(aim.reliability, chance);
    if (has_clearly_fewer(ranked[i].score.late_drops(), ranked.front().score.late_drops()))
      continue;
    refine(ranked[i], aim, 1);
  }
  if (all && findings.with_fewer_vehicles) {
    Candidate& fewer = *findings.with_fewer_vehicles;
    refine(fewer, target, 1);
    if (fewer.score.standing(target) < ranked.front().score.standing(target)) ranked.back() = fewer;
  }
  std::ranges::stable_sort(ranked, {},
                           [&](const Candidate& one) { return one.score.standing(target); });
}

void judge_in_full(const Target& target, PlanEvaluator& evaluator, Findings& findings, bool all) {
  const auto judge = [&](Candidate& candidate) {
    if (all || &candidate == &findings.ranked.front()) evaluator.sharpen(candidate.plan);
    candidate.score = evaluator(candidate.plan);
  };
  std::ranges::for_each(findings.ranked, judge);
  if (findings.with_fewer_vehicles) judge(*findings.with_fewer_vehicles);
  std::ranges::stable_sort(findings.ranked, {},
                           [&](const Candidate& one) { return one.score.standing(target); });
}

void drop_fewer_vehicles_if_ranked(const Target& target, Findings& findings) {
  if (!findings.with_fewer_vehicles) return;
  const Candidate& fewer = *findings.with_fewer_vehicles;
  if (std::ranges::any_of(findings.ranked, [&](const Candidate& other) {
        return other.plan.routes.size() <= fewer.plan.routes.size() &&
               other.score.standing(target) <= fewer.score.standing(target);
      }))
    findings.with_fewer_vehicles.reset();
}

}  // namespace routesim::models
