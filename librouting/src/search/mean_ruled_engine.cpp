#include "routing/search/compile_ruled_engine.hpp"

namespace routesim::routing {

template SearchEngine compile_ruled_engine(const Network&, const MeanSequencePricer&);

}  // namespace routesim::routing
