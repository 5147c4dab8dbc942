// Measures what a change to the problem does to a plan, by scoring again only the routes that it
// touches.
#pragma once

#include <span>
#include <vector>

#include "models/exact/plan_evaluator.hpp"
#include "models/simulation/evidence.hpp"
#include "routesim/models/levers.hpp"

namespace routesim::models {

/// Exact if no route has to be sampled. Otherwise before and after are simulated on the same days.
class EffectMeter {
 public:
  EffectMeter(const StochasticProblem& stochastic, const routing::Plan& plan, std::uint64_t seed,
              std::uint64_t days);

  /// 0 if it is exact.
  [[nodiscard]] std::uint64_t days() const { return days_.count; }

  /// With these routes as they are in `changed`, and the others as before. Any thread may ask.
  [[nodiscard]] Effect operator()(const StochasticProblem& changed,
                                  std::span<const std::size_t> routes) const;

 private:
  /// A value for each day.
  struct Rows {
    std::vector<float> late_routes, late_drops, cost;
    double base_cost = 0;  ///< that `cost` counts from

    void add(const Rows& other, float sign);
  };

  [[nodiscard]] Rows empty_rows() const;
  [[nodiscard]] Rows simulate(const StochasticProblem& stochastic, std::size_t route) const;
  [[nodiscard]] Effect exactly(const StochasticProblem& changed,
                               std::span<const std::size_t> routes) const;
  [[nodiscard]] Effect paired(const StochasticProblem& changed,
                              std::span<const std::size_t> routes) const;

  const StochasticProblem& stochastic_;
  const routing::Plan& plan_;
  PlanScore score_;

  Days days_;
  std::vector<Rows> routes_;
  Rows whole_;
};

}  // namespace routesim::models
