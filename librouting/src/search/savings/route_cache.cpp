#include "routing/search/savings/route_cache.hpp"

#include <algorithm>
#include <utility>

namespace routesim::routing {

void RouteCache::improve(SearchRoute& route) {
  constexpr std::size_t kBytesPerEntry = 112;
  if (!network_->is_additive()) return;
  const std::uint64_t key = set_key(route.nodes);
  const Travel travel = network_->travel(route);
  const auto [entry, is_new] = recent_.orders.try_emplace(key);
  Order& known = entry->second;
  if (is_new) {
    const auto old = older_.orders.find(key);
    known = old == older_.orders.end() ? Order{route.nodes, travel} : old->second;
    recent_.bytes += kBytesPerEntry + route.nodes.size() * sizeof(Node);
  }
  // An order that is cheaper but slower, or the reverse, might break one of the vehicle's limits.
  if (known.travel.time <= travel.time && known.travel.distance <= travel.distance) {
    if (std::ranges::is_permutation(known.nodes, route.nodes)) route.nodes = known.nodes;
  } else if (network_->length(travel) < network_->length(known.travel)) {
    known = {route.nodes, travel};
  }
  if (recent_.bytes > max_bytes_ / 2) older_ = std::exchange(recent_, {});
}

}  // namespace routesim::routing
