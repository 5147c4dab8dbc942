// An annealing search under wishes, whose verified plans go to a workshop.
#pragma once

#include <functional>
#include <vector>

#include "planning/budget.hpp"
#include "pricing/engines.hpp"
#include "revising/workshop.hpp"

namespace routesim::models {

using SearchRoutes = std::vector<routing::SearchRoute>;

struct SearchHooks {
  std::function<void(const SearchRoutes&)> after_each_epoch;  ///< with the best plan so far
  std::function<void(SearchRoutes&)> before_judging;
  bool is_glance = false;  ///< few of its plans are verified, and the last keeps its departures
};

class WishSearch {
 public:
  /// `stochastic` is the workshop's problem, or a looser one.
  WishSearch(Workshop& workshop, const StochasticProblem& stochastic,
             const std::vector<routing::StopIndex>& customers, routing::Wishes wishes,
             bool is_strict = false);

  [[nodiscard]] routing::Wishes& wishes() { return wishes_; }
  [[nodiscard]] const routing::Network& network() const { return network_; }
  [[nodiscard]] const Engines& engines() const { return engines_; }

  /// Its routes keep their departures and breaks wherever they come up again.
  void settle(const routing::Plan& plan);

  /// Nothing if the routes break a rule.
  std::optional<Draft> judge(const SearchRoutes& routes);

  /// Returns the best plan by the search's own prices. The workshop has seen it, if it keeps the
  /// rules.
  SearchRoutes anneal(SearchRoutes start, Budget budget, double heat,
                      const SearchHooks& hooks = {});

 private:
  Workshop& workshop_;
  const StochasticProblem& stochastic_;
  routing::Wishes wishes_;
  routing::Network network_;
  Engines engines_;
  routing::Random random_;
};

}  // namespace routesim::models
