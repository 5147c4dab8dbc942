// Compiles the searches for one pricer. Include it in one source file for each.
#pragma once

#include "routing/search/annealing/additive_inserter.hpp"
#include "routing/search/annealing/annealer.hpp"
#include "routing/search/annealing/sequenced_inserter.hpp"
#include "routing/search/core/engine.hpp"
#include "routing/search/savings/construction.hpp"

namespace routesim::routing {

template <class Inserter, class Pricer>
SearchEngine compile_engine_with(const Network& network, const Pricer& pricer) {
  return {.score = [&](const SearchRoute& route) { return score_of(network, pricer, route); },
          .construct =
              [&](const std::vector<Join>& savings, const SavingsOptions& options) {
                Random random(options.seed);
                return SavingsConstruction(network, pricer, options.max_hazard)
                    .run({savings, options.beta}, random);
              },
          .anneal =
              [&](const Assignment& assignment) {
                return Annealer<Inserter>(network, pricer, assignment).run();
              }};
}

template <AdditivePricer Pricer>
SearchEngine compile_engine(const Network& network, const Pricer& pricer) {
  return compile_engine_with<AdditiveInserter<Pricer>>(network, pricer);
}

template <SequencePricer Pricer>
SearchEngine compile_engine(const Network& network, const Pricer& pricer) {
  SearchEngine engine = compile_engine_with<SequencedInserter<Pricer>>(network, pricer);
  if (!network.problem().has_windows()) return engine;
  engine.departure = [&](const SearchRoute& route) {
    typename Pricer::Scratch scratch;
    return pricer.departure(sequence_of(network, route), scratch);
  };
  return engine;
}

}  // namespace routesim::routing
