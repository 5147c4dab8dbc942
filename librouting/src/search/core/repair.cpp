#include "routing/search/core/repair.hpp"

#include <algorithm>

namespace routesim::routing {

std::vector<Tour> on_real_vehicles(const Network& network, std::vector<Tour> tours) {
  std::ranges::stable_sort(tours, std::greater(),
                           [](const Tour& tour) { return tour.nodes.size(); });
  std::vector<int> free = network.free_vehicles(tours);
  std::vector<Node> homeless;
  for (Tour& tour : tours) {
    if (tour.type != kFictitious) continue;
    const auto type =
        std::ranges::find_if(network.types(), [&](std::size_t t) { return free[t] > 0; });
    if (type != network.types().end()) {
      --free[tour.type = *type];
    } else {
      homeless.insert(homeless.end(), tour.nodes.begin(), tour.nodes.end());
    }
  }
  std::erase_if(tours, [](const Tour& tour) { return tour.type == kFictitious; });

  std::vector<Tour*> tour_of(network.size());
  for (Tour& tour : tours) {
    for (const Node node : tour.nodes) tour_of[node] = &tour;
  }
  for (const Node node : homeless) {
    const std::vector<Node>& neighbours = network.neighbours(node);
    const auto host =
        std::ranges::find_if(neighbours, [&](Node other) { return tour_of[other] != nullptr; });
    const Node beside = host == neighbours.end() ? tours[node % tours.size()].nodes.front() : *host;
    std::vector<Node>& nodes = (tour_of[node] = tour_of[beside])->nodes;
    nodes.insert(std::ranges::find(nodes, beside), node);
  }
  return tours;
}

std::vector<Tour> without_what_does_not_fit(std::vector<Tour> tours,
                                            const std::function<Score(const Tour&)>& score) {
  constexpr std::size_t kMostTries = 30;
  std::erase_if(tours, [](const Tour& tour) { return tour.type == kFictitious; });
  for (Tour& tour : tours) {
    while (!tour.nodes.empty() && !score(tour).is_feasible()) {
      std::vector<std::pair<decltype(Score().standing(0)), Tour>> options;
      for (std::size_t i = 0; i < tour.nodes.size(); i += 1 + tour.nodes.size() / kMostTries) {
        Tour shorter = tour;
        shorter.nodes.erase(shorter.nodes.begin() + static_cast<std::ptrdiff_t>(i));
        options.emplace_back(score(shorter).standing(kUnlimited), shorter);
      }
      tour = std::ranges::min_element(options)->second;
    }
  }
  std::erase_if(tours, [](const Tour& tour) { return tour.nodes.empty(); });
  return tours;
}

}  // namespace routesim::routing
