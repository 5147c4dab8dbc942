// Picks, from many sets with costs, the cheapest that together hold each item once.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "routing/search/core/search_plan.hpp"

namespace routesim::routing {

struct PricedRoute {
  const SearchRoute* route;
  double cost;
  double risk = 0;  ///< as a share of what all the routes together may take
};

/// Routes that visit nodes 1 to `nodes` − 1 once each, with the `vehicles` of each type and a risk
/// of at most 1, for less than `to_beat`. It is a heuristic: it gives up after about `work` looks
/// at a route.
std::optional<std::vector<SearchRoute>> cheapest_partition(std::span<const PricedRoute> routes,
                                                           int nodes,
                                                           const std::vector<int>& vehicles,
                                                           double to_beat, double work);

}  // namespace routesim::routing
