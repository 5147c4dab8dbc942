#include "routing/search/edits/places.hpp"

#include <algorithm>

namespace routesim::routing {

SearchRoute without_customer(const Network& network, SearchRoute route, Node node) {
  for (const Node end : network.rules().together(node)) std::erase(route.nodes, end);
  tidy_reloads(route.nodes);
  return route;
}

std::vector<SearchRoute> with_customer(const Network& network, const SearchRoute& route,
                                       Node node) {
  std::vector<SearchRoute> routes;
  if (route.type == network.left_out() || network.rules().bars(route.type, node)) return routes;
  const std::vector<Node> ends = network.rules().together(node);
  const bool may_reload = static_cast<double>(std::ranges::count(route.nodes, kDepot)) + 1 <
                          network.rules().of_type(route.type).max_trips;
  const std::ptrdiff_t size = std::ssize(route.nodes);
  for (std::ptrdiff_t first = 0; first <= size; ++first) {
    for (std::ptrdiff_t last = first; last <= (ends.size() > 1 ? size : first); ++last) {
      std::vector<Node>& nodes = routes.emplace_back(route).nodes;
      if (ends.size() > 1) nodes.insert(nodes.begin() + last, ends.back());
      nodes.insert(nodes.begin() + first, ends.front());
    }
    if (!may_reload || size == 0 || (first > 0 && first < size && route.nodes[first] != kDepot))
      continue;
    std::vector<Node>& nodes = routes.emplace_back(route).nodes;
    nodes.insert(nodes.insert(nodes.begin() + first, 2, kDepot) + 1, ends.begin(), ends.end());
    tidy_reloads(nodes);
  }
  return routes;
}

std::vector<Placing> places_for(const Network& network, const SearchEngine& engine,
                                const std::vector<SearchRoute>& routes, Node node) {
  std::vector<Placing> places;
  const auto offer = [&](std::size_t index, const SearchRoute& host, const Score& before) {
    for (SearchRoute& route : with_customer(network, host, node)) {
      if (const Score score = engine.score(route); score.is_feasible())
        places.push_back(
            {index, std::move(route), score.cost - before.cost, score.hazard - before.hazard});
    }
  };
  for (std::size_t index = 0; index < routes.size(); ++index)
    offer(index, routes[index], engine.score(routes[index]));
  const std::vector<int> free = network.free_vehicles(routes);
  for (const std::size_t type : network.types()) {
    if (free[type] > 0) offer(routes.size(), {type, {}}, {});
  }
  std::ranges::stable_sort(places, {}, &Placing::cost);
  return places;
}

std::vector<SearchRoute> with_placing(std::vector<SearchRoute> routes, const Placing& placing) {
  routes.resize(std::max(routes.size(), placing.index + 1));
  routes[placing.index] = placing.route;
  return routes;
}

std::vector<SearchRoute> with_homeless_placed(const Network& network, const SearchEngine& engine,
                                              const std::vector<SearchRoute>& routes) {
  std::vector<SearchRoute> placed;
  std::vector<SearchRoute> homeless;
  for (const SearchRoute& route : routes)
    (route.type == kFictitious ? homeless : placed).push_back(route);
  std::erase_if(homeless, [&](const SearchRoute& one) {
    if (one.nodes != network.rules().together(one.nodes.front())) return false;
    const std::vector<Placing> places = places_for(network, engine, placed, one.nodes.front());
    if (!places.empty()) placed = with_placing(std::move(placed), places.front());
    return !places.empty();
  });
  placed.insert(placed.end(), homeless.begin(), homeless.end());
  return placed;
}

namespace {

/// On a vehicle that is free. The cost is unlimited if none will do.
Placing cheapest_alone(const Network& network, const SearchEngine& engine,
                       const std::vector<int>& free, Node node) {
  Placing best{.cost = kUnlimited};
  for (const std::size_t type : network.types()) {
    if (free[type] <= 0) continue;
    const SearchRoute alone{type, network.rules().together(node)};
    if (const Score own = engine.score(alone); own.is_feasible() && own.cost < best.cost)
      best = {0, alone, own.cost};
  }
  return best;
}

}  // namespace

bool open_a_route(const Network& network, const SearchEngine& engine,
                  std::vector<SearchRoute>& routes) {
  const std::vector<int> free = network.free_vehicles(routes);
  Placing best{.cost = kUnlimited};
  SearchRoute opened;
  for (std::size_t index = 0; index < routes.size(); ++index) {
    const SearchRoute& giver = routes[index];
    const double before = engine.score(giver).cost;
    for (const Node node : giver.nodes) {
      if (!leads(network, node)) continue;
      const SearchRoute rest = without_customer(network, giver, node);
      const Score left = rest.nodes.empty() ? Score() : engine.score(rest);
      if (!left.is_feasible() || (rest.nodes.empty() && giver.type != network.left_out())) continue;
      const Placing alone = cheapest_alone(network, engine, free, node);
      if (alone.cost + left.cost - before >= best.cost) continue;
      best = {index, rest, alone.cost + left.cost - before};
      opened = alone.route;
    }
  }
  if (opened.nodes.empty()) return false;
  routes[best.index] = best.route;
  routes.push_back(opened);
  std::erase_if(routes, [](const SearchRoute& route) { return route.nodes.empty(); });
  return true;
}

}  // namespace routesim::routing
