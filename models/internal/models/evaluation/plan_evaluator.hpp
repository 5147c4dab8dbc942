// Settles what a plan costs and whether it meets a target.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "models/evaluation/exact.hpp"
#include "models/evaluation/target.hpp"
#include "models/simulation/simulation.hpp"
#include "routesim/models/options.hpp"

namespace routesim::models {

/// Chances here are exact or, where there is no exact answer, lower confidence bounds.
struct PlanScore {
  double cost = 0;
  Probability on_time = kCertain;
  std::vector<RouteScore> routes;

  [[nodiscard]] Reliability reliability() const;
  [[nodiscard]] bool meets(const Target& target) const { return reliability().meets(target); }
  /// The sum over the routes.
  [[nodiscard]] Hazard hazard() const;
  /// That sum over the whole plan's own hazard: 1 for independent routes, and where it cannot be
  /// told.
  [[nodiscard]] double dependence() const;

  /// 0 when the target is met. Otherwise it grows as the plan gets less reliable.
  [[nodiscard]] double shortfall(const Target& target) const;

  /// Smaller ranks higher: plans that meet the target go by cost, the others by probability.
  [[nodiscard]] std::pair<double, double> standing(const Target& target) const {
    return {shortfall(target), cost};
  }
};

class PlanEvaluator {
 public:
  /// `days` are simulated only where there is no exact answer. Once `keep_going` has said
  /// no, the scores are of no use.
  PlanEvaluator(const StochasticProblem& stochastic, Days days, KeepGoing keep_going = {});

  [[nodiscard]] bool is_exact() const { return is_exact_; }
  [[nodiscard]] std::uint64_t days() const { return days_.count; }

  std::vector<PlanScore> operator()(std::span<const routing::Plan> plans);
  PlanScore operator()(const routing::Plan& plan) { return (*this)({&plan, 1}).front(); }

  /// About how many steps of the search take as long as scoring this plan.
  [[nodiscard]] double effort(const routing::Plan& plan) const;

 private:
  std::vector<PlanScore> convolve(std::span<const routing::Plan> plans);
  [[nodiscard]] std::vector<PlanScore> simulate(std::span<const routing::Plan> plans) const;

  const StochasticProblem& stochastic_;
  Days days_;
  KeepGoing keep_going_;
  bool is_exact_;
  std::map<routing::Route, RouteScore> known_;
};

/// The draws that take as long as a step of the search.
inline constexpr double kDrawsPerStep = 8000;

}  // namespace routesim::models
