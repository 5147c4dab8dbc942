// Single changes to a search's routes: where a customer could go.
#pragma once

#include <vector>

#include "routing/search/core/engine.hpp"

namespace routesim::routing {

/// A route with one more customer or shipment.
struct Placing {
  std::size_t index = 0;  ///< of the route that it replaces; past the last for a new one
  SearchRoute route;
  double cost = 0;  ///< what it adds, as is the next
  Hazard hazard;
};

/// Without the customer, or both ends of its shipment.
SearchRoute without_customer(const Network& network, SearchRoute route, Node node);

/// Whether the node stands for something that can be moved: a customer, or a shipment's pickup.
inline bool leads(const Network& network, Node node) {
  return node != kDepot && !network.rules().of(node).is_delivery;
}

/// The route with the customer at each position, and on each trip of its own that it could make.
std::vector<SearchRoute> with_customer(const Network& network, const SearchRoute& route, Node node);

/// Every place that keeps the rules, in the routes and on each kind of free vehicle; cheapest
/// first.
std::vector<Placing> places_for(const Network& network, const SearchEngine& engine,
                                const std::vector<SearchRoute>& routes, Node node);

std::vector<SearchRoute> with_placing(std::vector<SearchRoute> routes, const Placing& placing);

/// Each customer who is alone on a fictitious vehicle goes to its cheapest place, if it has one.
std::vector<SearchRoute> with_homeless_placed(const Network& network, const SearchEngine& engine,
                                              const std::vector<SearchRoute>& routes);

/// Gives a free vehicle the customer for whom that costs least. False if none can take any.
bool open_a_route(const Network& network, const SearchEngine& engine,
                  std::vector<SearchRoute>& routes);

}  // namespace routesim::routing
