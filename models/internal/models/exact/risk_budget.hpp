// A target can limit two sums over a plan's routes: their hazards, and their late drops. Searches
// steer by one number, so this blends the two.
#pragma once

#include "models/exact/plan_evaluator.hpp"
#include "routing/course/paper_day.hpp"

namespace routesim::models {

struct RiskBlend {
  double part_of_drops = 0;  ///< from 0 to 1

  [[nodiscard]] Hazard of(Hazard hazard, double late_drops) const {
    if (part_of_drops == 0) return hazard;
    return part_of_drops == 1 ? Hazard(late_drops)
                              : hazard * (1 - part_of_drops) + Hazard(late_drops * part_of_drops);
  }
};

class RiskBudget {
 public:
  RiskBudget(const routing::Problem& problem, const Target& target, std::size_t customers);

  [[nodiscard]] RiskBlend blend() const;
  /// For the blend.
  [[nodiscard]] Hazard allowance() const { return allowance_under(blend()) * scale_; }
  [[nodiscard]] Hazard allowance_under(RiskBlend blend) const {
    return blend.of(hazard_, late_drops_);
  }
  [[nodiscard]] bool has_two_limits() const;

  /// Allows for the plan's errors and for how its routes fail together, and shifts the blend
  /// towards the limit that it strains more.
  void learn(const PlanScore& score);

 private:
  Target target_;
  Hazard hazard_;
  double late_drops_;
  double log_odds_ = 0;  // of the weight of late drops, each sum being counted in its own limits
  double scale_ = 1;
};

/// Where every day is the same, a plan that keeps its windows can still miss a target on late
/// drops.
inline bool has_risk_to_weigh(const StochasticProblem& stochastic, const Target& target) {
  return !stochastic.model.is_fixed() ||
         (target.on_time_share + target.stop_reliability > 0 &&
          routing::can_be_late_on_paper(routing::needs_of(stochastic.problem)));
}

}  // namespace routesim::models
