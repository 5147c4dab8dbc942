// The seam between the searches and whatever decides what a route costs.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <vector>

#include "routesim/routing/problem.hpp"
#include "routing/course/tariff.hpp"
#include "routing/problem/limits.hpp"
#include "routing/search/core/hazard.hpp"

namespace routesim::routing {

/// Driving, before the vehicle's speed factor.
struct Travel {
  double time = 0;
  double distance = 0;

  Travel& operator+=(Travel other) {
    time += other.time;
    distance += other.distance;
    return *this;
  }
  friend Travel operator+(Travel a, Travel b) { return a += b; }
  friend Travel operator-(Travel a, Travel b) { return {a.time - b.time, a.distance - b.distance}; }
};

struct Price {
  double cost = 0;
  Hazard hazard;      ///< the plan has an allowance for it
  double excess = 0;  ///< how far the route is over its own limits, in time; 0 when it is allowed
};

/// A vehicle type as the pricers need it.
struct VehicleRates {
  explicit VehicleRates(const VehicleType& type)
      : pace(1 / type.speed_factor),
        service_factor(type.service_factor),
        tariff(type),
        max_travel_time(type.max_travel_time),
        max_distance(type.max_distance),
        limits_driving(std::min(max_travel_time, max_distance) != kUnlimited) {}

  /// Of a route that takes `duration` and may take `limit`.
  [[nodiscard]] Price price(Travel travel, double duration, double limit) const {
    Price result{.cost = tariff.of_route(travel.distance, travel.time * pace, duration),
                 .excess = excess_over(duration, limit)};
    if (limits_driving) {
      result.excess += excess_over(travel.time * pace, max_travel_time) +
                       excess_over(travel.distance, max_distance);
    }
    return result;
  }

  double pace;
  double service_factor;
  Tariff tariff;
  double max_travel_time;
  double max_distance;
  bool limits_driving;
};

/// Where the order of stops changes nothing but the driving, a pricer sums them up in `Terms`,
/// which add, so that a move is priced in constant time. `estimate` is asked about every move, and
/// `price`, which may take a little longer to be more exact, about the routes that come out.
template <class Pricer>
concept AdditivePricer = requires(const Pricer& pricer, typename Pricer::Terms terms,
                                  StopIndex stop, std::size_t vehicle_type, Travel travel) {
  terms += pricer.terms(stop);
  { pricer.estimate(vehicle_type, travel, terms) } -> std::same_as<Price>;
  { pricer.price(vehicle_type, travel, terms) } -> std::same_as<Price>;
};

/// Prices a route as if every service took its mean.
class MeanPricer {
 public:
  struct Terms {
    double service = 0;
    double setup = 0;

    Terms& operator+=(const Terms& other) {
      service += other.service;
      setup += other.setup;
      return *this;
    }
  };

  explicit MeanPricer(const Problem& problem) : problem_(&problem) {
    for (const VehicleType& type : problem.fleet()) {
      rates_.emplace_back(type);
      limits_.push_back(type.limit());
    }
  }

  [[nodiscard]] Terms terms(StopIndex stop) const {
    return {problem_->stops()[stop].service, problem_->stops()[stop].setup};
  }

  [[nodiscard]] double duration(std::size_t type, Travel travel, const Terms& terms) const {
    const VehicleRates& rates = rates_[type];
    return travel.time * rates.pace + terms.service * rates.service_factor + terms.setup;
  }

  [[nodiscard]] Price estimate(std::size_t type, Travel travel, const Terms& terms) const {
    return rates_[type].price(travel, duration(type, travel, terms), limits_[type]);
  }

  [[nodiscard]] Price price(std::size_t type, Travel travel, const Terms& terms) const {
    return estimate(type, travel, terms);
  }

 private:
  const Problem* problem_;
  std::vector<VehicleRates> rates_;
  std::vector<double> limits_;
};

}  // namespace routesim::routing
