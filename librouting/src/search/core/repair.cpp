#include "routing/search/core/repair.hpp"

#include <algorithm>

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

  PerNode<SearchRoute*> route_of(network.size());
  for (SearchRoute& route : routes) {
    for (const Node node : route.nodes) route_of[node] = &route;
  }
  for (const Node node : homeless) {
    const std::vector<Node>& neighbours = network.neighbours(node);
    const auto host =
        std::ranges::find_if(neighbours, [&](Node other) { return route_of[other] != nullptr; });
    const Node beside =
        host == neighbours.end() ? routes[number_of(node) % routes.size()].nodes.front() : *host;
    std::vector<Node>& nodes = (route_of[node] = route_of[beside])->nodes;
    nodes.insert(std::ranges::find(nodes, beside), node);
  }
  return routes;
}

std::vector<SearchRoute> without_what_does_not_fit(
    std::vector<SearchRoute> routes, const std::function<Score(const SearchRoute&)>& score) {
  constexpr std::size_t kMostTries = 30;
  std::erase_if(routes, [](const SearchRoute& route) { return route.type == kFictitious; });
  for (SearchRoute& route : routes) {
    while (!route.nodes.empty() && !score(route).is_feasible()) {
      std::vector<std::pair<decltype(Score().standing({})), SearchRoute>> options;
      for (std::size_t i = 0; i < route.nodes.size(); i += 1 + route.nodes.size() / kMostTries) {
        SearchRoute shorter = route;
        shorter.nodes.erase(shorter.nodes.begin() + static_cast<std::ptrdiff_t>(i));
        options.emplace_back(score(shorter).standing(kAnyHazard), shorter);
      }
      route = std::ranges::min_element(options)->second;
    }
  }
  std::erase_if(routes, [](const SearchRoute& route) { return route.nodes.empty(); });
  return routes;
}

}  // namespace routesim::routing
