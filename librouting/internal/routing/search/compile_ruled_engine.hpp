// Compiles the searches under rules for one pricer. In a source file apart from the others, they
// use up none of the inlining that the compiler allows those.
#pragma once

#include "routing/search/annealing/ruled_inserter.hpp"
#include "routing/search/compile_engine.hpp"
#include "routing/search/edits/repair.hpp"

namespace routesim::routing {

template <SequencePricer Pricer>
SearchEngine compile_ruled_engine(const Network& network, const Pricer& pricer) {
  SearchEngine engine = compile_engine_with<RuledInserter<Pricer>>(network, pricer);
  if (!network.rules().has_optional_stops()) return engine;
  engine.construct = [&network, construct = engine.construct, score = engine.score](
                         const std::vector<Join>& savings, const SavingsOptions& options) {
    return without_what_does_not_pay(network, construct(savings, options), score);
  };
  return engine;
}

}  // namespace routesim::routing
