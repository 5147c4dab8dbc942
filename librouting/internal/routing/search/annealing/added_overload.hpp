// How a route's overload changes when it takes on goods or gives them up, read off its outline.
#pragma once

#include <algorithm>

#include "routing/search/annealing/route_outline.hpp"

namespace routesim::routing {

/// When `demand` is on board up to one leg of a trip, and `pickup` from a later one on.
inline double overload_by_visit(const Network& network, const RouteOutline& outline,
                                std::size_t type, const Load& demand, int until, const Load& pickup,
                                int from) {
  double added = 0;
  for (std::size_t i = 0, dimensions = network.dimensions(); i < dimensions; ++i) {
    const RouteOutline::Weight& early = outline.weights[until * dimensions + i];
    const RouteOutline::Weight& late = outline.weights[from * dimensions + i];
    const double peak = std::max(early.before, early.after);
    const double raised = std::max({peak, early.before + demand[i], late.after + pickup[i]});
    added += network.overload_in(i, type, raised) - network.overload_in(i, type, peak);
  }
  return added;
}

/// By how much the visit at `position` adds to the overloads before and after it. Each side counts
/// by itself, since a trip that has both is mended only by two moves.
inline double overload_eased_by_leaving(const Network& network, const RouteOutline& outline,
                                        std::size_t type, Node node, int position) {
  double eased = 0;
  for (std::size_t i = 0, dimensions = network.dimensions(); i < dimensions; ++i) {
    const auto by = [&](double peak, double amount) {
      return network.overload_in(i, type, peak) - network.overload_in(i, type, peak - amount);
    };
    eased +=
        std::max(by(outline.weights[position * dimensions + i].before, network.demand(node)[i]),
                 by(outline.weights[(position + 1) * dimensions + i].after,
                    network.rules().of(node).pickup[i]));
  }
  return eased;
}

/// When `amount` is on board from one leg of a trip to another.
inline double overload_by_shipment(const Network& network, const RouteOutline& outline,
                                   std::size_t type, const Load& amount, int first, int last) {
  double added = 0;
  for (std::size_t i = 0, dimensions = network.dimensions(); i < dimensions; ++i) {
    const auto weight = [&](int leg) { return outline.weights[leg * dimensions + i]; };
    const double peak = std::max(weight(first).before, weight(first).after);
    if (network.overload_in(i, type, peak + amount[i]) == 0) continue;
    double raised = peak;
    for (int leg = first; leg <= last; ++leg)
      raised = std::max(raised, weight(leg).load + amount[i]);
    added += network.overload_in(i, type, raised) - network.overload_in(i, type, peak);
  }
  return added;
}

}  // namespace routesim::routing
