// Finds a customer's best place where stops add up: in any route, that is its shortest detour.
#pragma once

#include <algorithm>
#include <vector>

#include "routing/search/annealing/additive_routes.hpp"
#include "routing/search/annealing/inserter.hpp"

namespace routesim::routing {

template <AdditivePricer Pricer>
class AdditiveInserter {
 public:
  using Routes = AdditiveRoutes<Pricer>;
  static constexpr std::size_t kNeighbours = tuning::kNearNeighbours;

  AdditiveInserter(WorkingPlan<Routes>& plan, Random& random, const InsertionRules& rules)
      : site_(plan, random, rules), model_(plan.model()), floors_(site_.subproblem.size()) {
    for (const LocalNode node : site_.subproblem.customers()) floors_[node] = floors_of(node);
    for (const VehicleType& type : site_.network.problem().fleet()) tariffs_.emplace_back(type);
  }

  [[nodiscard]] const Floors& floors(LocalNode node) const { return floors_[node]; }

  /// Returns the insertion to beat. Any will do here: a ceiling on the rise would save no time.
  Insertion take_up(LocalNode node, double /*ceiling*/) {
    site_.take_up(node);
    return {};
  }

  void try_new_route(std::size_t type, Insertion& best) {
    const Travel travel{site_.times.from(kLocalDepot) + site_.times.to(kLocalDepot),
                        site_.distances.from(kLocalDepot) + site_.distances.to(kLocalDepot)};
    const double overload = site_.network.overload(type, site_.subproblem.demands[site_.node]);
    site_.offer({.type = type,
                 .detour = travel,
                 .score = model_.estimate(type, travel, model_.terms(site_.node), overload)},
                best);
  }

  void try_route(int index, Insertion& best) {
    const Route& route = site_.plan.route(index);
    const double overload = site_.overload(route, route.type);
    const double serving = floors_[site_.node].serving;
    double floor = serving + site_.rules.penalties.overload * (overload - route.score.overload);
    if (overload > 0 && site_.may_outgrow(route)) floor = serving;
    // Without overload the route must be looked at: where travel is not metric, a detour can be
    // negative.
    if (floor > serving && floor >= best.rise) return;

    const auto consider = [&](int position) {
      const Travel detour = detour_at(route, position);
      if (floor + cost_of(detour, route.type) < best.rise)
        try_position({.route = index, .position = position, .detour = detour}, overload, best);
    };
    consider(shortest_detour(route));
    if (site_.subproblem.distances) consider(cheapest_detour(route));
  }

  /// Every place tried has been priced already.
  void decide(Insertion& /*best*/) {}

 private:
  using Route = typename Routes::Route;

  [[nodiscard]] Floors floors_of(LocalNode node) const {
    const Node original = site_.subproblem.nodes[node];
    const Travel round_trip =
        site_.network.leg(kDepot, original) + site_.network.leg(original, kDepot);
    Floors floors;
    for (const std::size_t type : site_.network.types()) {
      const auto cost = [&](Travel travel) {
        return model_.estimate(type, travel, model_.terms(node), 0).cost;
      };
      floors.serving = std::min(floors.serving, cost({}) - model_.estimate(type, {}, {}, 0).cost);
      floors.alone = std::min(floors.alone, cost(round_trip));
    }
    return floors;
  }

  [[nodiscard]] double cost_of(Travel travel, std::size_t type) const {
    return tariffs_[type].of_detour(travel.time, travel.distance);
  }

  /// The position that adds the least time.
  int shortest_detour(const Route& route) {
    const int overlooked = site_.blink();
    const Lengths::Around times = site_.times;
    double least = kUnlimited;
    int best = 0;
    double arrive = times.from(kLocalDepot);
    for (int position = 0; position <= route.customers(); ++position) {
      const auto [next, leg] = route.legs[position];
      const double detour = arrive + times.to(next) - leg;
      arrive = times.from(next);
      if (position == overlooked) continue;
      best = detour < least ? position : best;
      least = std::min(least, detour);
    }
    return best;
  }

  /// The same where distance has a price of its own.
  int cheapest_detour(const Route& route) {
    const int overlooked = site_.blink();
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

  [[nodiscard]] Travel detour_at(const Route& route, int position) const {
    const LocalNode previous = route.before(position);
    const auto [next, leg] = route.legs[position];
    const double time = site_.times.from(previous) + site_.times.to(next) - leg;
    if (!site_.subproblem.distances) return {time, time};
    return {time, site_.distances.from(previous) + site_.distances.to(next) -
                      site_.subproblem.distances->between(previous, next)};
  }

  void try_position(Insertion insertion, double own_overload, Insertion& best) {
    const Route& route = site_.plan.route(insertion.route);
    auto terms = route.summary;
    terms += model_.terms(site_.node);
    const auto try_type = [&](std::size_t type, double overload) {
      insertion.type = type;
      insertion.score = model_.estimate(type, route.travel + insertion.detour, terms, overload);
      site_.offer(insertion, best);
      return insertion.score;
    };
    const Score same = try_type(route.type, own_overload);
    // Another vehicle can only help a route that strains its own.
    if (!site_.rules.tries_other_vehicles ||
        site_.rules.penalties.strain(same) <= tuning::kNoticeableStrain * same.cost)
      return;
    for (const std::size_t type : site_.network.types()) {
      if (type == route.type || !site_.plan.is_free(type)) continue;
      const double overload = site_.overload(route, type);
      if (overload <= same.overload) try_type(type, overload);
    }
  }

  InsertionSite<Routes> site_;
  const Routes& model_;
  PerLocalNode<Floors> floors_;
  std::vector<Tariff> tariffs_;  // for each type
};

}  // namespace routesim::routing
