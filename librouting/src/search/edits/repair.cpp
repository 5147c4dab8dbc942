#include "routing/search/edits/repair.hpp"

#include <algorithm>

#include "routing/search/edits/places.hpp"

namespace routesim::routing {

std::vector<SearchRoute> on_real_vehicles(const Network& network, std::vector<SearchRoute> routes) {
  std::ranges::stable_sort(routes, std::greater(),
                           [](const SearchRoute& route) { return route.nodes.size(); });
  std::vector<int> free = network.free_vehicles(routes);
  std::vector<Node> homeless;
  for (SearchRoute& route : routes) {
    if (route.type != kFictitious) continue;
    const auto type =
        std::ranges::find_if(network.types(), [&](std::size_t t) { return free[t] > 0; });
    if (type != network.types().end()) {
      --free[route.type = *type];
    } else {
      homeless.insert(homeless.end(), route.nodes.begin(), route.nodes.end());
    }
  }
  std::erase_if(routes, [](const SearchRoute& route) { return route.type == kFictitious; });
  const auto driven = static_cast<std::size_t>(
      std::ranges::stable_partition(
          routes, [&](const SearchRoute& route) { return route.type != network.left_out(); })
          .begin() -
      routes.begin());

  PerNode<SearchRoute*> route_of(network.size());
  for (SearchRoute& route : routes) {
    if (route.type == network.left_out()) continue;
    for (const Node node : route.nodes) route_of[node] = &route;
  }
  for (const Node node : homeless) {
    if (!leads(network, node)) continue;
    const std::vector<Node>& neighbours = network.neighbours(node);
    const auto host =
        std::ranges::find_if(neighbours, [&](Node other) { return route_of[other] != nullptr; });
    const Node beside =
        host == neighbours.end() ? routes[number_of(node) % driven].nodes.front() : *host;
    for (const Node end : network.rules().together(node)) {
      std::vector<Node>& nodes = (route_of[end] = route_of[beside])->nodes;
      nodes.insert(std::ranges::find(nodes, beside), end);
    }
  }
  return routes;
}

std::vector<SearchRoute> without_what_does_not_fit(const Network& network,
                                                   std::vector<SearchRoute> routes,
                                                   const Scorer& score) {
  constexpr std::size_t kMostTries = 30;
  std::erase_if(routes, [](const SearchRoute& route) { return route.type == kFictitious; });
  for (SearchRoute& route : routes) {
    while (!route.nodes.empty() && !score(route).is_feasible()) {
      std::vector<std::pair<decltype(Score().standing({})), SearchRoute>> options;
      for (std::size_t i = 0; i < route.nodes.size(); i += 1 + route.nodes.size() / kMostTries) {
        if (route.nodes[i] == kDepot) continue;
        const SearchRoute shorter = without_customer(network, route, route.nodes[i]);
        options.emplace_back(score(shorter).standing(kAnyHazard), shorter);
      }
      route = std::ranges::min_element(options)->second;
    }
  }
  std::erase_if(routes, [](const SearchRoute& route) { return route.nodes.empty(); });
  return routes;
}

std::vector<SearchRoute> without_what_does_not_pay(const Network& network,
                                                   std::vector<SearchRoute> routes,
                                                   const Scorer& score) {
  std::vector<SearchRoute> kept;
  for (SearchRoute& route : routes) {
    const auto cost = [&](const SearchRoute& shorter) {
      return shorter.nodes.empty() ? 0 : score(shorter).cost;
    };
    const auto is_optional = [&](Node node) { return network.rules().of(node).is_optional(); };
    double own = cost(route);
    const bool goes_whole =
        route.type == kFictitious || (std::ranges::all_of(route.nodes, is_optional) &&
                                      own > network.score_of_leaving_out(route.nodes).cost);
    for (const Node node : std::vector(route.nodes)) {
      if (!leads(network, node) || !is_optional(node)) continue;
      SearchRoute shorter = without_customer(network, route, node);
      if (!goes_whole) {
        const double less = cost(shorter);
        if (own - less <= network.rules().of(node).prize ||
            (!shorter.nodes.empty() && !score(shorter).is_feasible()))
          continue;
        own = less;
      }
      route = std::move(shorter);
      kept.push_back({network.left_out(), network.rules().together(node)});
    }
    if (!route.nodes.empty()) kept.push_back(std::move(route));
  }
  return kept;
}

}  // namespace routesim::routing
