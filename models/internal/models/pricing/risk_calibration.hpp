// What a search has learnt about its pricer's errors from the plans that were verified.
#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>

#include "models/exact/risk_budget.hpp"

namespace routesim::models {

/// What a pricer makes of a route before any correction.
struct RouteGuess {
  std::uint64_t key = 0;  ///< names the route with its vehicle type
  Hazard hazard;
  double cost_with_mean_times = 0;
  double surplus = 0;  ///< what overtime and further waiting add to that
  Hazard weakest_stop;
  // Only where they count.
  double late_drops = 0;
  double lateness_cost = 0;
};

/// The truth over the guess.
struct Correction {
  double hazard = 1;
  double surplus = 1;
  double weakest_stop = 1;
  double late_drops = 1;
  double lateness_cost = 1;
};

/// Pricers only read this. It changes between epochs, never while a search is running.
class RiskCalibration {
 public:
  /// For routes that have not been verified: the average error, and the caution.
  [[nodiscard]] Correction usual() const { return usual_; }

  /// For a route that has been verified, the one that makes its guess exact.
  [[nodiscard]] Correction of(std::uint64_t key) const {
    const auto known = known_.find(key);
    return known == known_.end() ? usual_ : known->second;
  }

  /// `guesses` are in the order of `truth.routes`.
  void learn(std::span<const RouteGuess> guesses, const PlanScore& truth);

  /// Routes not yet verified are taken to be exp(caution) times as risky as the average error says.
  void set_caution(double caution);

  /// What a price has as its hazard.
  [[nodiscard]] RiskBlend blend() const { return blend_; }
  void set_blend(RiskBlend blend) { blend_ = blend; }

 private:
  std::unordered_map<std::uint64_t, Correction> known_;
  Correction average_;
  double caution_ = 0;
  Correction usual_;
  RiskBlend blend_;
};

}  // namespace routesim::models
