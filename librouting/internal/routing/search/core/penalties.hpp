// What breaking a rule costs during the search, steered so that the rule is kept often enough.
#pragma once

#include <algorithm>
#include <cmath>

#include "routing/search/core/search_plan.hpp"

namespace routesim::routing {

struct Weights {
  double overload = 0;
  double excess = 0;
  double risk = 0;  ///< the Lagrange multiplier of the plan's allowance

  [[nodiscard]] double strain(const Score& score) const {
    return overload * score.overload + excess * score.excess + risk * score.risk;
  }
  [[nodiscard]] double value(const Score& score) const { return score.cost + strain(score); }
};

class Steering {
 public:
  static constexpr int kPeriod = 50;

  /// Weights stay within some orders of magnitude of `natural`. The more `customers` there are,
  /// the longer a change of weight takes to tell, and so the smaller the changes are.
  Steering(const Weights& natural, double allowance, double stiffness, int customers)
      : natural_(natural),
        allowance_(allowance),
        stiffness_(stiffness),
        risk_gain_(std::min(0.2, kGain / customers)),
        pace_(std::max(kSlowestPace, kGain / customers)) {}

  /// Notes where the search stands. Returns true once a period, when it has adjusted the weights.
  bool observe(const Score& score, Weights& weights) {
    overloaded_ += score.overload > 0 ? 1 : 0;
    excessive_ += score.excess > 0 ? 1 : 0;
    has_been_feasible_ = has_been_feasible_ || score.is_feasible();
    if (++seen_ < kPeriod) return false;

    weights.overload = steered(weights.overload, natural_.overload, overloaded_);
    weights.excess = steered(weights.excess, natural_.excess, excessive_);
    // The hard rules come first: risk gets no dearer while they are being broken all the time.
    const double most = std::max(overloaded_, excessive_) == kPeriod ? 1 : kDearest;
    weights.risk *= std::pow(std::min(surcharge(score.risk), most), risk_gain_);
    weights.risk = std::clamp(weights.risk, 1e-3 * natural_.risk, 1e3 * natural_.risk);
    seen_ = overloaded_ = excessive_ = 0;
    return true;
  }

  /// From now on the weight of risk stays as it is.
  void hold_risk() { risk_gain_ = stiffness_ = 0; }

  /// The weights for a step that takes the risk from one value to another. Risk is dearer above the
  /// allowance and cheaper below it, at once: steering alone would answer late, overshoot, and keep
  /// the plan from ever cooling. A step and its reverse get the same weights, so they cancel.
  [[nodiscard]] Weights between(double from, double to, Weights weights) const {
    if (weights.risk > 0)
      weights.risk *= (surcharge(from) + 4 * surcharge((from + to) / 2) + surcharge(to)) / 6;
    return weights;
  }

 private:
  static constexpr double kGain = 3;
  static constexpr double kSurchargeAtAllowance = 0.05;
  static constexpr double kSlowestPace = 0.05;
  static constexpr double kPaceUntilFeasible = 0.25;
  static constexpr double kShareBroken = 0.4;  // of the time, for each hard rule
  static constexpr double kDearest = 4;

  [[nodiscard]] double surcharge(double risk) const {
    if (stiffness_ == 0) return 1;
    // It is 1 a little under the allowance, so that most of the plans visited are within it.
    return std::clamp(1 + kSurchargeAtAllowance + stiffness_ * (risk / allowance_ - 1),
                      1 / kDearest, kDearest);
  }

  /// A weight climbs faster while its rule has never been kept. If even the highest does not help,
  /// the search is stuck under it, and starts again from the natural one.
  [[nodiscard]] double steered(double weight, double natural, int broken) const {
    const double pace = has_been_feasible_ ? pace_ : std::max(pace_, kPaceUntilFeasible);
    weight *= std::exp(pace * (static_cast<double>(broken) / kPeriod - kShareBroken));
    return weight > 1e5 * natural ? natural : std::max(weight, 0.01 * natural);
  }

  Weights natural_;
  double allowance_;
  double stiffness_;
  double risk_gain_;
  double pace_;
  bool has_been_feasible_ = false;
  int seen_ = 0;
  int overloaded_ = 0;
  int excessive_ = 0;
};

}  // namespace routesim::routing
