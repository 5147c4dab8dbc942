// The second half of a step: putting customers back, each where it adds least, and matching the
// changed routes with vehicles.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "routing/search/annealing/tuning.hpp"
#include "routing/search/annealing/working_plan.hpp"
#include "routing/search/core/random.hpp"

namespace routesim::routing {

template <RoutePricer Pricer>
class Recreate {
 public:
  Recreate(WorkingPlan<Pricer>& plan, Random& random)
      : plan_(plan), random_(random), network_(plan.network()), subproblem_(plan.subproblem()) {
    for (const LocalNode node : NodeRange<LocalNode>(0, subproblem_.size())) {
      bulk_.push_back(network_.bulk(subproblem_.nodes[node]));
      remoteness_.push_back(subproblem_.times.between(kLocalDepot, node) +
                            subproblem_.times.between(node, kLocalDepot));
      floors_.push_back(floors_of(node));
    }
    for (const VehicleType& type : network_.problem().fleet()) tariffs_.emplace_back(type);
  }

  /// Returns false, leaving the work undone, once the penalised cost has risen by over
  /// `give_up_at`.
  bool operator()(std::vector<LocalNode>& removed, const Penalties& penalties, double give_up_at) {
    penalties_ = penalties;
    put_in_order(removed);
    // Greedy insertion never pays for a new vehicle that only several customers would justify.
    bool opens_route = random_.chance(tuning::kNewRouteChance);
    try_every_route_ = random_.chance(tuning::kEveryRouteChance);
    try_other_vehicles_ =
        network_.types().size() > 1 && random_.chance(tuning::kOtherVehiclesChance);
    double rise = plan_.rise(penalties);
    for (const LocalNode node : removed) rise += floors_[node].serving;
    for (const LocalNode node : removed) {
      const Insertion best = best_insertion(node, opens_route && may_open_routes_);
      opens_route = diversifies_ && random_.chance(tuning::kDiverseNewRouteChance);
      rise += best.rise - floors_[node].serving;
      if (rise > give_up_at) return false;
      const int index = best.route == kNewRoute ? plan_.unused_route() : best.route;
      plan_.insert(node, index, best.position, best.type, best.detour, best.score);
    }
    if (network_.types().size() > 1 && !diversifies_) {
      for (std::size_t i = 0, count = plan_.touched().size(); i < count; ++i)
        match_vehicle(plan_.touched()[i]);
    }
    return true;
  }

  /// A diversifying step overlooks many positions and routes, and so reaches plans that greed never
  /// builds.
  void diversify(bool diversifies) { diversifies_ = diversifies; }

  /// From now on a new route is opened only for a customer with nowhere else to go.
  void forbid_new_routes() { may_open_routes_ = false; }

 private:
  using RouteState = typename WorkingPlan<Pricer>::RouteState;
  static constexpr int kNewRoute = WorkingPlan<Pricer>::kNowhere;

  struct Insertion {
    double rise = kUnlimited;
    int route = kNewRoute;
    int position = 0;
    std::size_t type = kFictitious;
    Travel detour;
    Score score;
  };

  /// The least that a customer costs, which spares pricing the options that cannot win.
  struct Floors {
    double serving = kUnlimited;  // in any route, before the detour
    double alone = kUnlimited;    // in a route of its own
  };

  [[nodiscard]] Floors floors_of(LocalNode node) const {
    const Travel round_trip = network_.travel({&subproblem_.nodes[node], 1});
    Floors floors;
    for (const std::size_t type : network_.types()) {
      const auto cost = [&](Travel travel) {
        return plan_.estimate(type, travel, plan_.terms(node), 0).cost;
      };
      floors.serving = std::min(floors.serving, cost({}) - plan_.estimate(type, {}, {}, 0).cost);
      floors.alone = std::min(floors.alone, cost(round_trip));
    }
    return floors;
  }

  /// The changed routes and those of the customer's nearest neighbours, each once. Which are
  /// repeats is as good as random, so the list is built without branching on it.
  std::span<const int> routes_near(LocalNode node) {
    listed_in_.resize(plan_.route_count() + 1);
    nearby_.resize(plan_.route_count() + 1);
    listed_in_[0] = ++listing_;  // stands for the customers that are in no route
    std::size_t count = 0;
    const auto list = [&](int index) {
      nearby_[count] = index;
      count += std::exchange(listed_in_[index + 1], listing_) != listing_ ? 1 : 0;
    };
    for (const int index : plan_.touched()) list(index);
    const std::vector<LocalNode>& neighbours = subproblem_.neighbours[node];
    for (const LocalNode near :
         std::span(neighbours)
             .first(std::min<std::size_t>(neighbours.size(), tuning::kNearNeighbours))) {
      list(plan_.route_of(near));
    }
    return std::span(nearby_).first(count);
  }

  /// At random, bulkiest first, furthest first or nearest first, with odds of 4, 4, 2 and 1.
  void put_in_order(std::vector<LocalNode>& nodes) {
    const auto sort_by = [&](const PerLocalNode<double>& key, double sign) {
      std::ranges::sort(nodes, {},
                        [&](LocalNode node) { return std::pair(sign * key[node], node); });
    };
    const int choice = random_.below(11);
    if (choice < 4 || diversifies_) {
      random_.shuffle(nodes);
    } else if (choice < 8) {
      sort_by(bulk_, -1);
    } else {
      sort_by(remoteness_, choice < 10 ? -1 : 1);
    }
  }

  Insertion best_insertion(LocalNode node, bool in_new_route) {
    Insertion best;
    times_ = subproblem_.times.around(node);
    distances_ = subproblem_.distances ? subproblem_.distances->around(node) : times_;
    if (in_new_route) {
      try_new_route(node, network_.types()[random_.below(network_.types().size())], best);
      if (best.type != kFictitious) return best;
    }
    if (!try_every_route_) {
      for (const int index : routes_near(node)) try_route(node, index, best);
    }
    if (best.type == kFictitious) {
      for (int index = 0; index < plan_.route_count(); ++index) try_route(node, index, best);
    }
    if (may_open_routes_ ? best.rise > floors_[node].alone : best.type == kFictitious) {
      for (const std::size_t type : network_.types()) try_new_route(node, type, best);
    }
    return best;
  }

  void try_new_route(LocalNode node, std::size_t type, Insertion& best) {
    if (!plan_.is_free(type)) return;
    const Travel travel{times_.from(kLocalDepot) + times_.to(kLocalDepot),
                        distances_.from(kLocalDepot) + distances_.to(kLocalDepot)};
    const Score score = plan_.estimate(type, travel, plan_.terms(node),
                                       network_.overload(type, plan_.demand(node)));
    assert(plan_.is_estimate_of(score, with(node, kNewRoute, 0, type)));
    if (penalties_.value(score) < best.rise)
      best = {penalties_.value(score), kNewRoute, 0, type, travel, score};
  }

  void try_route(LocalNode node, int index, Insertion& best) {
    const RouteState& route = plan_.route(index);
    if (!route.is_used() ||
        (diversifies_ && best.type != kFictitious && random_.chance(tuning::kDiverseSkipChance)))
      return;
    const double overload = network_.overload(route.type, route.load, plan_.demand(node));
    double floor = floors_[node].serving + penalties_.overload * (overload - route.score.overload);
    if (try_other_vehicles_ && overload > 0 && has_roomier_vehicle(node, route))
      floor = floors_[node].serving;
    // Without overload the route must be looked at: where travel is not metric, a detour can be
    // negative.
    if (floor > floors_[node].serving && floor >= best.rise) return;

    const auto consider = [&](int position) {
      const Travel detour = detour_at(route, position);
      if (floor + cost_of(detour, route.type) < best.rise)
        try_position(node, index, position, detour, overload, best);
    };
    consider(shortest_detour(route));
    if (subproblem_.distances) consider(cheapest_detour(route));
  }

  [[nodiscard]] double cost_of(Travel travel, std::size_t type) const {
    return tariffs_[type].of_detour(travel.time, travel.distance);
  }

  [[nodiscard]] bool has_roomier_vehicle(LocalNode node, const RouteState& route) const {
    return std::ranges::any_of(network_.types(), [&](std::size_t type) {
      return plan_.is_free(type) && network_.overload(type, route.load, plan_.demand(node)) == 0;
    });
  }

  /// The position that adds the least time. Now and then one is overlooked, which varies the
  /// result.
  int shortest_detour(const RouteState& route) {
    const int overlooked = blink();
    double least = kUnlimited;
    int best = 0;
    double arrive = times_.from(kLocalDepot);
    for (int position = 0; position <= route.customers(); ++position) {
      const auto [next, leg] = route.visits[position];
      const double detour = arrive + times_.to(next) - leg;
      arrive = times_.from(next);
      if (position == overlooked) continue;
      best = detour < least ? position : best;
      least = std::min(least, detour);
    }
    return best;
  }

  /// The same where distance has a price of its own.
  int cheapest_detour(const RouteState& route) {
    const int overlooked = blink();
    double least = kUnlimited;
    int best = 0;
    for (int position = 0; position <= route.customers(); ++position) {
      const double cost = cost_of(detour_at(route, position), route.type);
      if (position == overlooked || cost >= least) continue;
      least = cost;
      best = position;
    }
    return best;
  }

  /// The position to overlook; usually it lies past the route's end.
  int blink() {
    return random_.below(diversifies_ ? tuning::kDiversePositionsPerBlink
                                      : tuning::kPositionsPerBlink);
  }

  [[nodiscard]] Travel detour_at(const RouteState& route, int position) const {
    const LocalNode previous = position == 0 ? kLocalDepot : route.visits[position - 1].node;
    const auto [next, leg] = route.visits[position];
    const double time = times_.from(previous) + times_.to(next) - leg;
    if (!subproblem_.distances) return {time, time};
    return {time, distances_.from(previous) + distances_.to(next) -
                      subproblem_.distances->between(previous, next)};
  }

  void try_position(LocalNode node, int index, int position, Travel detour, double own_overload,
                    Insertion& best) {
    const RouteState& route = plan_.route(index);
    auto terms = route.terms;
    terms += plan_.terms(node);
    const double before = penalties_.value(route.score);
    const auto try_type = [&](std::size_t type, double overload) {
      const Score score = plan_.estimate(type, route.travel + detour, terms, overload);
      assert(plan_.is_estimate_of(score, with(node, index, position, type)));
      const double rise = penalties_.value(score) - before;
      if (rise < best.rise) best = {rise, index, position, type, detour, score};
      return score;
    };
    const Score same = try_type(route.type, own_overload);
    // Another vehicle can only help a route that strains its own.
    if (!try_other_vehicles_ || penalties_.strain(same) <= tuning::kNoticeableStrain * same.cost)
      return;
    for (const std::size_t type : network_.types()) {
      if (type == route.type || !plan_.is_free(type)) continue;
      const double overload = network_.overload(type, route.load, plan_.demand(node));
      if (overload <= same.overload) try_type(type, overload);
    }
  }

  /// For assertions: the route that an insertion would make.
  [[nodiscard]] SearchRoute with(LocalNode node, int index, int position, std::size_t type) const {
    SearchRoute route = plan_.copy_of(index, type);
    route.nodes.insert(route.nodes.begin() + position, subproblem_.nodes[node]);
    return route;
  }

  /// Moves a route to a free vehicle, or exchanges vehicles with another route, if either pays.
  void match_vehicle(int index) {
    const RouteState& route = plan_.route(index);
    if (!route.is_used()) return;
    const std::size_t own = route.type;
    double most_gained = 1e-9 * route.score.cost;
    std::size_t best_type = own;
    int best_partner = kNewRoute;
    const auto gain = [&](const RouteState& moved, std::size_t type) {
      return penalties_.value(moved.score) - penalties_.value(plan_.estimate(moved, type));
    };
    for (const std::size_t type : network_.types()) {
      const double gained = type == own ? 0 : gain(route, type);
      if (gained <= most_gained) continue;
      if (plan_.is_free(type)) {
        std::tie(most_gained, best_type, best_partner) = std::tuple(gained, type, kNewRoute);
        continue;
      }
      for (int other = 0; other < plan_.route_count(); ++other) {
        if (plan_.route(other).type != type) continue;
        const double both = gained + gain(plan_.route(other), own);
        if (both > most_gained)
          std::tie(most_gained, best_type, best_partner) = std::tuple(both, type, other);
      }
    }
    if (best_partner != kNewRoute) plan_.set_type(best_partner, own);
    if (best_type != own) plan_.set_type(index, best_type);
  }

  WorkingPlan<Pricer>& plan_;
  Random& random_;
  const Network& network_;
  Subproblem& subproblem_;
  PerLocalNode<double> bulk_;
  PerLocalNode<double> remoteness_;
  PerLocalNode<Floors> floors_;
  std::vector<Tariff> tariffs_;  // for each type

  Penalties penalties_;
  bool may_open_routes_ = true;
  bool diversifies_ = false;
  bool try_every_route_ = false;
  bool try_other_vehicles_ = false;
  Lengths::Around times_{};
  Lengths::Around distances_{};
  std::vector<int> nearby_;
  std::vector<std::uint64_t> listed_in_;  // for each route, the last listing that had it
  std::uint64_t listing_ = 0;
};

}  // namespace routesim::routing
