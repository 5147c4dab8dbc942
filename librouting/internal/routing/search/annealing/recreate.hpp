// The second half of a step: putting customers back, each where it adds least, and matching the
// changed tours with vehicles.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "routing/search/annealing/working_plan.hpp"
#include "routing/search/core/random.hpp"

namespace routesim::routing {

template <RoutePricer Pricer>
class Recreate {
 public:
  Recreate(Workbench<Pricer>& bench, Random& random)
      : bench_(bench), random_(random), network_(bench.network()), part_(bench.part()) {
    for (Node node = 0; node < part_.size(); ++node) {
      bulk_.push_back(network_.bulk(part_.nodes[node]));
      remoteness_.push_back(part_.times.between(kDepot, node) + part_.times.between(node, kDepot));
      floors_.push_back(floors_of(node));
    }
    for (const VehicleType& type : network_.problem().fleet()) {
      rates_.push_back({(type.cost_per_time + type.cost_per_travel_time) / type.speed_factor,
                        type.cost_per_distance});
    }
  }

  /// Returns false, leaving the work undone, once the weighted score has risen by over
  /// `give_up_at`.
  bool operator()(std::vector<Node>& removed, const Weights& weights, double give_up_at) {
    weights_ = weights;
    put_in_order(removed);
    // Greedy insertion never pays for a new vehicle that only several customers would justify.
    bool opens_tour = random_.chance(kNewTourChance);
    try_every_tour_ = random_.chance(kEveryTourChance);
    try_other_vehicles_ = network_.types().size() > 1 && random_.chance(kOtherVehiclesChance);
    double rise = bench_.rise(weights);
    for (const Node node : removed) rise += floors_[node].serving;
    for (const Node node : removed) {
      const Insertion best = best_insertion(node, opens_tour && may_open_tours_);
      opens_tour = is_careless_ && random_.chance(kCarelessNewTourChance);
      rise += best.rise - floors_[node].serving;
      if (rise > give_up_at) return false;
      const int index = best.slot == kNewTour ? bench_.unused_slot() : best.slot;
      bench_.insert(node, index, best.position, best.type, best.detour, best.score);
    }
    if (network_.types().size() > 1 && !is_careless_) {
      for (std::size_t i = 0, count = bench_.touched().size(); i < count; ++i)
        match_vehicle(bench_.touched()[i]);
    }
    return true;
  }

  /// Careless steps overlook many positions and tours, and so reach plans that greed never builds.
  void be_careless(bool is_careless) { is_careless_ = is_careless; }

  /// From now on a new tour is opened only for a customer with nowhere else to go.
  void forbid_new_tours() { may_open_tours_ = false; }

 private:
  static constexpr double kCarelessNewTourChance = 0.2;
  static constexpr double kCarelessSkipChance = 0.3;  // of overlooking a whole tour
  static constexpr int kCarelessPositionsPerBlink = 6;
  static constexpr double kNewTourChance = 0.02;
  static constexpr double kEveryTourChance = 0.1;  // of looking beyond the nearby tours
  static constexpr double kOtherVehiclesChance = 0.5;
  static constexpr std::size_t kNearNeighbours = 10;
  static constexpr int kPositionsPerBlink = 100;
  static constexpr double kNoticeableStrain = 0.04;  // of a tour's cost

  using Slot = typename Workbench<Pricer>::Slot;
  static constexpr int kNewTour = -1;

  struct Insertion {
    double rise = kUnlimited;
    int slot = kNewTour;
    int position = 0;
    std::size_t type = kFictitious;
    Travel detour;
    Score score;
  };

  /// The least that a customer costs, which spares pricing the options that cannot win.
  struct Floors {
    double serving = kUnlimited;  // in any tour, before the detour
    double alone = kUnlimited;    // in a tour of its own
  };

  [[nodiscard]] Floors floors_of(Node node) const {
    const Travel round_trip = network_.travel({&part_.nodes[node], 1});
    Floors floors;
    for (const std::size_t type : network_.types()) {
      const auto cost = [&](Travel travel) {
        return bench_.estimate(type, travel, bench_.terms(node), 0).cost;
      };
      floors.serving = std::min(floors.serving, cost({}) - bench_.estimate(type, {}, {}, 0).cost);
      floors.alone = std::min(floors.alone, cost(round_trip));
    }
    return floors;
  }

  /// The changed tours and those of the customer's nearest neighbours, each once. Which are
  /// repeats is as good as random, so the list is built without branching on it.
  std::span<const int> tours_near(Node node) {
    listed_in_.resize(bench_.slot_count() + 1);
    nearby_.resize(bench_.slot_count() + 1);
    listed_in_[0] = ++listing_;  // stands for the customers that are in no tour
    std::size_t count = 0;
    const auto list = [&](int index) {
      nearby_[count] = index;
      count += std::exchange(listed_in_[index + 1], listing_) != listing_ ? 1 : 0;
    };
    for (const int index : bench_.touched()) list(index);
    const std::vector<Node>& neighbours = part_.neighbours[node];
    for (const Node near :
         std::span(neighbours).first(std::min<std::size_t>(neighbours.size(), kNearNeighbours))) {
      list(bench_.slot_of(near));
    }
    return std::span(nearby_).first(count);
  }

  /// At random, bulkiest first, furthest first or nearest first, with odds of 4, 4, 2 and 1.
  void put_in_order(std::vector<Node>& nodes) {
    const auto sort_by = [&](const std::vector<double>& key, double sign) {
      std::ranges::sort(nodes, {}, [&](Node node) { return std::pair(sign * key[node], node); });
    };
    const int choice = random_.below(11);
    if (choice < 4 || is_careless_) {
      random_.shuffle(nodes);
    } else if (choice < 8) {
      sort_by(bulk_, -1);
    } else {
      sort_by(remoteness_, choice < 10 ? -1 : 1);
    }
  }

  Insertion best_insertion(Node node, bool in_new_tour) {
    Insertion best;
    times_ = part_.times.around(node);
    distances_ = part_.distances ? part_.distances->around(node) : times_;
    if (in_new_tour) {
      try_new_tour(node, network_.types()[random_.below(network_.types().size())], best);
      if (best.type != kFictitious) return best;
    }
    if (!try_every_tour_) {
      for (const int index : tours_near(node)) try_tour(node, index, best);
    }
    if (best.type == kFictitious) {
      for (int index = 0; index < bench_.slot_count(); ++index) try_tour(node, index, best);
    }
    if (may_open_tours_ ? best.rise > floors_[node].alone : best.type == kFictitious) {
      for (const std::size_t type : network_.types()) try_new_tour(node, type, best);
    }
    return best;
  }

  void try_new_tour(Node node, std::size_t type, Insertion& best) {
    if (!bench_.is_free(type)) return;
    const Travel travel{times_.to[kDepot] + times_.from[kDepot],
                        distances_.to[kDepot] + distances_.from[kDepot]};
    const Score score = bench_.estimate(type, travel, bench_.terms(node),
                                        network_.overload(type, bench_.demand(node)));
    if (weights_.value(score) < best.rise)
      best = {weights_.value(score), kNewTour, 0, type, travel, score};
  }

  void try_tour(Node node, int index, Insertion& best) {
    const Slot& slot = bench_.slot(index);
    if (!slot.is_used() ||
        (is_careless_ && best.type != kFictitious && random_.chance(kCarelessSkipChance)))
      return;
    const double overload = network_.overload(slot.type, slot.load, bench_.demand(node));
    double floor = floors_[node].serving + weights_.overload * (overload - slot.score.overload);
    if (try_other_vehicles_ && overload > 0 && has_roomier_vehicle(node, slot))
      floor = floors_[node].serving;
    // Without overload the tour must be looked at: where travel is not metric, a detour can be
    // negative.
    if (floor > floors_[node].serving && floor >= best.rise) return;

    const auto consider = [&](int position) {
      const Travel detour = detour_at(slot, position);
      if (floor + cost_of(detour, slot.type) < best.rise)
        try_position(node, index, position, detour, overload, best);
    };
    consider(shortest_detour(slot));
    if (part_.distances) consider(cheapest_detour(slot));
  }

  [[nodiscard]] double cost_of(Travel travel, std::size_t type) const {
    return rates_[type].time * travel.time + rates_[type].distance * travel.distance;
  }

  [[nodiscard]] bool has_roomier_vehicle(Node node, const Slot& slot) const {
    return std::ranges::any_of(network_.types(), [&](std::size_t type) {
      return bench_.is_free(type) && network_.overload(type, slot.load, bench_.demand(node)) == 0;
    });
  }

  /// The position that adds the least time. Now and then one is overlooked, which varies the
  /// result.
  int shortest_detour(const Slot& slot) {
    const int overlooked = blink();
    double least = kUnlimited;
    int best = 0;
    double arrive = times_.to[kDepot];
    for (int position = 0; position <= slot.customers(); ++position) {
      const auto [next, leg] = slot.visits[position];
      const double detour = arrive + times_.from[next] - leg;
      arrive = times_.to[next];
      if (position == overlooked) continue;
      best = detour < least ? position : best;
      least = std::min(least, detour);
    }
    return best;
  }

  /// The same where distance has a price of its own.
  int cheapest_detour(const Slot& slot) {
    const int overlooked = blink();
    double least = kUnlimited;
    int best = 0;
    for (int position = 0; position <= slot.customers(); ++position) {
      const double cost = cost_of(detour_at(slot, position), slot.type);
      if (position == overlooked || cost >= least) continue;
      least = cost;
      best = position;
    }
    return best;
  }

  /// The position to overlook; usually it lies past the tour's end.
  int blink() {
    return random_.below(is_careless_ ? kCarelessPositionsPerBlink : kPositionsPerBlink);
  }

  [[nodiscard]] Travel detour_at(const Slot& slot, int position) const {
    const Node previous = position == 0 ? kDepot : slot.visits[position - 1].node;
    const auto [next, leg] = slot.visits[position];
    const double time = times_.to[previous] + times_.from[next] - leg;
    if (!part_.distances) return {time, time};
    return {time, distances_.to[previous] + distances_.from[next] -
                      part_.distances->between(previous, next)};
  }

  void try_position(Node node, int index, int position, Travel detour, double own_overload,
                    Insertion& best) {
    const Slot& slot = bench_.slot(index);
    auto terms = slot.terms;
    terms += bench_.terms(node);
    const double before = weights_.value(slot.score);
    const auto try_type = [&](std::size_t type, double overload) {
      const Score score = bench_.estimate(type, slot.travel + detour, terms, overload);
      const double rise = weights_.value(score) - before;
      if (rise < best.rise) best = {rise, index, position, type, detour, score};
      return score;
    };
    const Score same = try_type(slot.type, own_overload);
    // Another vehicle can only help a tour that strains its own.
    if (!try_other_vehicles_ || weights_.strain(same) <= kNoticeableStrain * same.cost) return;
    for (const std::size_t type : network_.types()) {
      if (type == slot.type || !bench_.is_free(type)) continue;
      const double overload = network_.overload(type, slot.load, bench_.demand(node));
      if (overload <= same.overload) try_type(type, overload);
    }
  }

  /// Moves a tour to a free vehicle, or exchanges vehicles with another tour, if either pays.
  void match_vehicle(int index) {
    const Slot& slot = bench_.slot(index);
    if (!slot.is_used()) return;
    const std::size_t own = slot.type;
    double most_gained = 1e-9 * slot.score.cost;
    std::size_t best_type = own;
    int best_partner = kNewTour;
    const auto gain = [&](const Slot& tour, std::size_t type) {
      return weights_.value(tour.score) - weights_.value(bench_.estimate(tour, type));
    };
    for (const std::size_t type : network_.types()) {
      const double gained = type == own ? 0 : gain(slot, type);
      if (gained <= most_gained) continue;
      if (bench_.is_free(type)) {
        std::tie(most_gained, best_type, best_partner) = std::tuple(gained, type, kNewTour);
        continue;
      }
      for (int other = 0; other < bench_.slot_count(); ++other) {
        if (bench_.slot(other).type != type) continue;
        const double both = gained + gain(bench_.slot(other), own);
        if (both > most_gained)
          std::tie(most_gained, best_type, best_partner) = std::tuple(both, type, other);
      }
    }
    if (best_partner != kNewTour) bench_.set_type(best_partner, own);
    if (best_type != own) bench_.set_type(index, best_type);
  }

  Workbench<Pricer>& bench_;
  Random& random_;
  const Network& network_;
  Part& part_;
  std::vector<double> bulk_;
  std::vector<double> remoteness_;
  std::vector<Floors> floors_;
  std::vector<Travel> rates_;  // for each type, the cost of a unit of time and of distance

  Weights weights_;
  bool may_open_tours_ = true;
  bool is_careless_ = false;
  bool try_every_tour_ = false;
  bool try_other_vehicles_ = false;
  Lengths::Around times_{};
  Lengths::Around distances_{};
  std::vector<int> nearby_;
  std::vector<std::uint64_t> listed_in_;  // for each slot, the last listing that had it
  std::uint64_t listing_ = 0;
};

}  // namespace routesim::routing
