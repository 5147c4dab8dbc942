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
    double allowance = routing::kUnlimited;  ///< the plan's risk
    std::size_t depth = 1;                   ///< how many runners-up to keep at each level of risk
    std::uint64_t seed = 0;
  };

  /// Starts with the plain, unrandomized plan, which has no margin.
  SavingsPool(const routing::Network& network, routing::Pricing pricing, const Options& options);

  /// Builds plans on all threads until the budget is spent, each costing `price` iterations.
  void fill(Budget& budget, double price);

  /// By estimates, the best first: within the rules, then within the allowance, then cheap.
  [[nodiscard]] const routing::Draft& best() const { return best_; }

  /// Plans within the rules, the cheapest first, of which few are both dearer and riskier than
  /// others.
  [[nodiscard]] const std::vector<routing::Draft>& drafts() const { return drafts_; }

 private:
  routing::Recipe next_recipe();
  void admit(std::vector<routing::Tour> tours, double max_risk);

  routing::Pricing pricing_;
  Options options_;
  std::vector<routing::Join> savings_;
  routing::RouteCache cache_;
  routing::Random random_;

  std::vector<routing::Draft> drafts_;
  routing::Draft best_;
  double best_margin_ = routing::kUnlimited;
};

}  // namespace routesim::models
