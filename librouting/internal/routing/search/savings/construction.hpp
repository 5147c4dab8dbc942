// One savings construction for a mixed fleet: SR-GCWS (Juan et al. 2010), as Cáceres-Cruz et al.
// (2013) adapted it to asymmetric times.
#pragma once

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "routing/search/core/network.hpp"
#include "routing/search/savings/savings_list.hpp"

namespace routesim::routing {

template <RoutePricer Pricer>
class SavingsConstruction {
 public:
  /// `max_hazard` is the safety margin: no join may leave a route with more hazard than this.
  SavingsConstruction(const Network& network, const Pricer& pricer, Hazard max_hazard)
      : network_(network),
        pricer_(pricer),
        max_hazard_(max_hazard),
        free_(network.vehicles()),
        chains_(network.size()),
        chain_ending_at_(network.size(), kInside),
        links_(network.size(), {kDepot, kDepot}) {
    for (const Node node : network.customers()) {
      chains_[node] = {node,
                       node,
                       kFictitious,
                       network.leg(kDepot, node),
                       network.leg(node, kDepot),
                       {},
                       pricer.terms(network.stop(node)),
                       network.demand(node)};
      chain_ending_at_[node] = node;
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
    Travel out;
    Travel back;
    Travel between;
    typename Pricer::Terms terms{};
    Load load{};

    [[nodiscard]] Travel travel() const { return out + between + back; }
    void turn_round() {
      std::swap(first, last);
      std::swap(out, back);
    }
  };

  /// The larger of the two vehicles or, if neither route has one, the largest that is free.
  [[nodiscard]] std::size_t vehicle_for(const Chain& head, const Chain& tail) const {
    const bool neither_has_one = head.type == kFictitious && tail.type == kFictitious;
    for (const std::size_t type : network_.types()) {
      if (neither_has_one ? free_[type] > 0 : type == head.type || type == tail.type) return type;
    }
    return kFictitious;
  }

  void try_join(Join join, Node head_index, Node tail_index) {
    Chain& head = chains_[head_index];
    Chain& tail = chains_[tail_index];
    if (!network_.is_symmetric() && (head.last != join.from || tail.first != join.to)) return;
    const std::size_t type = vehicle_for(head, tail);
    const std::size_t limiting = type == kFictitious ? network_.types().back() : type;
    if (network_.overload(limiting, head.load, tail.load) > 0) return;
    if (head.last != join.from) head.turn_round();
    if (tail.first != join.to) tail.turn_round();

    Chain joined{head.first, tail.last,
                 type,       head.out,
                 tail.back,  head.between + network_.leg(join.from, join.to) + tail.between,
                 head.terms, head.load};
    joined.terms += tail.terms;
    network_.add(joined.load, tail.load);
    // A depot leg that does not exist may yet be replaced by a later join.
    const auto open_road = [&](Travel leg) { return network_.is_blocked(leg) ? Travel() : leg; };
    const Price price = pricer_.estimate(
        limiting, open_road(joined.out) + joined.between + open_road(joined.back), joined.terms);
    if (price.excess > 0 || price.hazard > max_hazard_) return;

    move_vehicle(head, type);
    move_vehicle(tail, kFictitious);
    links_[join.from][links_[join.from][0] == kDepot ? 0 : 1] = join.to;
    links_[join.to][links_[join.to][0] == kDepot ? 0 : 1] = join.from;
    chain_ending_at_[join.from] = chain_ending_at_[join.to] = kInside;
    chain_ending_at_[joined.first] = chain_ending_at_[joined.last] = head_index;
    head = joined;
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
        const Price price = pricer_.estimate(type, chain.travel(), chain.terms);
        const std::pair standing(price.hazard > max_hazard_ ? price.hazard : Hazard(), price.cost);
        if (price.excess > 0 || network_.is_blocked(chain.travel()) || standing >= least) continue;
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
  const Pricer& pricer_;
  Hazard max_hazard_;
  std::vector<int> free_;
  PerNode<Chain> chains_;
  PerNode<Node> chain_ending_at_;  // a chain is kept under the customer that it grew from
  PerNode<std::array<Node, 2>> links_;
};

}  // namespace routesim::routing
