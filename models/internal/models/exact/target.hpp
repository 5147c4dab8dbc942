// What it means to meet a target.
#pragma once

#include "models/exact/probability.hpp"
#include "routesim/models/options.hpp"

namespace routesim::models {

/// So that 99 drops in time of 100 meet a target of 0.99.
inline constexpr double kShareRounding = 1e-9;

inline Probability share_in_time(double late_drops, std::size_t customers) {
  return Probability(
      customers == 0 ? 1 : std::max(0.0, 1 - late_drops / static_cast<double>(customers)));
}

/// Whether late drops say more about the target than days with every route on time do.
inline bool is_about_drops(const Target& target) {
  return target.reliability == 0 && target.route_reliability == 0;
}

/// The chances of being on time that a Target sets bounds on.
struct Reliability {
  Probability plan = kCertain;
  Probability weakest_route = kCertain;
  Probability weakest_stop = kCertain;
  Probability share = kCertain;  ///< of the customers, who are no late drops

  void add_route(Probability on_time, Probability its_weakest_stop) {
    weakest_route = std::min(weakest_route, on_time);
    weakest_stop = std::min(weakest_stop, its_weakest_stop);
  }

  [[nodiscard]] Reliability raised_by(double amount, double of_share) const {
    const auto raised = [](Probability chance, double by) {
      return Probability(std::clamp(chance.value + by, 0.0, 1.0));
    };
    return {raised(plan, amount), raised(weakest_route, amount), raised(weakest_stop, amount),
            raised(share, of_share)};
  }

  [[nodiscard]] bool meets(const Target& target) const {
    return plan.value >= target.reliability && weakest_route.value >= target.route_reliability &&
           weakest_stop.value >= target.stop_reliability &&
           share.value + kShareRounding >= target.on_time_share;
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
