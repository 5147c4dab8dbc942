#include "routing/search/annealing/subproblem.hpp"

#include <algorithm>
#include <numeric>
#include <span>

namespace routesim::routing {
namespace {

constexpr std::size_t kMostStoredNodes = 2500;

std::size_t customers_in(std::span<const Tour> tours) {
  return std::accumulate(tours.begin(), tours.end(), std::size_t{0},
                         [](std::size_t sum, const Tour& tour) { return sum + tour.nodes.size(); });
}

/// Orders the tours along the line between two customers far apart, and cuts that line in two.
void bisect(const Network& network, std::span<Tour> tours, int count, Random& random,
            std::vector<std::vector<Tour>>& groups) {
  if (count == 1 || tours.size() < 2) {
    groups.emplace_back(std::make_move_iterator(tours.begin()),
                        std::make_move_iterator(tours.end()));
    return;
  }
  const auto any_customer = [&](const Tour& tour) {
    return tour.nodes[random.below(tour.nodes.size())];
  };
  const auto apart = [&](Node a, Node b) {
    return network.length(network.leg(a, b) + network.leg(b, a));
  };
  const Node pole = any_customer(tours[random.below(tours.size())]);
  Node far_pole = pole;
  for (int tries = 0; tries < 3; ++tries) {
    const Node other = any_customer(tours[random.below(tours.size())]);
    if (apart(pole, other) > apart(pole, far_pole)) far_pole = other;
  }
  std::vector<std::pair<double, Tour>> placed;
  for (Tour& tour : tours) {
    double along = 0;
    for (int samples = 0; samples < 4; ++samples) {
      const Node node = any_customer(tour);
      along += apart(node, pole) - apart(node, far_pole);
    }
    placed.emplace_back(along, std::move(tour));
  }
  std::ranges::sort(placed);
  std::ranges::transform(placed, tours.begin(),
                         [](auto& entry) { return std::move(entry.second); });

  const int first_count = count / 2;
  const std::size_t wanted = customers_in(tours) * first_count / count;
  std::size_t cut = 1;
  for (std::size_t taken = tours[0].nodes.size(); cut + 1 < tours.size(); ++cut) {
    if (taken + tours[cut].nodes.size() / 2 > wanted) break;
    taken += tours[cut].nodes.size();
  }
  bisect(network, tours.first(cut), first_count, random, groups);
  bisect(network, tours.subspan(cut), count - first_count, random, groups);
}

std::vector<Node> nodes_in(const std::vector<Tour>& tours) {
  std::vector<Node> nodes = {kDepot};
  for (const Tour& tour : tours) nodes.insert(nodes.end(), tour.nodes.begin(), tour.nodes.end());
  return nodes;
}

}  // namespace

std::vector<std::vector<Tour>> partition(const Network& network, std::vector<Tour> tours, int count,
                                         Random& random) {
  std::vector<std::vector<Tour>> groups;
  bisect(network, tours, count, random, groups);
  return groups;
}

Lengths::Lengths(const Network& network, const std::vector<Node>& nodes, double Travel::*which)
    : network_(&network),
      nodes_(&nodes),
      which_(which),
      size_(nodes.size()),
      is_stored_(size_ <= kMostStoredNodes) {
  const bool is_mirrored = is_stored_ && network.is_symmetric();
  rows_.resize(is_stored_ ? size_ * size_ : size_);
  if (!is_mirrored) columns_.resize(rows_.size());
  if (!is_stored_) return;
  std::vector<double>& mirror = is_mirrored ? rows_ : columns_;
  for (Node from = 0; from < std::ssize(nodes); ++from) {
    for (Node to = is_mirrored ? from : 0; to < std::ssize(nodes); ++to) {
      rows_[from * size_ + to] = mirror[to * size_ + from] = look_up(from, to);
    }
  }
}

double Lengths::look_up(Node from, Node to) const {
  return network_->leg((*nodes_)[from], (*nodes_)[to]).*which_;
}

Lengths::Around Lengths::work_out(Node node) {
  for (Node other = 0; other < std::ssize(rows_); ++other) {
    rows_[other] = look_up(node, other);
    columns_[other] = network_->is_symmetric() ? rows_[other] : look_up(other, node);
  }
  return {columns_.data(), rows_.data()};
}

Part::Part(const Network& network, const std::vector<Tour>& tours)
    : nodes(nodes_in(tours)), neighbours(nodes.size()), times(network, nodes, &Travel::time) {
  if (network.has_two_lengths()) distances.emplace(network, nodes, &Travel::distance);
  std::vector<Node> local(network.size(), kDepot);
  for (Node node = 1; node < size(); ++node) local[nodes[node]] = node;
  for (Node node = 1; node < size(); ++node) {
    neighbours[node].reserve(network.neighbours(nodes[node]).size());
    for (const Node other : network.neighbours(nodes[node])) {
      if (local[other] != kDepot) neighbours[node].push_back(local[other]);
    }
  }
}

}  // namespace routesim::routing
