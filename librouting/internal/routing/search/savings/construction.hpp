// One savings construction for a mixed fleet: SR-GCWS (Juan et al. 2010), as Cáceres-Cruz et al.
// (2013) adapted it to asymmetric times.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <utility>
#include <vector>

#include "routing/search/core/network.hpp"
#include "routing/search/savings/chain.hpp"
#include "routing/search/savings/savings_list.hpp"

namespace routesim::routing {

/// `Pricer` is additive or prices sequences.
template <class Pricer>
class SavingsConstruction {
 public:
  /// `max_hazard` is the safety margin: no join may leave a route with more hazard than this.
  SavingsConstruction(const Network& network, const Pricer& pricer, Hazard max_hazard)
      : network_(network),
        max_hazard_(max_hazard),
        free_(network.vehicles()),
        spare_vehicles_(1 - network.size()),
        chains_(network.size()),
        chain_ending_at_(network.size(), kInside),
        links_(network.size(), {kDepot, kDepot}) {
    for (const Node node : network.customers()) {
      chains_[node] = {node, node, kFictitious, network.demand(node), {network, pricer, node}};
      chain_ending_at_[node] = node;
    }
    for (const Node node : network.customers()) {
      if (network.rules().of(node).is_delivery) tie({network.rules().of(node).partner, node});
    }
    for (const std::size_t type : network.types()) {
      spare_vehicles_ += free_[type];
      least_fixed_cost_ = std::min(least_fixed_cost_, network.problem().fleet()[type].fixed_cost);
    }
  }

  /// A route for which no vehicle is left at the end keeps its fictitious one.
  std::vector<SearchRoute> run(JoinPicker picker, Random& random) {
    for (Join join{}; picker.next(random, join);) {
      const Node head = chain_ending_at_[join.from];
      const Node tail = chain_ending_at_[join.to];
      if (head != kInside && tail != kInside && head != tail) try_join(join, head, tail);
    }
    std::vector<Chain> chains;
    for (const Node node : network_.customers()) {
      const Node chain = chain_ending_at_[node];
      if (chain != kInside && chains_[chain].first == node) chains.push_back(chains_[chain]);
    }
    settle_vehicles(chains);
    std::vector<SearchRoute> routes;
    routes.reserve(chains.size());
    for (const Chain& chain : chains) routes.push_back({chain.type, nodes_of(chain)});
    return routes;
  }

 private:
  static constexpr Node kInside = kDepot;

  /// A route under construction. Its customers are held by `links_`, which has no direction, so
  /// turning it round only swaps its ends.
  struct Chain {
    Node first = kDepot;
    Node last = kDepot;
    std::size_t type = kFictitious;
    Load load{};
    ChainBody<Pricer> body;

    void turn_round() {
      std::swap(first, last);
      body.turn_round();
    }
  };

  /// The two routes' own vehicles or, if neither has one, those that are free; the largest first.
  /// Where routes add up, a smaller one could do nothing that the largest cannot.
  void list_vehicles(const Chain& head, const Chain& tail) {
    const bool neither_has_one = head.type == kFictitious && tail.type == kFictitious;
    vehicles_.clear();
    for (const std::size_t type : network_.types()) {
      if (neither_has_one ? free_[type] > 0 : type == head.type || type == tail.type)
        vehicles_.push_back(type);
      if (!vehicles_.empty() && network_.is_additive()) return;
    }
    if (vehicles_.empty()) vehicles_.push_back(kFictitious);
  }

  /// Of those listed that can drive the chain, the one that drives least.
  [[nodiscard]] std::optional<std::size_t> vehicle_for(const Chain& chain) const {
    std::optional<std::size_t> best;
    double least = kUnlimited;
    for (const std::size_t type : vehicles_) {
      const auto [price, travel] = chain.body.estimate(network_.priced_as(type), Ends::kOpen);
      if (price.excess > 0 || price.hazard > max_hazard_ || network_.length(travel) >= least)
        continue;
      least = network_.length(travel);
      best = type;
    }
    return best;
  }

  /// Between customers of different depots a saving can be far below 0. Such a join is made only
  /// while there are more routes than vehicles.
  [[nodiscard]] bool is_a_needless_loss(Join join) const {
    if (network_.base_count() == 1 || spare_vehicles_ < 0) return false;
    const double saving =
        network_.length(network_.leg(join.from, kDepot) + network_.leg(kDepot, join.to)) -
        network_.length(network_.leg(join.from, join.to));
    return saving * network_.cost_per_length() + least_fixed_cost_ < 0;
  }

  void try_join(Join join, Node head_index, Node tail_index) {
    Chain& head = chains_[head_index];
    Chain& tail = chains_[tail_index];
    if (!network_.is_reversible() && (head.last != join.from || tail.first != join.to)) return;
    if (is_a_needless_loss(join)) return;
    list_vehicles(head, tail);
    std::erase_if(vehicles_, [&](std::size_t type) {
      return network_.overload(network_.priced_as(type), head.load, tail.load) > 0;
    });
    if (vehicles_.empty()) return;
    if (head.last != join.from) head.turn_round();
    if (tail.first != join.to) tail.turn_round();

    Chain joined{head.first, tail.last, kFictitious, head.load, head.body};
    joined.body.append(join, tail.body);
    network_.add(joined.load, tail.load);
    const std::optional<std::size_t> type = vehicle_for(joined);
    if (!type) return;

    move_vehicle(head, kFictitious);
    move_vehicle(tail, kFictitious);
    move_vehicle(joined, *type);
    links_[join.from][links_[join.from][0] == kDepot ? 0 : 1] = join.to;
    links_[join.to][links_[join.to][0] == kDepot ? 0 : 1] = join.from;
    chain_ending_at_[join.from] = chain_ending_at_[join.to] = kInside;
    chain_ending_at_[joined.first] = chain_ending_at_[joined.last] = head_index;
    head = std::move(joined);
    ++spare_vehicles_;
  }

  /// A shipment starts as one route.
  void tie(Join join) {
    Chain& chain = chains_[join.from];
    chain.last = join.to;
    chain.body.append(join, chains_[join.to].body);
    network_.add(chain.load, chains_[join.to].load);
    links_[join.from][0] = join.to;
    links_[join.to][0] = join.from;
    chain_ending_at_[join.to] = join.from;
    ++spare_vehicles_;
  }

  void move_vehicle(Chain& chain, std::size_t type) {
    if (chain.type != kFictitious) ++free_[chain.type];
    if (type != kFictitious) --free_[type];
    chain.type = type;
  }

  /// Each route takes the cheapest free vehicle that keeps the margin or, failing that, the safest.
  /// Those that have one go first, since they may hand back a larger one.
  void settle_vehicles(std::vector<Chain>& chains) {
    std::ranges::stable_sort(chains, std::greater(), [](const Chain& chain) {
      return std::pair(chain.type != kFictitious, chain.load[0]);
    });
    for (Chain& chain : chains) {
      move_vehicle(chain, kFictitious);
      std::size_t best = kFictitious;
      std::pair least(kAnyHazard, kUnlimited);
      for (const std::size_t type : network_.types()) {
        if (free_[type] == 0 || network_.overload(type, chain.load) > 0) continue;
        const auto [price, travel] = chain.body.estimate(type, Ends::kFinal);
        const std::pair standing(price.hazard > max_hazard_ ? price.hazard : Hazard(), price.cost);
        if (price.excess > 0 || network_.is_blocked(travel) || standing >= least) continue;
        least = standing;
        best = type;
      }
      move_vehicle(chain, best);
    }
  }

  [[nodiscard]] std::vector<Node> nodes_of(const Chain& chain) const {
    std::vector<Node> nodes;
    Node previous = kDepot;
    for (Node node = chain.first; node != kDepot;) {
      nodes.push_back(node);
      const auto [one, other] = links_[node];
      node = one == std::exchange(previous, node) ? other : one;
    }
    return nodes;
  }

  const Network& network_;
  Hazard max_hazard_;
  std::vector<int> free_;
  int spare_vehicles_;  // all of them, less the routes
  double least_fixed_cost_ = kUnlimited;
  std::vector<std::size_t> vehicles_;  // for the join in hand
  PerNode<Chain> chains_;
  PerNode<Node> chain_ending_at_;  // a chain is kept under the customer that it grew from
  PerNode<std::array<Node, 2>> links_;
};

}  // namespace routesim::routing
