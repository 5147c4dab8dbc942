#include "planning/feedback.hpp"

#include <algorithm>
#include <cmath>

#include "planning/tuning.hpp"

namespace routesim::models {

// Under a count of iterations, verifying is free.
TargetFeedback::TargetFeedback(const Planning& planning, const Target& target, const Budget& budget,
                               const std::vector<routing::SearchRoute>& start)
    : planning_(planning),
      target_(target),
      budget_(budget),
      risk_(planning.engines.first_budget()),
      races_the_clock_(budget.is_timed() && planning.engines.guesses_risk()) {
  planning.engines.calibration().set_blend(risk_.blend());
  if (!races_the_clock_) return;
  set_caution();
  verification_share_ = planning.evaluator.seconds_afresh(planning.engines.plan_of(start)) /
                        std::max(1e-3, budget.allotted_seconds());
}

TargetFeedback::~TargetFeedback() { planning_.engines.calibration().set_caution(0); }

// A time limit can end the settling before it has mended a near miss, and leave only a plan from
// the hot start. So until a cool plan has met the target, a timed search aims inside it; the
// further, the fewer plans it can afford to verify.
Hazard TargetFeedback::allowance() const {
  const double margin =
      races_the_clock_ && !has_cool_success_
          ? std::min(tuning::kMostMargin,
                     tuning::kLeastMargin + tuning::kMarginPerVerification * verification_share_)
          : 0;
  return risk_.allowance() * (1 - margin);
}

void TargetFeedback::hear(const routing::SearchPlan& best_estimated, Moment moment, bool is_cool) {
  const double share = best_verified_.empty() && budget_.is_timed() ? tuning::kUrgentVerifyingShare
                                                                    : tuning::kVerifyingShare;
  double credit = routing::kUnlimited;
  if (moment == Moment::kCooling) credit = share * budget_.spent() - effort_;
  if (moment == Moment::kStart && races_the_clock_)
    credit = tuning::kMostShareForTheStart * budget_.allotted_seconds() *
             budget_.rate(usual_search_rate());
  const Finding finding = verify(best_estimated.routes, credit);
  if (finding == Finding::kMeetsTarget && is_cool) has_cool_success_ = true;
  if (moment == Moment::kStart) effort_ = 0;
  if (moment == Moment::kSettling) adjust_caution(finding, best_estimated.score);
}

double TargetFeedback::effort_of(const routing::Plan& plan) const {
  return budget_.is_timed() ? planning_.evaluator.seconds(plan) * budget_.rate(usual_search_rate())
                            : planning_.evaluator.effort(plan);
}

TargetFeedback::Finding TargetFeedback::verify(const std::vector<routing::SearchRoute>& routes,
                                               double credit) {
  const routing::Plan plan = planning_.engines.plan_of(routes);
  const double effort = effort_of(plan);
  if (plan.routes == last_verified_ || !planning_.engines.keeps_hard_rules(routes))
    return Finding::kNothingNew;
  if (!best_verified_.empty() && !planning_.evaluator.has_time_for(plan))
    return Finding::kNothingNew;
  if (effort > credit) {
    if (best_verified_.empty()) learn_from_a_sample(plan, credit / effort);
    return Finding::kNothingNew;
  }
  effort_ += effort;
  last_verified_ = plan.routes;

  const PlanScore score = planning_.evaluator(plan);
  calibrate(plan, score);
  risk_.learn(score);
  planning_.engines.calibration().set_blend(risk_.blend());
  planning_.archive.add({plan, score});
  if (planning_.on_verified) planning_.on_verified(routes);
  if (!score.meets(target_)) return Finding::kMissesTarget;
  if (score.cost < best_cost_) {
    best_verified_ = routes;
    best_cost_ = score.cost;
  }
  return Finding::kMeetsTarget;
}

// A plan of hundreds of routes is too dear to verify while it is still warm enough to adapt.
void TargetFeedback::learn_from_a_sample(const routing::Plan& plan, double share) {
  const auto routes = static_cast<double>(plan.routes.size());
  if (share * routes < tuning::kLeastSampledRoutes) return;
  routing::Plan sample;
  const auto stride = static_cast<std::size_t>(std::ceil(1 / share));
  for (std::size_t i = 0; i < plan.routes.size(); i += stride)
    sample.routes.push_back(plan.routes[i]);
  effort_ += effort_of(sample);
  calibrate(sample, planning_.evaluator(sample));
}

void TargetFeedback::calibrate(const routing::Plan& plan, const PlanScore& score) {
  std::vector<RouteGuess> guesses;
  // The customers that a sample leaves out come back as further routes.
  const std::vector<routing::SearchRoute> routes = planning_.network.routes_of(plan);
  for (const routing::SearchRoute& route : std::span(routes).first(plan.routes.size()))
    guesses.push_back(planning_.engines.guess(route));
  planning_.engines.calibration().learn(guesses, score);
}

// Verified routes are priced exactly, so a plan that just misses the target is soon mended. For the
// others the search grows cautious while its plans fail, and hopeful while it finds nothing new, so
// that it also tries those that it had wrongly taken for too risky.
void TargetFeedback::adjust_caution(Finding finding, const routing::Score& estimated) {
  if (finding == Finding::kMissesTarget) {
    caution_step_ = std::clamp(tuning::kCautionGrowth * caution_step_, tuning::kFirstCautionStep,
                               tuning::kMostCautionStep);
  } else if (finding == Finding::kNothingNew && estimated.is_feasible() &&
             estimated.hazard <= allowance()) {
    caution_step_ = std::clamp(tuning::kHopeGrowth * caution_step_, -tuning::kMostHopeStep,
                               -tuning::kFirstCautionStep);
  } else {
    caution_step_ = 0;
  }
  caution_ = std::clamp(caution_ + caution_step_, -tuning::kMostCaution, tuning::kMostCaution);
  set_caution();
}

// The margin that `allowance` leaves, for a target that is only about single routes or stops.
void TargetFeedback::set_caution() {
  const bool needs_margin = races_the_clock_ && !has_cool_success_ && target_.is_set() &&
                            target_.reliability + target_.on_time_share == 0;
  planning_.engines.calibration().set_caution(caution_ +
                                              (needs_margin ? tuning::kCautionForSingleRoutes : 0));
}

}  // namespace routesim::models
