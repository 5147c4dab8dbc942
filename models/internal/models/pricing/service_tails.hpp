// Guesses how often a sum of service and travel times overruns its slack.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <vector>

#include "models/exact/probability.hpp"
#include "models/pricing/tail_calibration.hpp"
#include "models/pricing/tail_table.hpp"
#include "models/uncertainty/stochastic_problem.hpp"

namespace routesim::models {

/// The guess is from three moments, which add over stops. A TailCalibration mends it where their
/// tails are odd.
class ServiceTails {
 public:
  /// A stop that outlasts `longest` makes its route late however long it takes. Cutting its tail
  /// there keeps the moments finite, and about the part of the tail that matters.
  ServiceTails(const StochasticProblem& stochastic, double longest);

  /// The model's, with each stop's tail cut there. Copies of this object share them.
  [[nodiscard]] const Spreads& spreads() const { return *spreads_; }

  /// For a route that a certain delay makes late every day.
  static constexpr Hazard kAlwaysLate{5};

  struct Overrun {
    Hazard hazard;
    double mean = 0;  ///< E[max(0, sum − slack)]
    double deviation = 0;
  };

  /// `stops_variance` is the part of the sum's that the stops' own spreads gave, before the
  /// vehicle's factor.
  [[nodiscard]] Overrun overrun(double slack, Spread sum, double stops_variance,
                                double service_factor) const {
    const double deviation = std::sqrt(static_cast<float>(sum.variance));
    const double per_deviation = 1 / static_cast<float>(deviation);
    const double deviations =
        std::clamp<double>(slack * per_deviation, TailTable::kLeastSlack, 1e6);
    const double skewness =
        std::clamp(sum.third * per_deviation * per_deviation * per_deviation, 0.0, 1e6);
    const TailTable::Tail tail =
        table_->at(static_cast<float>(deviations), static_cast<float>(skewness));
    Hazard hazard(tail.hazard);
    if (odd_tails_) hazard = hazard * odd_tails_->factor(stops_variance, slack / service_factor);
    return {hazard, tail.overtime * deviation, deviation};
  }

  /// That driving alone passes its limit.
  [[nodiscard]] Hazard hazard_of_driving(double slack, Exposure sums, double legs) const {
    const double driving_delay = legs * spreads_->leg_incident.mean;
    sums.service = {};
    const Spread sum = spreads_->of(sums);
    return sum.variance > 1e-20 && slack != routing::kUnlimited
               ? overrun(slack - driving_delay, sum, 0, 1).hazard
               : Hazard();
  }

  [[nodiscard]] bool has_odd_tails() const { return odd_tails_.has_value(); }
  [[nodiscard]] const TailTable& table() const { return *table_; }

 private:
  const TailTable* table_ = &TailTable::instance();
  std::optional<TailCalibration> odd_tails_;
  std::shared_ptr<const Spreads> spreads_;
};

/// The excess, in time, of a hazard over what is allowed. It falls about e-fold with every half
/// deviation of slack.
inline double excess_of(Hazard hazard, Hazard allowance, double deviation) {
  return hazard > allowance ? deviation / 2 * std::log(hazard / allowance) : 0;
}

}  // namespace routesim::models
