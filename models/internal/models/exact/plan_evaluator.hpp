// Settles what a plan costs and whether it meets a target.
#pragma once

#include <map>
#include <set>
#include <span>
#include <vector>

#include "models/exact/exact_route.hpp"
#include "models/exact/target.hpp"
#include "routesim/models/options.hpp"

namespace routesim::models {

struct PlanScore {
  double cost = 0;
  Probability on_time = kCertain;
  std::vector<RouteScore> routes;
  double doubt = 0;  ///< as of a RouteScore

  [[nodiscard]] Reliability reliability() const;
  /// Beyond the doubt.
  [[nodiscard]] Reliability sure_reliability() const;
  [[nodiscard]] bool meets(const Target& target) const { return sure_reliability().meets(target); }
  /// 0 or more just if it meets the target; nearly straight in any change that causes risk.
  [[nodiscard]] double margin(const Target& target) const;
  /// What is left of an allowance if a plan like this one is to keep it beyond the doubt.
  [[nodiscard]] Hazard within_doubt(Hazard allowance) const {
    return on_time.value > 0.5
               ? std::max(allowance * 0.8, allowance - Hazard(doubt / on_time.value))
               : allowance;
  }

  [[nodiscard]] std::size_t customers() const;
  [[nodiscard]] double late_drops() const;
  /// How far off that may be.
  [[nodiscard]] double late_drops_doubt() const;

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
  explicit PlanEvaluator(const StochasticProblem& stochastic, Wanted wanted = Wanted::kAll,
                         Effort effort = Effort::kFull)
      : stochastic_(stochastic), wanted_(wanted), effort_(effort) {}

  std::vector<PlanScore> operator()(std::span<const routing::Plan> plans);
  PlanScore operator()(const routing::Plan& plan) { return (*this)({&plan, 1}).front(); }

  /// Without what they come to together.
  std::vector<RouteScore> each_of(std::span<const routing::Route> routes);

  /// Gives the plan's routes their full effort from now on. False if that changes nothing.
  bool sharpen(const routing::Plan& plan);

  /// Takes over what another has worked out for the same problem.
  void learn_from(const PlanEvaluator& other) {
    known_ = other.known_;
    sharpened_ = other.sharpened_;
  }

  /// About how many steps of the search take as long as scoring this plan.
  [[nodiscard]] double effort(const routing::Plan& plan) const;

 private:
  void look_up(std::span<const routing::Plan> plans);

  const StochasticProblem& stochastic_;
  Wanted wanted_;
  Effort effort_;
  std::map<routing::Route, RouteScore> known_;
  std::set<routing::Route> sharpened_;
};

}  // namespace routesim::models
