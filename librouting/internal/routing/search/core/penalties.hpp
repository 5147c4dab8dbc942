// What breaking a rule costs during the search.
#pragma once

#include "routing/search/core/search_plan.hpp"

namespace routesim::routing {

struct Penalties {
  double overload = 0;
  double excess = 0;
  double hazard = 0;  ///< the Lagrange multiplier of the plan's allowance

  [[nodiscard]] double strain(const Score& score) const {
    return overload * score.overload + excess * score.excess + hazard * score.hazard.value;
  }
  /// The penalised cost, which is what the annealing minimises.
  [[nodiscard]] double value(const Score& score) const { return score.cost + strain(score); }
};

}  // namespace routesim::routing
