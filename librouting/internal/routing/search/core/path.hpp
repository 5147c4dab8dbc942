// A route as the legs that it drives, reloads included.
#pragma once

#include <vector>

#include "routing/search/core/network.hpp"

namespace routesim::routing {

/// A leg and its end: a customer, or kDepot for a reload and for the return, which comes last.
struct Stage {
  Node node;
  std::size_t base;  ///< where the end is kDepot
  Travel leg;
};
using Path = std::vector<Stage>;

/// A reload is made at the depot that is least out of the way. Those that separate no two
/// customers, or that the vehicle cannot make, are passed over.
///
/// `map` gives `node(index)`, `between(index, index)` and `stems(base, index)`.
template <class Index, class Map>
void trace_path(const Network& network, std::size_t type, const std::vector<Index>& nodes,
                const Map& map, Path& path) {
  const std::size_t home = network.base_of(type);
  const std::vector<std::size_t>& depots = network.reload_bases(type);
  path.clear();
  Index previous{};
  bool reloads = false;
  for (const Index index : nodes) {
    if (index == Index{}) {
      reloads = !depots.empty();
      continue;
    }
    if (previous == Index{}) {
      path.push_back({map.node(index), home, map.stems(home, index).out});
    } else if (reloads) {
      const std::size_t base = std::ranges::min(depots, {}, [&](std::size_t depot) {
        return network.length(map.stems(depot, previous).back + map.stems(depot, index).out);
      });
      path.push_back({kDepot, base, map.stems(base, previous).back});
      path.push_back({map.node(index), home, map.stems(base, index).out});
    } else {
      path.push_back({map.node(index), home, map.between(previous, index)});
    }
    previous = index;
    reloads = false;
  }
  path.push_back({kDepot, home, previous == Index{} ? Travel() : map.stems(home, previous).back});
}

inline Path trace_path(const Network& network, const SearchRoute& route) {
  struct Map {
    const Network& network;
    std::size_t profile;

    [[nodiscard]] static Node node(Node node) { return node; }
    [[nodiscard]] Travel between(Node from, Node to) const {
      return network.leg(from, to, profile);
    }
    [[nodiscard]] Stems stems(std::size_t base, Node node) const {
      return network.stems(base, node);
    }
  };
  Path path;
  path.reserve(route.nodes.size() + 1);
  trace_path(network, route.type, route.nodes, Map{network, network.profile_of(route.type)}, path);
  return path;
}

}  // namespace routesim::routing
