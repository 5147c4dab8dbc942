#include "planning/runners_up.hpp"

#include "planning/tuning.hpp"
#include "routing/search/recombination/alternatives.hpp"

namespace routesim::models {

void admit_runners_up(const Planning& planning, const Target& target, std::size_t count,
                      double steps) {
  const Candidate* best = planning.archive.best(target);
  if (count == 0 || best == nullptr || !best->score.meets(target) || !planning.evaluator.has_time())
    return;
  const routing::AlternativesWanted wanted{
      count, planning.engines.allowance(),
      tuning::kLeastVisitsForRunnersUp + tuning::kRunnersUpVisitsPerStep * steps};
  std::vector<routing::Plan> plans;
  routing::Plan all;
  double effort = 0;
  for (const std::vector<routing::SearchRoute>& routes :
       routing::nearest_alternatives(planning.network, planning.engines.with_risk(),
                                     planning.network.routes_of(best->plan), wanted)) {
    if (plans.size() >= tuning::kRunnersUpAlwaysVerified &&
        effort > tuning::kRunnersUpVerifyingShare * steps)
      break;
    if (!planning.engines.keeps_hard_rules(routes)) continue;
    routing::Plan plan = planning.engines.plan_of(routes);
    all.routes.insert(all.routes.end(), plan.routes.begin(), plan.routes.end());
    if (!planning.evaluator.has_time_for(all)) break;
    effort += planning.evaluator.effort(plans.emplace_back(std::move(plan)));
  }
  if (plans.empty()) return;
  std::vector<PlanScore> scores = planning.evaluator(plans);
  for (std::size_t i = 0; i < plans.size(); ++i)
    planning.archive.add({std::move(plans[i]), std::move(scores[i])});
}

}  // namespace routesim::models
