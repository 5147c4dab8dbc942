// How a working plan keeps and prices routes whose stops add up in any order.
#pragma once

#include "routing/search/annealing/route_state.hpp"
#include "routing/search/annealing/subproblem.hpp"
#include "routing/search/core/penalties.hpp"

namespace routesim::routing {

template <AdditivePricer Pricer>
class AdditiveRoutes {
 public:
  using Terms = typename Pricer::Terms;
  using Route = RouteState<Terms>;
  static constexpr bool kHasRules = false;
  static constexpr bool kIsAdditive = true;

  AdditiveRoutes(const Network& network, const Pricer& pricer, const Subproblem& subproblem)
      : network_(network), pricer_(pricer), subproblem_(subproblem), terms_(subproblem.size()) {
    for (const LocalNode node : subproblem.customers())
      terms_[node] = pricer.terms(network.stop(subproblem.nodes[node]));
  }

  [[nodiscard]] const Pricer& pricer() const { return pricer_; }
  [[nodiscard]] const Terms& terms(LocalNode node) const { return terms_[node]; }

  /// Works out the route's travel, load and summary from its legs.
  void add_up(Route& route) const {
    double time = 0;
    Terms terms{};
    Load load{};
    for (const Link& leg : route.legs) {
      time += leg.time;
      terms += terms_[leg.node];
      network_.add(load, subproblem_.demands[leg.node]);
    }
    route.travel = {time, subproblem_.distances ? 0 : time};
    route.summary = terms;
    route.load = load;
    for (int i = 0; subproblem_.distances && i <= route.customers(); ++i)
      route.travel.distance += subproblem_.distances->between(route.before(i), route.legs[i].node);
  }

  /// The same for a route that is as it was but for its vehicle.
  void change_vehicle(Route& /*route*/) const {}

  /// The same for one that has just taken a customer.
  void take_in(Route& route, const Insertion& insertion) const {
    const LocalNode node = route.legs[insertion.position].node;
    route.travel += insertion.detour;
    route.summary += terms_[node];
    network_.add(route.load, subproblem_.demands[node]);
  }

  [[nodiscard]] Score estimate(std::size_t type, Travel travel, const Terms& terms,
                               double overload) const {
    return network_.score(pricer_.estimate(type, travel, terms), travel, overload);
  }
  [[nodiscard]] Score estimate(const Route& route, std::size_t type) const {
    return estimate(type, route.travel, route.summary, network_.overload(type, route.load));
  }

  /// By position, how much lower the route's penalised cost would be without that customer.
  void find_savings(const Route& route, const Penalties& penalties,
                    std::vector<double>& savings) const {
    tails_.assign(route.legs.size(), {});
    for (int i = route.customers() - 1; i > 0; --i)
      (tails_[i] = tails_[i + 1]) += terms_[route.legs[i].node];
    savings.resize(route.customers());
    Terms head{};
    for (int i = 0; i < route.customers(); ++i) {
      const LocalNode node = route.legs[i].node;
      const Travel detour =
          subproblem_.roads.front().detour(route.before(i), node, route.legs[i + 1].node);
      const Score without =
          estimate(route.type, route.travel - detour, tails_[i + 1] += head,
                   network_.overload_without(route.type, route.load, subproblem_.demands[node]));
      savings[i] = penalties.value(route.score) - penalties.value(without);
      head += terms_[node];
    }
  }

  /// Replaces the route's estimate by its price, free of what running totals have gathered.
  void reprice(Route& route) const {
    add_up(route);
    route.score = network_.score(pricer_.price(route.type, route.travel, route.summary),
                                 route.travel, network_.overload(route.type, route.load));
  }

  /// Whether the first route up to a position could sensibly go on with the second from one.
  [[nodiscard]] static bool may_join(const Route& /*first*/, int /*cut*/, const Route& /*second*/,
                                     int /*from*/) {
    return true;
  }

 private:
  const Network& network_;
  const Pricer& pricer_;
  const Subproblem& subproblem_;
  PerLocalNode<Terms> terms_;
  mutable std::vector<Terms> tails_;  // of a route, from each position on
};

}  // namespace routesim::routing
