#include "models/advice/choices.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>

namespace routesim::models {

std::size_t customers_moved(const routing::Plan& from, const routing::Plan& to) {
  using RoutePair = std::pair<std::size_t, std::size_t>;
  std::unordered_map<routing::StopIndex, std::size_t> route_of;
  for (std::size_t route = 0; route < from.routes.size(); ++route) {
    for (const routing::StopIndex stop : from.routes[route].stops) route_of[stop] = route;
  }
  std::size_t moved = route_of.size();
  std::map<RoutePair, std::size_t> shared;
  for (std::size_t route = 0; route < to.routes.size(); ++route) {
    for (const routing::StopIndex stop : to.routes[route].stops) {
      const auto before = route_of.find(stop);
      ++(before == route_of.end() ? moved : shared[{before->second, route}]);
    }
  }
  std::vector<std::pair<RoutePair, std::size_t>> pairs(shared.begin(), shared.end());
  std::ranges::stable_sort(pairs, std::greater(), [](const auto& pair) { return pair.second; });
  std::vector<bool> has_partner(from.routes.size() + to.routes.size());
  for (const auto& [routes, count] : pairs) {
    const std::size_t second = from.routes.size() + routes.second;
    if (has_partner[routes.first] || has_partner[second]) continue;
    has_partner[routes.first] = has_partner[second] = true;
    moved -= std::min(moved, count);
  }
  return moved;
}

bool is_another_design(const routing::Plan& from, const routing::Plan& to) {
  std::size_t customers = 0;
  for (const routing::Route& route : from.routes) customers += route.stops.size();
  return 10 * customers_moved(from, to) >= std::max<std::size_t>(customers, 1);
}

}  // namespace routesim::models
