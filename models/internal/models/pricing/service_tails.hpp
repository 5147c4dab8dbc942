// Guesses how often a sum of service and travel times overruns its slack.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "models/evaluation/probability.hpp"
#include "models/pricing/tail_calibration.hpp"
#include "models/pricing/tail_table.hpp"
#include "models/service/stochastic_problem.hpp"

namespace routesim::models {

/// The guess is from three moments, which add over stops. A TailCalibration mends it where their
/// tails are odd.
class ServiceTails {
 public:
  /// A stop that outlasts `longest` makes its route late however long it takes. Cutting its tail
  /// there keeps the moments finite, and about the part of the tail that matters.
  ServiceTails(const StochasticProblem& stochastic, double longest);

  struct Spread {
    double variance = 0;
    double third = 0;
  };

  /// Before the vehicle's service factor and the shared ones.
  [[nodiscard]] Spread of_stop(routing::StopIndex stop) const { return stops_[stop]; }
  /// Of a trip that takes 1 on average.
  [[nodiscard]] Spread of_trip() const { return trip_; }
  /// E[F²] for the product F of the shared factors.
  [[nodiscard]] double factor_square() const { return factor_square_; }

  struct Overrun {
    Hazard hazard;
    double mean = 0;  ///< E[max(0, sum − slack)]
    double deviation = 0;
  };

  /// `stops_variance` is the part of the sum's that `of_stop` gave.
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

  [[nodiscard]] bool has_odd_tails() const { return odd_tails_.has_value(); }
  [[nodiscard]] const TailTable& table() const { return *table_; }

 private:
  const TailTable* table_ = &TailTable::instance();
  std::optional<TailCalibration> odd_tails_;
  std::vector<Spread> stops_;
  Spread trip_;
  double factor_square_;
};

/// The excess, in time, of a hazard over what is allowed. It falls about e-fold with every half
/// deviation of slack.
inline double excess_of(Hazard hazard, Hazard allowance, double deviation) {
  return hazard > allowance ? deviation / 2 * std::log(hazard / allowance) : 0;
}

}  // namespace routesim::models
