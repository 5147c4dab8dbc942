#include "routing/search/recombination/route_pool.hpp"

#include <algorithm>

#include "routing/search/recombination/set_partition.hpp"

namespace routesim::routing {
namespace {

constexpr std::size_t kMostVisits = 400'000;

/// Looks at a route that take as long as a step of the search.
constexpr double kLooksPerStep = 300;

}  // namespace

void RoutePool::add(const std::vector<SearchRoute>& routes, const Penalties& penalties) {
  for (const SearchRoute& route : routes) {
    const std::uint64_t key = set_key(route.nodes) + route.type;
    const auto known = entries_.find(key);
    if (known != entries_.end()) known->second.last_seen = ++clock_;
    if (known != entries_.end() && known->second.route == route) continue;
    const Score score = engine_.score(route);
    if (!score.is_feasible() ||
        (known != entries_.end() && known->second.value <= penalties.value(score)))
      continue;
    if (known == entries_.end()) visits_ += route.nodes.size();
    entries_[key] = {route, penalties.value(score), ++clock_};
  }
  if (visits_ > 2 * kMostVisits) forget_oldest(kMostVisits);
}

void RoutePool::forget_oldest(std::size_t most_visits) {
  std::vector<std::pair<std::uint64_t, std::uint64_t>> by_age;
  by_age.reserve(entries_.size());
  for (const auto& [key, entry] : entries_) by_age.emplace_back(entry.last_seen, key);
  std::ranges::sort(by_age);
  for (const auto& [last_seen, key] : by_age) {
    if (visits_ <= most_visits) break;
    visits_ -= entries_.extract(key).mapped().route.nodes.size();
  }
}

std::optional<std::vector<SearchRoute>> RoutePool::recombine(const SearchPlan& incumbent,
                                                             const Penalties& penalties,
                                                             Hazard allowance, double iterations) {
  // Finding the prices takes a step of the search for every dozen visits in the pool.
  const auto affordable = static_cast<std::size_t>(6 * iterations);
  if (!incumbent.score.is_feasible() || affordable < 10 * static_cast<std::size_t>(network_.size()))
    return std::nullopt;
  add(incumbent.routes, penalties);
  forget_oldest(affordable);
  const bool is_within = allowance > Hazard() && incumbent.score.hazard <= allowance;
  const auto value_of = [&](const Score& score) {
    return is_within ? score.cost : penalties.value(score);
  };
  // The partition sees customers only, so routes go in without their reloads.
  std::map<SearchRoute, const SearchRoute*> reloading;
  std::vector<PricedRoute> routes;
  for (const auto& [key, entry] : entries_) {
    const Score score = engine_.score(entry.route);
    const double risk = is_within ? score.hazard / allowance : 0;
    if (!score.is_feasible() || risk > 1) continue;
    routes.push_back({&entry.route, value_of(score), risk});
    if (std::ranges::count(entry.route.nodes, kDepot) == 0) continue;
    SearchRoute bare = entry.route;
    std::erase(bare.nodes, kDepot);
    routes.back().route = &reloading.emplace(std::move(bare), &entry.route).first->first;
  }
  auto chosen = cheapest_partition(routes, network_.size(), network_.vehicles(),
                                   value_of(incumbent.score), kLooksPerStep * iterations / 2);
  if (!chosen) return chosen;
  for (SearchRoute& route : *chosen) {
    if (const auto found = reloading.find(route); found != reloading.end()) route = *found->second;
  }
  return chosen;
}

}  // namespace routesim::routing
