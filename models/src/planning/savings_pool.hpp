// Randomized savings under a range of safety margins, which gives both cheap and safe plans.
#pragma once

#include <vector>

#include "planning/budget.hpp"
#include "routing/search/core/engine.hpp"
#include "routing/search/savings/route_cache.hpp"
#include "routing/search/savings/savings_list.hpp"

namespace routesim::models {

class SavingsPool {
 public:
  struct Options {
    routing::Pairs pairs = routing::Pairs::kAll;
    double beta_min = 0;
    double beta_max = 0;
    routing::Hazard allowance = routing::kAnyHazard;
    std::size_t depth = 1;  ///< how many runners-up to keep at each level of risk
    std::uint64_t seed = 0;
  };

  /// Starts with the plain, unrandomized plan, which has no margin.
  SavingsPool(const routing::Network& network, routing::SearchEngine engine,
              const Options& options);

  /// Builds plans on all threads until the budget is spent, each costing `price` iterations.
  void fill(Budget& budget, double price);

  /// By estimates, the best first: within the rules, then within the allowance, then cheap.
  [[nodiscard]] const routing::SearchPlan& best() const { return best_; }

  /// Plans within the rules, the cheapest first, of which few are both dearer and riskier than
  /// others.
  [[nodiscard]] const std::vector<routing::SearchPlan>& plans() const { return plans_; }

 private:
  routing::SavingsOptions next_options();
  void admit(std::vector<routing::SearchRoute> routes, routing::Hazard max_hazard);

  routing::SearchEngine engine_;
  Options options_;
  std::vector<routing::Join> savings_;
  routing::RouteCache cache_;
  routing::Random random_;

  std::vector<routing::SearchPlan> plans_;
  routing::SearchPlan best_;
  routing::Hazard best_margin_ = routing::kAnyHazard;
};

}  // namespace routesim::models
