#include "routing/search/annealing/subproblem.hpp"

#include <algorithm>
#include <numeric>
#include <span>

namespace routesim::routing {
namespace {

constexpr std::size_t kMostStoredNodes = 2500;

std::size_t customers_in(std::span<const SearchRoute> routes) {
  return std::accumulate(
      routes.begin(), routes.end(), std::size_t{0},
      [](std::size_t sum, const SearchRoute& route) { return sum + route.nodes.size(); });
}

/// Orders the routes along the line between two customers far apart, and cuts that line in two.
void bisect(const Network& network, std::span<SearchRoute> routes, int count, Random& random,
            std::vector<std::vector<SearchRoute>>& groups) {
  if (count == 1 || routes.size() < 2) {
    groups.emplace_back(std::make_move_iterator(routes.begin()),
                        std::make_move_iterator(routes.end()));
    return;
  }
  const auto any_customer = [&](const SearchRoute& route) {
    return route.nodes[random.below(route.nodes.size())];
  };
  const auto apart = [&](Node a, Node b) {
    return network.length(network.leg(a, b) + network.leg(b, a));
  };
  const Node pole = any_customer(routes[random.below(routes.size())]);
  Node far_pole = pole;
  for (int tries = 0; tries < 3; ++tries) {
    const Node other = any_customer(routes[random.below(routes.size())]);
    if (apart(pole, other) > apart(pole, far_pole)) far_pole = other;
  }
  std::vector<std::pair<double, SearchRoute>> placed;
  for (SearchRoute& route : routes) {
    double along = 0;
    for (int samples = 0; samples < 4; ++samples) {
      const Node node = any_customer(route);
      along += apart(node, pole) - apart(node, far_pole);
    }
    placed.emplace_back(along, std::move(route));
  }
  std::ranges::sort(placed);
  std::ranges::transform(placed, routes.begin(),
                         [](auto& entry) { return std::move(entry.second); });

  const int first_count = count / 2;
  const std::size_t wanted = customers_in(routes) * first_count / count;
  std::size_t cut = 1;
  for (std::size_t taken = routes[0].nodes.size(); cut + 1 < routes.size(); ++cut) {
    if (taken + routes[cut].nodes.size() / 2 > wanted) break;
    taken += routes[cut].nodes.size();
  }
  bisect(network, routes.first(cut), first_count, random, groups);
  bisect(network, routes.subspan(cut), count - first_count, random, groups);
}

PerLocalNode<Node> nodes_in(const std::vector<SearchRoute>& routes) {
  PerLocalNode<Node> nodes = {kDepot};
  for (const SearchRoute& route : routes) {
    for (const Node node : route.nodes) {
      if (node != kDepot) nodes.push_back(node);
    }
  }
  return nodes;
}

std::vector<LocalRoads> roads_among(const Network& network, const PerLocalNode<Node>& nodes) {
  std::vector<LocalRoads> roads;
  roads.reserve(network.profile_count());
  for (std::size_t profile = 0; profile < network.profile_count(); ++profile)
    roads.emplace_back(network, nodes, profile);
  return roads;
}

}  // namespace

std::vector<std::vector<SearchRoute>> partition(const Network& network,
                                                std::vector<SearchRoute> routes, int count,
                                                Random& random) {
  std::vector<std::vector<SearchRoute>> groups;
  bisect(network, routes, count, random, groups);
  return groups;
}

Lengths::Lengths(const Network& network, const PerLocalNode<Node>& nodes, double Travel::*which,
                 std::size_t profile)
    : network_(&network),
      nodes_(&nodes),
      which_(which),
      profile_(profile),
      size_(nodes.size()),
      is_stored_(size_ <= kMostStoredNodes) {
  const bool is_mirrored = is_stored_ && network.is_symmetric();
  rows_.resize(is_stored_ ? size_ * size_ : size_);
  if (!is_mirrored) columns_.resize(rows_.size());
  if (!is_stored_) return;
  std::vector<double>& mirror = is_mirrored ? rows_ : columns_;
  for (int from = 0; from < std::ssize(nodes); ++from) {
    for (int to = is_mirrored ? from : 0; to < std::ssize(nodes); ++to) {
      rows_[from * size_ + to] = mirror[to * size_ + from] =
          look_up(LocalNode{from}, LocalNode{to});
    }
  }
}

double Lengths::look_up(LocalNode from, LocalNode to) const {
  return network_->leg((*nodes_)[from], (*nodes_)[to], profile_).*which_;
}

Lengths::Around Lengths::work_out(LocalNode node) {
  for (int other = 0; other < std::ssize(rows_); ++other) {
    rows_[other] = look_up(node, LocalNode{other});
    columns_[other] = network_->is_symmetric() ? rows_[other] : look_up(LocalNode{other}, node);
  }
  return {columns_.data(), rows_.data()};
}

LocalRoads::LocalRoads(const Network& network, const PerLocalNode<Node>& nodes, std::size_t profile)
    : times(network, nodes, &Travel::time, profile) {
  if (network.has_two_lengths()) distances.emplace(network, nodes, &Travel::distance, profile);
}

Subproblem::Subproblem(const Network& network, const std::vector<SearchRoute>& routes)
    : nodes(nodes_in(routes)),
      neighbours(nodes.size()),
      partners(nodes.size()),
      roads(roads_among(network, nodes)),
      times(roads.front().times),
      distances(roads.front().distances) {
  for (const Node node : nodes) demands.push_back(network.demand(node));
  PerNode<LocalNode> local(network.size(), kLocalDepot);
  for (const LocalNode node : customers()) local[nodes[node]] = node;
  for (const LocalNode node : customers()) {
    neighbours[node].reserve(network.neighbours(nodes[node]).size());
    for (const Node other : network.neighbours(nodes[node])) {
      if (local[other] != kLocalDepot) neighbours[node].push_back(local[other]);
    }
    partners[node] = local[network.rules().of(nodes[node]).partner];
  }
}

}  // namespace routesim::routing
