#include "models/pricing/window_pricer.hpp"
#include "routing/search/compile_ruled_engine.hpp"

namespace routesim::routing {

template SearchEngine compile_ruled_engine(const Network&, const models::WindowPricer&);

}  // namespace routesim::routing
