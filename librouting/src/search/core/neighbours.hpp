// Which customers are near which.
#pragma once

#include <vector>

#include "routing/search/core/network.hpp"

namespace routesim::routing {

/// For each node, its nearest customers by the shorter direction, nearest first. The depot has
/// none.
PerNode<std::vector<Node>> nearest_neighbours(const Network& network);

}  // namespace routesim::routing
