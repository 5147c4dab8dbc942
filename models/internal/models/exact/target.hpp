// What it means to meet a target.
#pragma once

#include "models/exact/probability.hpp"
#include "routesim/models/options.hpp"

namespace routesim::models {

/// The chances of being on time that a Target sets bounds on.
struct Reliability {
  Probability plan = kCertain;
  Probability weakest_route = kCertain;
  Probability weakest_stop = kCertain;

  void add_route(Probability on_time, Probability its_weakest_stop) {
    weakest_route = std::min(weakest_route, on_time);
    weakest_stop = std::min(weakest_stop, its_weakest_stop);
  }

  [[nodiscard]] Reliability raised_by(double amount) const {
    const auto raised = [&](Probability chance) {
      return Probability(std::clamp(chance.value + amount, 0.0, 1.0));
    };
    return {raised(plan), raised(weakest_route), raised(weakest_stop)};
  }

  [[nodiscard]] bool meets(const Target& target) const {
    return plan.value >= target.reliability && weakest_route.value >= target.route_reliability &&
           weakest_stop.value >= target.stop_reliability;
  }
};

/// What advice and departures aim for.
inline const Target& aim_of(const Target& target) {
  return target.is_set() ? target : kUsualTarget;
}

/// The hazard that keeps a chance at `reliability`, less a hair for the exact method's own error.
inline Hazard allowance_for(double reliability) {
  if (reliability <= 0) return routing::kAnyHazard;
  return Hazard(std::max(1e-12, -std::log(reliability) * (1 - 1e-4)));
}

}  // namespace routesim::models
