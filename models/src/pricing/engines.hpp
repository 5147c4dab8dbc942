// Picks the pricers that suit a problem, and compiles the searches for them.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <vector>

#include "models/pricing/risk_calibration.hpp"
#include "routing/search/core/engine.hpp"

namespace routesim::models {

/// Valid while the problem and the network that it was made from are.
class Engines {
 public:
  Engines(const StochasticProblem& stochastic, const routing::Network& network,
          const Target& target, Departure departure);
  Engines(const Engines&) = delete;
  Engines& operator=(const Engines&) = delete;
  ~Engines() = default;

  /// It corrects the prices of `with_risk`.
  RiskCalibration& calibration() { return calibration_; }

  /// The hazard that the target allows, by the prices of `with_risk`.
  [[nodiscard]] Hazard allowance() const { return budget_.allowance_under(calibration_.blend()); }
  [[nodiscard]] const RiskBudget& first_budget() const { return budget_; }

  /// Prices expected costs and hazards.
  [[nodiscard]] const routing::SearchEngine& with_risk() const { return with_risk_; }
  [[nodiscard]] const routing::SearchEngine& with_mean_times() const { return with_mean_times_; }

  /// False where no route has a risk, so that the two engines are one.
  [[nodiscard]] bool guesses_risk() const { return guesses_risk_; }
  [[nodiscard]] RouteGuess guess(const routing::SearchRoute& route) const { return guess_(route); }

  /// With the departures and breaks that `with_risk` prices, or that were settled.
  [[nodiscard]] routing::Plan plan_of(const std::vector<routing::SearchRoute>& routes) const;

  /// From now on the same stops on the same vehicle get this route's departure, reloads and breaks.
  void settle(const routing::Route& route);

  /// Capacities, the fleet, roads and the limits with mean times; no target.
  [[nodiscard]] bool keeps_hard_rules(const std::vector<routing::SearchRoute>& routes) const {
    return with_mean_times_.scored(routes).score.is_feasible();
  }

 private:
  template <class Pricer>
  const Pricer& keep(Pricer pricer);

  template <class Pricer>
  void guess_with(Pricer pricer);

  const routing::Network& network_;
  RiskBudget budget_;
  RiskCalibration calibration_;
  bool guesses_risk_;
  std::vector<std::shared_ptr<const void>> pricers_;
  routing::SearchEngine with_mean_times_;
  routing::SearchEngine with_risk_;
  std::function<RouteGuess(const routing::SearchRoute&)> guess_;
  std::map<routing::SearchRoute, routing::Route> settled_;
};

}  // namespace routesim::models
