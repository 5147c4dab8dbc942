// Compiles the searches for one pricer. Include it in one source file for each.
#pragma once

#include "routing/course/course.hpp"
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

/// It has a source file of its own for each pricer; see compile_ruled_engine.hpp.
template <SequencePricer Pricer>
SearchEngine compile_ruled_engine(const Network& network, const Pricer& pricer);

template <SequencePricer Pricer>
SearchEngine compile_engine(const Network& network, const Pricer& pricer) {
  SearchEngine engine = network.has_rules()
                            ? compile_ruled_engine(network, pricer)
                            : compile_engine_with<SequencedInserter<Pricer>>(network, pricer);
  const bool has_clock = watches_the_clock(network.problem());
  if (!has_clock && !network.has_rules()) return engine;
  engine.timetable = [&, has_clock](const SearchRoute& searched, Route& route) {
    const Sequence sequence = sequence_of(network, pricer.with_mean_times(), searched);
    typename Pricer::Scratch scratch;
    route.breaks = sequence.breaks;
    if (has_clock)
      route.departure = std::max(pricer.departure(sequence, scratch),
                                 earliest_departure(network.problem(), route));
  };
  return engine;
}

}  // namespace routesim::routing
