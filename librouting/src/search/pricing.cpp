#include "search/compile_searches.hpp"

namespace routesim::routing {

Pricing make_pricing(const Network& network, const MeanPricer& pricer) {
  return compile_searches(network, pricer);
}

}  // namespace routesim::routing
