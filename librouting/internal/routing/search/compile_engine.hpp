// Compiles the searches for one pricer. Include it in one source file for each.
#pragma once

#include "routing/search/annealing/annealer.hpp"
#include "routing/search/core/engine.hpp"
#include "routing/search/savings/construction.hpp"

namespace routesim::routing {

template <RoutePricer Pricer>
Pricing compile_searches(const Network& network, const Pricer& pricer) {
  return {.score = [&](const Tour& tour) { return score_of(network, pricer, tour); },
          .construct =
              [&](const std::vector<Join>& savings, const Recipe& recipe) {
                Random random(recipe.seed);
                return SavingsConstruction(network, pricer, recipe.max_risk)
                    .run({savings, recipe.beta}, random);
              },
          .anneal_part =
              [&](const Assignment& assignment) {
                return Annealer(network, pricer, assignment).run();
              }};
}

}  // namespace routesim::routing
