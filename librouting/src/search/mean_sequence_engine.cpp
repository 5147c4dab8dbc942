#include "routing/search/compile_engine.hpp"

namespace routesim::routing {

SearchEngine make_engine(const Network& network, const MeanSequencePricer& pricer) {
  return compile_engine(network, pricer);
}

}  // namespace routesim::routing
