// What is on board along a route.
#pragma once

#include <vector>

#include "routesim/routing/plan.hpp"

namespace routesim::routing {

/// By how much a stop changes the load, besides dropping its `demand`: its pickup and its shipment.
double taken_on(const Problem& problem, StopIndex stop, std::size_t dimension);

/// The load on each leg, in one dimension. A trip starts with its demands and ends with its
/// pickups; a shipment stays on board through a reload.
std::vector<double> loads_along(const Problem& problem, const Route& route, std::size_t dimension);

}  // namespace routesim::routing
