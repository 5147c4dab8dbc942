// Remembers the best order seen for each set of customers.
#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "routing/search/core/network.hpp"

namespace routesim::routing {

class RouteCache {
 public:
  explicit RouteCache(const Network& network, std::size_t max_bytes = std::size_t{128} << 20)
      : network_(&network), max_bytes_(max_bytes) {}

  /// Gives the route the best known order of its customers, or learns its own. The vehicle stays.
  /// Where the network is not additive no order is best for all, and nothing happens.
  void improve(SearchRoute& route);

  [[nodiscard]] std::size_t bytes() const { return recent_.bytes + older_.bytes; }

 private:
  struct Order {
    std::vector<Node> nodes;
    Travel travel;
  };

  /// When the recent generation has used half the memory it becomes the older one, and the orders
  /// that nobody asked for in its time are forgotten.
  struct Generation {
    std::unordered_map<std::uint64_t, Order> orders;
    std::size_t bytes = 0;
  };

  const Network* network_;
  std::size_t max_bytes_;
  Generation recent_;
  Generation older_;
};

}  // namespace routesim::routing
