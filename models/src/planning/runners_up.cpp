#include "planning/runners_up.hpp"

#include "routing/search/recombination/alternatives.hpp"

namespace routesim::models {

void admit_runners_up(const SearchContext& context, const Target& target, std::size_t count,
                      double steps) {
  constexpr double kLeastVisits = 50'000;
  constexpr double kVisitsPerStep = 0.5;
  constexpr double kShareOfSteps = 0.03;  // for judging
  const Candidate* best = context.archive->best(target);
  if (count == 0 || best == nullptr || best->verdict.shortfall(target) > 0) return;
  const routing::AlternativesWanted wanted{count, allowance_for(target.reliability),
                                           kLeastVisits + kVisitsPerStep * steps};
  std::vector<routing::Plan> plans;
  double effort = 0;
  for (const std::vector<routing::Tour>& tours : routing::nearest_alternatives(
           context.network, context.pricing, context.network.tours_of(best->plan), wanted)) {
    if (plans.size() >= kRunnersUpAlwaysJudged && effort > kShareOfSteps * steps) break;
    if (!context.keeps_hard_rules(tours)) continue;
    effort += context.judge->effort(plans.emplace_back(context.network.plan_of(tours)));
  }
  if (plans.empty()) return;
  std::vector<PlanScore> verdicts = (*context.judge)(plans);
  for (std::size_t i = 0; i < plans.size(); ++i)
    context.archive->add({std::move(plans[i]), std::move(verdicts[i])});
}

}  // namespace routesim::models
