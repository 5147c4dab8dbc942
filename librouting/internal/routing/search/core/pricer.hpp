// The seam between the searches and whatever decides what a route costs.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <vector>

#include "routesim/routing/problem.hpp"
#include "routing/problem/cost.hpp"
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
};

struct Price {
  double cost = 0;
  Hazard hazard;      ///< the plan has an allowance for it
  double excess = 0;  ///< how far the route is over its own limits, in time; 0 when it is allowed
};

/// A pricer sums up a route's stops in `Terms`, which add, so that a move is priced in constant
/// time. `estimate` is asked about every move, and `price`, which may take a little
/// longer to be more exact, about the routes that come out.
template <class Pricer>
concept RoutePricer = requires(const Pricer& pricer, typename Pricer::Terms terms, StopIndex stop,
                               std::size_t vehicle_type, Travel travel) {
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
      rates_.push_back({1 / type.speed_factor, type.service_factor, type.limit(), Tariff(type),
                        type.max_travel_time, type.max_distance,
                        std::min(type.max_travel_time, type.max_distance) != kUnlimited});
    }
  }

  [[nodiscard]] Terms terms(StopIndex stop) const {
    return {problem_->stops()[stop].service, problem_->stops()[stop].setup};
  }

  [[nodiscard]] double duration(std::size_t type, Travel travel, const Terms& terms) const {
    const Rates& rates = rates_[type];
    return travel.time * rates.pace + terms.service * rates.service_factor + terms.setup;
  }

  [[nodiscard]] Price estimate(std::size_t type, Travel travel, const Terms& terms) const {
    const Rates& rates = rates_[type];
    const double time = duration(type, travel, terms);
    Price price{.cost = rates.tariff.of_route(travel.distance, travel.time * rates.pace, time),
                .excess = excess_over(time, rates.limit)};
    if (rates.limits_driving) {
      price.excess += excess_over(travel.time * rates.pace, rates.max_travel_time) +
                      excess_over(travel.distance, rates.max_distance);
    }
    return price;
  }

  [[nodiscard]] Price price(std::size_t type, Travel travel, const Terms& terms) const {
    return estimate(type, travel, terms);
  }

 private:
  struct Rates {
    double pace;
    double service_factor;
    double limit;
    Tariff tariff;
    double max_travel_time;
    double max_distance;
    bool limits_driving;
  };

  const Problem* problem_;
  std::vector<Rates> rates_;
};

}  // namespace routesim::routing
