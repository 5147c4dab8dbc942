// Between a plan as users hold it and as the searches do.
#include <algorithm>
#include <utility>

#include "routing/search/core/network.hpp"
#include "routing/search/core/path.hpp"

namespace routesim::routing {
namespace {

/// Takes out the shipments that are not whole and in order, and returns their ends.
std::vector<Node> take_broken_shipments(const Rulebook& rules, std::vector<Node>& nodes) {
  std::vector<Node> broken;
  for (auto at = nodes.begin(); at != nodes.end(); ++at) {
    const NodeRules& own = rules.of(*at);
    if (own.partner == kDepot) continue;
    const auto partner = std::ranges::find(nodes, own.partner);
    if (partner == nodes.end() || (partner < at) != own.is_delivery) broken.push_back(*at);
  }
  for (const Node node : broken) std::erase(nodes, node);
  return broken;
}

}  // namespace

Route Network::route_of(const SearchRoute& searched) const {
  Route route;
  const Path path = trace_path(*this, searched);
  for (const Stage& stage : std::span(path).first(path.size() - 1)) {
    if (stage.node == kDepot) {
      route.reloads.push_back({route.stops.size(), bases_[stage.base].start.value_or(0)});
    } else {
      route.stops.push_back(stop(stage.node));
    }
  }
  // Where direction is free, one is chosen, so that equal plans compare equal.
  if (is_reversible() && route.stops.back() < route.stops.front())
    std::ranges::reverse(route.stops);
  return route;
}

Plan Network::plan_of(const std::vector<SearchRoute>& routes, const Timetable& timetable) const {
  std::vector<SearchRoute> sorted = routes;
  std::ranges::sort(sorted);
  Plan plan;
  std::vector<std::size_t> used(stand_in_.size());
  for (const SearchRoute& route : sorted) {
    if (route.type == kFictitious || route.type == left_out()) continue;
    std::size_t type = route.type;
    while (stand_in_.at(type) != route.type || used[type] == problem_->fleet()[type].count) ++type;
    ++used[type];
    plan.routes.emplace_back(route_of(route)).vehicle_type = type;
    if (timetable) timetable(route, plan.routes.back());
  }
  std::ranges::sort(plan.routes);
  return plan;
}

std::optional<SearchRoute> Network::route_for(const Route& route) const {
  SearchRoute searched{.type = stand_in_.at(route.vehicle_type)};
  if (!route.reloads.empty() && reload_bases_[searched.type].empty()) return std::nullopt;
  searched.nodes.reserve(route.stops.size() + route.reloads.size());
  for (std::size_t i = 0; i < route.stops.size(); ++i) {
    const Node node = nodes_.at(route.stops[i]);
    if (node == kDepot || std::ranges::count(searched.nodes, node) > 0) return std::nullopt;
    if (std::ranges::binary_search(route.reloads, i, {}, &Reload::before))
      searched.nodes.push_back(kDepot);
    searched.nodes.push_back(node);
  }
  if (!take_broken_shipments(rules_, searched.nodes).empty()) return std::nullopt;
  tidy_reloads(searched.nodes);
  return searched;
}

std::vector<SearchRoute> Network::routes_of(const Plan& plan) const {
  std::vector<Node> unplaced = nodes_;
  std::vector<SearchRoute> routes;
  std::vector<int> free = vehicles_;
  std::vector<Node> strays;
  for (const Route& given : plan.routes) {
    SearchRoute route{.type = stand_in_.at(given.vehicle_type)};
    for (std::size_t i = 0; i < given.stops.size(); ++i) {
      if (!reload_bases_[route.type].empty() &&
          std::ranges::binary_search(given.reloads, i, {}, &Reload::before))
        route.nodes.push_back(kDepot);
      if (const Node node = std::exchange(unplaced.at(given.stops[i]), kDepot); node != kDepot)
        route.nodes.push_back(node);
    }
    std::ranges::copy(take_broken_shipments(rules_, route.nodes), std::back_inserter(strays));
    tidy_reloads(route.nodes);
    if (route.nodes.empty()) continue;
    if (free[route.type]-- <= 0) route.type = kFictitious;
    routes.push_back(std::move(route));
  }
  for (const Node node : strays) unplaced[stop(node)] = node;
  for (const Node node : unplaced) {
    if (node != kDepot && !rules_.of(node).is_delivery)
      routes.push_back(
          {rules_.of(node).is_optional() ? left_out() : kFictitious, rules_.together(node)});
  }
  return routes;
}

}  // namespace routesim::routing
