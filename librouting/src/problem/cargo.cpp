#include "routing/problem/cargo.hpp"

#include <algorithm>

namespace routesim::routing {
namespace {

double picked_up(const Stop& stop, std::size_t dimension) {
  return stop.pickup.empty() ? 0 : stop.pickup[dimension];
}

double shipped(const Problem& problem, StopIndex stop, std::size_t dimension) {
  const Shipment* shipment = problem.shipment_of(stop);
  if (shipment == nullptr) return 0;
  return shipment->pickup == stop ? shipment->amount[dimension] : -shipment->amount[dimension];
}

}  // namespace

double taken_on(const Problem& problem, StopIndex stop, std::size_t dimension) {
  return picked_up(problem.stops()[stop], dimension) + shipped(problem, stop, dimension);
}

std::vector<double> loads_along(const Problem& problem, const Route& route, std::size_t dimension) {
  std::vector<double> loads;
  double in_transit = 0;
  for (std::size_t trip = 0, first = 0; trip <= route.reloads.size(); ++trip) {
    const std::size_t end =
        trip < route.reloads.size() ? route.reloads[trip].before : route.stops.size();
    double own = 0;
    for (std::size_t i = first; i < end; ++i)
      own += problem.stops()[route.stops[i]].demand[dimension];
    loads.push_back(own + in_transit);
    for (; first < end; ++first) {
      const Stop& stop = problem.stops()[route.stops[first]];
      own += picked_up(stop, dimension) - stop.demand[dimension];
      in_transit = std::max(0.0, in_transit + shipped(problem, route.stops[first], dimension));
      loads.push_back(own + in_transit);
    }
  }
  return loads;
}

}  // namespace routesim::routing
