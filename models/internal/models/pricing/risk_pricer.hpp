// Prices a route's expected overtime and its risk of being late, where its stops add up.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <vector>

#include "models/pricing/risk_calibration.hpp"
#include "models/pricing/service_tails.hpp"
#include "routing/search/core/engine.hpp"
#include "routing/search/core/random.hpp"

namespace routesim::models {

/// ServiceTails makes the guess, and a RiskCalibration corrects it by what verified plans have
/// shown.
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
    ServiceTails::Overrun overrun;
  };

  struct Vehicle {
    double limit;
    double service_factor;
    double pace;
    routing::Tariff tariff;
    double max_travel_time;
  };

  void add_shared_variation(const Vehicle& vehicle, routing::Travel travel, const Terms& terms,
                            double slack, Guess& guess) const;

  [[nodiscard]] Guess guess(std::size_t type, routing::Travel travel, const Terms& terms) const {
    const Vehicle& vehicle = vehicles_[type];
    Guess guess{means_.estimate(type, travel, terms.mean)};
    const double slack = vehicle.limit - means_.duration(type, travel, terms.mean);
    if (has_shared_variation_) {
      add_shared_variation(vehicle, travel, terms, slack, guess);
      return guess;
    }
    const double squared_factor = vehicle.service_factor * vehicle.service_factor;
    const Spread sum{terms.variance * squared_factor,
                     terms.third * squared_factor * vehicle.service_factor};
    if (sum.variance > 1e-20 && slack != routing::kUnlimited)
      guess.overrun = tails_.overrun(slack, sum, terms.variance, vehicle.service_factor);
    return guess;
  }

  [[nodiscard]] routing::Price corrected(std::size_t type, const Guess& guess,
                                         Correction correction) const {
    routing::Price price = guess.with_mean_times;
    price.cost += vehicles_[type].tariff.of_overtime(guess.overrun.mean) * correction.surplus;
    price.hazard = guess.overrun.hazard * correction.hazard;
    price.excess += excess_of(price.hazard, route_allowance_, guess.overrun.deviation);
    return price;
  }

  routing::MeanPricer means_;
  ServiceTails tails_;
  const RiskCalibration* calibration_;
  std::vector<Terms> terms_;
  std::vector<Vehicle> vehicles_;
  Hazard route_allowance_;

  bool has_shared_variation_;
  double stem_legs_;  // 2, or 1 for open routes
};

routing::SearchEngine make_engine(const routing::Network& network, const RiskPricer& pricer);

}  // namespace routesim::models
