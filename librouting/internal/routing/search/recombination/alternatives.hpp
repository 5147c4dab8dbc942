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

}  // namespace routesim::routing
