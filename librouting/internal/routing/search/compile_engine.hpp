// Compiles the searches for one pricer. Include it in one source file for each.
#pragma once

#include "routing/search/annealing/annealer.hpp"
#include "routing/search/core/engine.hpp"
#include "routing/search/savings/construction.hpp"

namespace routesim::routing {

template <RoutePricer Pricer>
SearchEngine compile_engine(const Network& network, const Pricer& pricer) {
  return {.score = [&](const SearchRoute& route) { return score_of(network, pricer, route); },
          .construct =
              [&](const std::vector<Join>& savings, const SavingsOptions& savings_options) {
                Random random(savings_options.seed);
                return SavingsConstruction(network, pricer, savings_options.max_hazard)
                    .run({savings, savings_options.beta}, random);
              },
          .anneal =
              [&](const Assignment& assignment) {
                return Annealer(network, pricer, assignment).run();
              }};
}

}  // namespace routesim::routing
