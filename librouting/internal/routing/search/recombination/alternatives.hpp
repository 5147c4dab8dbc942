// The plans next to a given one, from which its runners-up are drawn.
#pragma once

#include <vector>

#include "routing/search/core/engine.hpp"
#include "routing/search/core/network.hpp"

namespace routesim::routing {

struct AlternativesWanted {
  std::size_t count = 0;
  Hazard allowance = kAnyHazard;  ///< that of the given plan is always allowed
  double effort = kUnlimited;     ///< about how many visits may be priced
};

/// The cheapest plans within the rules that differ from `routes` by one customer, moved beside a
/// neighbour in another route or exchanged with it. They come cheapest first.
std::vector<std::vector<SearchRoute>> nearest_alternatives(const Network& network,
                                                           const SearchEngine& engine,
                                                           const std::vector<SearchRoute>& routes,
                                                           const AlternativesWanted& wanted);

/// The plans on a way from `routes` by such changes, each of which saves the most hazard for its
/// cost, until `spare_cost` or the effort is spent.
std::vector<std::vector<SearchRoute>> safer_steps(const Network& network,
                                                  const SearchEngine& engine,
                                                  std::vector<SearchRoute> routes,
                                                  double spare_cost, double effort);

}  // namespace routesim::routing
