// The loop that keeps a search honest: its best plan is verified, what that shows corrects the
// prices, and the search goes on with those.
#pragma once

#include <functional>
#include <vector>

#include "models/planning/archive.hpp"
#include "planning/budget.hpp"
#include "pricing/engines.hpp"

namespace routesim::models {

/// What an Improver asks between epochs, and tells. This base believes the search's own prices,
/// and so verifies nothing.
class Feedback {
 public:
  Feedback() = default;
  Feedback(const Feedback&) = delete;
  Feedback& operator=(const Feedback&) = delete;
  virtual ~Feedback() = default;

  [[nodiscard]] virtual Hazard allowance() const { return routing::kAnyHazard; }
  /// The share of the budget that verifying one plan takes.
  [[nodiscard]] virtual double verification_share() const { return 0; }
  /// The cheapest plan that is known to meet the target; empty until there is one.
  [[nodiscard]] virtual std::vector<routing::SearchRoute> best_verified() const { return {}; }

  enum class Moment { kStart, kCooling, kCooled, kSettling };

  /// Hears of the best plan by the search's own prices, which may have changed when this returns.
  virtual void hear(const routing::SearchPlan& /*best_estimated*/, Moment /*moment*/,
                    bool /*is_cool*/) {}
};

/// What the steps of one `solve` share.
struct Planning {
  const routing::Network& network;
  Engines& engines;
  PlanEvaluator& evaluator;
  Archive& archive;
  /// Hears of each plan that a search has had verified.
  std::function<void(const std::vector<routing::SearchRoute>&)> on_verified;
};

/// Verifies plans into the archive, and calibrates the prices by them.
class TargetFeedback final : public Feedback {
 public:
  TargetFeedback(const Planning& planning, const Target& target, const Budget& budget,
                 const std::vector<routing::SearchRoute>& start);
  /// Takes its caution back out of the calibration.
  ~TargetFeedback() override;

  [[nodiscard]] Hazard allowance() const override;
  [[nodiscard]] double verification_share() const override { return verification_share_; }
  [[nodiscard]] std::vector<routing::SearchRoute> best_verified() const override {
    return best_verified_;
  }
  void hear(const routing::SearchPlan& best_estimated, Moment moment, bool is_cool) override;

 private:
  enum class Finding { kNothingNew, kMeetsTarget, kMissesTarget };

  /// Of verifying it, in steps of this search, which may be slower than most.
  [[nodiscard]] double effort_of(const routing::Plan& plan) const;
  /// Does nothing that would take more than `credit` steps of the search.
  Finding verify(const std::vector<routing::SearchRoute>& routes, double credit);
  void learn_from_a_sample(const routing::Plan& plan, double share);
  void calibrate(const routing::Plan& plan, const PlanScore& score);
  void set_caution();
  void adjust_caution(Finding finding, const routing::Score& estimated);

  Planning planning_;
  Target target_;
  const Budget& budget_;
  RiskBudget risk_;
  bool races_the_clock_;  // has a time limit, and prices that are guesses
  double verification_share_ = 0;

  std::vector<routing::Route> last_verified_;
  double effort_ = 0;  // spent on verifying, in steps
  std::vector<routing::SearchRoute> best_verified_;
  double best_cost_ = routing::kUnlimited;
  bool has_cool_success_ = false;

  double caution_ = 0;
  double caution_step_ = 0;
};

}  // namespace routesim::models
