#include "routing/search/compile_engine.hpp"

namespace routesim::routing {

Pricing make_pricing(const Network& network, const MeanPricer& pricer) {
  return compile_searches(network, pricer);
}

}  // namespace routesim::routing
