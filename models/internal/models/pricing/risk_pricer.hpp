// Prices a route's expected overtime and its risk of being late, for the searches.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "models/pricing/risk_calibration.hpp"
#include "models/pricing/tail_calibration.hpp"
#include "models/pricing/tail_table.hpp"
#include "routing/search/core/engine.hpp"
#include "routing/search/core/random.hpp"

namespace routesim::models {

/// A route's hazard and overtime are guessed from three moments, which add over its stops. A
/// TailCalibration mends the guess where their tails are odd, and a RiskCalibration corrects it by
/// what verified plans have shown.
class RiskPricer {
 public:
  struct Terms {
    routing::MeanPricer::Terms mean;
    double variance = 0;
    double third = 0;
    std::uint64_t key = 0;  ///< names the set of stops
    int stops = 0;
    float stems =
        std::numeric_limits<float>::infinity();  ///< the least trip out and back to a stop

    Terms& operator+=(const Terms& other) {
      mean += other.mean;
      variance += other.variance;
      third += other.third;
      key += other.key;
      stops += other.stops;
      stems = std::min(stems, other.stems);
      return *this;
    }
  };

  /// A route less reliable than `route_reliability` has an excess.
  RiskPricer(const StochasticProblem& stochastic, double route_reliability,
             const RiskCalibration& calibration);

  [[nodiscard]] Terms terms(routing::StopIndex stop) const { return terms_[stop]; }

  [[nodiscard]] routing::Price estimate(std::size_t type, routing::Travel travel,
                                        const Terms& terms) const {
    return corrected(type, guess(type, travel, terms), calibration_->usual());
  }

  [[nodiscard]] routing::Price price(std::size_t type, routing::Travel travel,
                                     const Terms& terms) const {
    return corrected(type, guess(type, travel, terms), calibration_->of(terms.key + type));
  }

  [[nodiscard]] RouteGuess guess(const routing::Network& network,
                                 const routing::SearchRoute& route) const;

 private:
  struct Guess {
    routing::Price with_mean_times;
    Hazard hazard;
    double overtime = 0;
    double deviation = 0;
  };

  struct Vehicle {
    double limit;
    double service_factor;
    double pace;
    routing::Tariff tariff;
  };

  struct Moments {
    double variance;
    double third;
  };

  [[nodiscard]] Moments with_shared_variation(const Vehicle& vehicle, routing::Travel travel,
                                              const Terms& terms) const;

  [[nodiscard]] Guess guess(std::size_t type, routing::Travel travel, const Terms& terms) const {
    const Vehicle& vehicle = vehicles_[type];
    Guess guess{means_.estimate(type, travel, terms.mean)};
    const double slack = vehicle.limit - means_.duration(type, travel, terms.mean);
    const double squared_factor = vehicle.service_factor * vehicle.service_factor;
    const auto [variance, third] =
        has_shared_variation_ ? with_shared_variation(vehicle, travel, terms)
                              : Moments{terms.variance * squared_factor,
                                        terms.third * squared_factor * vehicle.service_factor};
    if (variance < 1e-20 || slack == routing::kUnlimited) return guess;

    guess.deviation = std::sqrt(static_cast<float>(variance));
    const double per_deviation = 1 / static_cast<float>(guess.deviation);
    const double deviations =
        std::clamp<double>(slack * per_deviation, TailTable::kLeastSlack, 1e6);
    const double skewness =
        std::clamp(third * per_deviation * per_deviation * per_deviation, 0.0, 1e6);
    const TailTable::Tail tail =
        tails_->at(static_cast<float>(deviations), static_cast<float>(skewness));
    guess.hazard = Hazard(tail.hazard);
    if (odd_tails_) {
      guess.hazard =
          guess.hazard * odd_tails_->factor(terms.variance, slack / vehicle.service_factor);
    }
    guess.overtime = tail.overtime * guess.deviation;
    return guess;
  }

  [[nodiscard]] routing::Price corrected(std::size_t type, const Guess& guess,
                                         Correction correction) const {
    routing::Price price = guess.with_mean_times;
    price.cost += vehicles_[type].tariff.of_overtime(guess.overtime) * correction.overtime;
    price.hazard = guess.hazard * correction.hazard;
    // Hazard falls about e-fold with every half deviation of slack.
    if (price.hazard > route_allowance_)
      price.excess += guess.deviation / 2 * std::log(price.hazard / route_allowance_);
    return price;
  }

  routing::MeanPricer means_;
  const TailTable* tails_ = &TailTable::instance();
  std::optional<TailCalibration> odd_tails_;
  const RiskCalibration* calibration_;
  std::vector<Terms> terms_;
  std::vector<Vehicle> vehicles_;
  Hazard route_allowance_;

  bool has_shared_variation_;
  double factor_square_;  // E[F²] for the product F of the shared factors
  double travel_cv_;
  double stem_legs_;  // 2, or 1 for open routes
};

routing::SearchEngine make_engine(const routing::Network& network, const RiskPricer& pricer);

}  // namespace routesim::models
