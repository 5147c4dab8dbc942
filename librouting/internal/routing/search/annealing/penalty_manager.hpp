// Steers the penalties so that each rule is kept often enough, but not always.
#pragma once

#include <algorithm>
#include <cmath>

#include "routing/search/annealing/tuning.hpp"
#include "routing/search/core/penalties.hpp"

namespace routesim::routing {

class PenaltyManager {
 public:
  /// Penalties stay within some orders of magnitude of `natural`. The more `customers` there are,
  /// the longer a change takes to tell, and so the smaller the changes are.
  PenaltyManager(const Penalties& natural, Hazard allowance, double stiffness, int customers,
                 double share_broken)
      : natural_(natural),
        allowance_(allowance),
        stiffness_(stiffness),
        hazard_gain_(std::min(tuning::kMostHazardGain, tuning::kPenaltyGain / customers)),
        pace_(std::max(tuning::kSlowestPace, tuning::kPenaltyGain / customers)),
        share_broken_(share_broken) {}

  /// Notes where the search stands. Returns true once a period, when it has adjusted the penalties.
  bool observe(const Score& score, Penalties& penalties) {
    overloaded_ += score.overload > 0 ? 1 : 0;
    excessive_ += score.excess > 0 ? 1 : 0;
    has_been_feasible_ = has_been_feasible_ || score.is_feasible();
    if (++seen_ < tuning::kPenaltyPeriod) return false;

    penalties.overload = steered(penalties.overload, natural_.overload, overloaded_);
    penalties.excess = steered(penalties.excess, natural_.excess, excessive_);
    // The hard rules come first: hazard gets no dearer while they are being broken all the time.
    const double most = std::max(overloaded_, excessive_) == seen_ ? 1 : tuning::kMostSurcharge;
    penalties.hazard *= std::pow(std::min(surcharge(score.hazard), most), hazard_gain_);
    penalties.hazard = std::clamp(penalties.hazard, 1e-3 * natural_.hazard, 1e3 * natural_.hazard);
    seen_ = overloaded_ = excessive_ = 0;
    return true;
  }

  /// From now on the penalty on hazard stays as it is.
  void hold_hazard() { hazard_gain_ = stiffness_ = 0; }

  /// The penalties for a step that takes the hazard from one value to another. It is dearer above
  /// the allowance and cheaper below it, at once: steering alone would answer late, overshoot, and
  /// keep the plan from ever cooling. A step and its reverse get the same penalties, so they
  /// cancel.
  [[nodiscard]] Penalties between(Hazard from, Hazard to, Penalties penalties) const {
    if (penalties.hazard > 0)
      penalties.hazard *= (surcharge(from) + 4 * surcharge((from + to) / 2) + surcharge(to)) / 6;
    return penalties;
  }

 private:
  [[nodiscard]] double surcharge(Hazard hazard) const {
    if (stiffness_ == 0) return 1;
    // It is 1 a little under the allowance, so that most of the plans visited are within it.
    return std::clamp(1 + tuning::kSurchargeAtAllowance + stiffness_ * (hazard / allowance_ - 1),
                      1 / tuning::kMostSurcharge, tuning::kMostSurcharge);
  }

  /// A penalty climbs faster while its rule has never been kept. If even the highest does not help,
  /// the search is stuck under it, and starts again from the natural one.
  [[nodiscard]] double steered(double penalty, double natural, int broken) const {
    const double pace = has_been_feasible_ ? pace_ : std::max(pace_, tuning::kPaceUntilFeasible);
    penalty *= std::exp(pace * (static_cast<double>(broken) / seen_ - share_broken_));
    return penalty > 1e5 * natural ? natural : std::max(penalty, 0.01 * natural);
  }

  Penalties natural_;
  Hazard allowance_;
  double stiffness_;
  double hazard_gain_;
  double pace_;
  double share_broken_;
  bool has_been_feasible_ = false;
  int seen_ = 0;
  int overloaded_ = 0;
  int excessive_ = 0;
};

}  // namespace routesim::routing
