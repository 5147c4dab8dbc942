// The routes of one subproblem while they are being changed, with everything needed to price a
// change and to take it back.
#pragma once

#include <algorithm>
#include <cassert>
#include <span>
#include <utility>
#include <vector>

#include "routing/search/annealing/subproblem.hpp"
#include "routing/search/core/network.hpp"
#include "routing/search/core/penalties.hpp"

namespace routesim::routing {

template <RoutePricer Pricer>
class WorkingPlan {
 public:
  using Terms = typename Pricer::Terms;

  /// A stop and the time it takes to get there. Keeping the time here means that trying a customer
  /// in a route reads the route and the customer's own row and column, and no other part of
  /// the matrix.
  struct Visit {
    LocalNode node;
    double leg;
  };

  /// A place for a route; it is unused while its only visit is the return to the depot.
  struct RouteState {
    std::vector<Visit> visits = {{kLocalDepot, 0}};
    std::size_t type = kFictitious;
    Travel travel;
    Terms terms{};
    Load load{};
    Score score;

    [[nodiscard]] int customers() const { return static_cast<int>(visits.size()) - 1; }
    [[nodiscard]] bool is_used() const { return visits.size() > 1; }
  };

  static constexpr int kNowhere = -1;

  WorkingPlan(const Network& network, const Pricer& pricer, const std::vector<SearchRoute>& routes,
              std::vector<int> free)
      : network_(network),
        pricer_(pricer),
        subproblem_(network, routes),
        free_(std::move(free)),
        fleet_(free_),
        route_of_(subproblem_.size(), kNowhere),
        terms_(subproblem_.size()),
        demands_(subproblem_.size()) {
    int number = 0;
    for (const SearchRoute& given : routes) {
      RouteState& route = routes_.emplace_back(RouteState{.visits = {}, .type = given.type});
      for (const Node original : given.nodes) {
        const LocalNode node{++number};
        route.visits.push_back({node, 0});
        route_of_[node] = route_count() - 1;
        terms_[node] = pricer.terms(network.stop(original));
        demands_[node] = network.demand(original);
      }
      ++fleet_[given.type];
      route.visits.push_back({kLocalDepot, 0});
      for (int position = 0; position <= route.customers(); ++position)
        measure_leg(route, position);
      add_up(route);
      reprice(route);
    }
    is_touched_.resize(routes_.size());
    total_ = summed();
  }

  [[nodiscard]] const Network& network() const { return network_; }
  [[nodiscard]] Subproblem& subproblem() { return subproblem_; }
  [[nodiscard]] int route_count() const { return static_cast<int>(routes_.size()); }
  [[nodiscard]] int used_routes() const {
    return static_cast<int>(std::ranges::count_if(routes_, &RouteState::is_used));
  }
  [[nodiscard]] const RouteState& route(int index) const { return routes_[index]; }
  [[nodiscard]] int route_of(LocalNode node) const { return route_of_[node]; }
  [[nodiscard]] const Terms& terms(LocalNode node) const { return terms_[node]; }
  [[nodiscard]] const Load& demand(LocalNode node) const { return demands_[node]; }
  [[nodiscard]] bool is_free(std::size_t type) const { return free_[type] > 0; }

  /// The routes changed since the last `keep` or `undo`.
  [[nodiscard]] const std::vector<int>& touched() const { return touched_; }
  [[nodiscard]] bool is_touched(int index) const { return is_touched_[index] != 0; }

  /// The score of the routes as last kept.
  [[nodiscard]] const Score& total() const { return total_; }

  [[nodiscard]] int position_of(LocalNode node) const {
    const std::vector<Visit>& visits = routes_[route_of_[node]].visits;
    return static_cast<int>(std::ranges::find(visits, node, &Visit::node) - visits.begin());
  }

  [[nodiscard]] Score estimate(std::size_t type, Travel travel, const Terms& terms,
                               double overload) const {
    return network_.score(pricer_.estimate(type, travel, terms), travel, overload);
  }

  /// What the route would score with another vehicle.
  [[nodiscard]] Score estimate(const RouteState& route, std::size_t type) const {
    const Score score =
        estimate(type, route.travel, route.terms, network_.overload(type, route.load));
    assert(is_estimate_of(score, copy_of(static_cast<int>(&route - routes_.data()), type)));
    return score;
  }

  /// Takes out `count` customers from `first` on. Call `settle` when done with the route.
  void remove(int index, int first, int count, std::vector<LocalNode>& removed) {
    RouteState& route = touch(index);
    const auto start = route.visits.begin() + first;
    for (const Visit& visit : std::span(start, count)) {
      removed.push_back(visit.node);
      route_of_[visit.node] = kNowhere;
    }
    route.visits.erase(start, start + count);
    measure_leg(route, first);
  }

  /// Brings a route's totals up to date after removals; an emptied one gives up its vehicle.
  void settle(int index) { settle(index, routes_[index].type); }
  void settle(int index, std::size_t type) {
    RouteState& route = routes_[index];
    add_up(route);
    set_type(index, route.is_used() ? type : kFictitious);
  }

  /// `detour` and `score` are what the caller found when it priced the move.
  void insert(LocalNode node, int index, int position, std::size_t type, Travel detour,
              const Score& score) {
    RouteState& route = touch(index);
    hand_over(route, type);
    route.visits.insert(route.visits.begin() + position, {node, 0});
    measure_leg(route, position);
    measure_leg(route, position + 1);
    route.travel += detour;
    route.terms += terms_[node];
    network_.add(route.load, demands_[node]);
    route.score = score;
    route_of_[node] = index;
  }

  void set_type(int index, std::size_t type) {
    RouteState& route = touch(index);
    hand_over(route, type);
    route.score = route.is_used() ? estimate(route, type) : Score();
  }

  /// Gives each of two routes the other's visits from a position on. Call `settle` on both.
  void exchange_tails(int first, int first_position, int second, int second_position) {
    RouteState& a = touch(first);
    RouteState& b = touch(second);
    spare_visits_.assign(a.visits.begin() + first_position, a.visits.end());
    a.visits.resize(first_position);
    a.visits.insert(a.visits.end(), b.visits.begin() + second_position, b.visits.end());
    b.visits.resize(second_position);
    b.visits.insert(b.visits.end(), spare_visits_.begin(), spare_visits_.end());
    measure_leg(a, first_position);
    measure_leg(b, second_position);
    claim_customers(first);
    claim_customers(second);
  }

  /// Drives the customers from `first` up to but not including `last` the other way. Call `settle`.
  void reverse(int index, int first, int last) {
    RouteState& route = touch(index);
    std::reverse(route.visits.begin() + first, route.visits.begin() + last);
    for (int position = first; position <= last; ++position) measure_leg(route, position);
  }

  int unused_route() {
    const auto unused = std::ranges::find_if_not(routes_, &RouteState::is_used);
    if (unused != routes_.end()) return static_cast<int>(unused - routes_.begin());
    routes_.emplace_back();
    is_touched_.push_back(0);
    return route_count() - 1;
  }

  /// By how much the changes so far raise the penalised cost, going by the estimates.
  [[nodiscard]] double rise(const Penalties& penalties) const {
    double sum = 0;
    for (std::size_t i = 0; i < touched_.size(); ++i) {
      sum += penalties.value(routes_[touched_[i]].score) - penalties.value(saved_[i].score);
    }
    return sum;
  }

  /// Prices the changed routes afresh, and returns the score of all routes.
  Score appraise() {
    for (const int index : touched_) {
      RouteState& route = routes_[index];
      assert(!route.is_used() || is_estimate_of(route.score, copy_of(index, route.type)));
      add_up(route);
      reprice(route);
    }
    return summed();
  }

  void keep(const Score& total) {
    total_ = total;
    forget_changes();
    assert(is_sound());
  }

  void undo() {
    for (std::size_t i = 0; i < touched_.size(); ++i) {
      RouteState& route = routes_[touched_[i]];
      hand_over(route, saved_[i].type);
      std::swap(route, saved_[i]);
      claim_customers(touched_[i]);
    }
    forget_changes();
    assert(is_sound());
  }

  enum class Version { kCurrent, kKept };

  /// Copies the routes, as they are or as they were last kept, into `plan`, reusing its memory.
  void copy_to(SearchPlan& plan, const Score& score, Version version) const {
    std::size_t count = 0;
    for (int index = 0; index < route_count(); ++index) {
      const bool use_saved = version == Version::kKept && is_touched(index);
      const RouteState& route = use_saved
                                    ? saved_[std::ranges::find(touched_, index) - touched_.begin()]
                                    : routes_[index];
      if (!route.is_used()) continue;
      if (count == plan.routes.size()) plan.routes.emplace_back();
      copy_route(route, plan.routes[count++]);
    }
    plan.routes.resize(count);
    plan.score = score;
  }

  /// A route as it is now, with this vehicle. `index` may be kNowhere, for an empty one.
  [[nodiscard]] SearchRoute copy_of(int index, std::size_t type) const {
    SearchRoute copy;
    if (index != kNowhere) copy_route(routes_[index], copy);
    copy.type = type;
    return copy;
  }

  /// For assertions: whether a score from running totals is the route's estimate from scratch.
  [[nodiscard]] bool is_estimate_of(const Score& score, const SearchRoute& route) const {
    return agree(score, score_of(network_, pricer_, route, Accuracy::kEstimate));
  }

  /// For assertions, between steps: each customer is in one route and known to be there, each route
  /// has a vehicle that the subproblem was given, and the total is that of the routes.
  [[nodiscard]] bool is_sound() const {
    std::vector<int> vehicles = free_;
    int customers = 0;
    Score total;
    for (int index = 0; index < route_count(); ++index) {
      const RouteState& route = routes_[index];
      if (route.is_used() == (route.type == kFictitious)) return false;
      if (!route.is_used()) continue;
      for (const Visit& visit : std::span(route.visits).first(route.customers())) {
        if (route_of_[visit.node] != index) return false;
      }
      customers += route.customers();
      ++vehicles[route.type];
      total += score_of(network_, pricer_, copy_of(index, route.type));
    }
    return customers == subproblem_.size() - 1 && vehicles == fleet_ &&
           std::ranges::min(free_) >= 0 && agree(total_, total);
  }

 private:
  void copy_route(const RouteState& route, SearchRoute& copy) const {
    copy.type = route.type;
    copy.nodes.resize(route.customers());
    for (int i = 0; i < route.customers(); ++i)
      copy.nodes[i] = subproblem_.nodes[route.visits[i].node];
  }

  RouteState& touch(int index) {
    if (!is_touched(index)) {
      if (saved_.size() == touched_.size()) saved_.emplace_back();
      saved_[touched_.size()] = routes_[index];
      touched_.push_back(index);
      is_touched_[index] = 1;
    }
    return routes_[index];
  }

  void forget_changes() {
    for (const int index : touched_) is_touched_[index] = 0;
    touched_.clear();
  }

  void hand_over(RouteState& route, std::size_t type) {
    if (route.type == type) return;
    if (route.type != kFictitious) ++free_[route.type];
    if (type != kFictitious) --free_[type];
    route.type = type;
  }

  void claim_customers(int index) {
    for (const Visit& visit : routes_[index].visits) route_of_[visit.node] = index;
  }

  void measure_leg(RouteState& route, int position) const {
    const LocalNode previous = position == 0 ? kLocalDepot : route.visits[position - 1].node;
    route.visits[position].leg = subproblem_.times.between(previous, route.visits[position].node);
  }

  void add_up(RouteState& route) const {
    double time = 0;
    Terms terms{};
    Load load{};
    for (const Visit& visit : route.visits) {
      time += visit.leg;
      terms += terms_[visit.node];
      network_.add(load, demands_[visit.node]);
    }
    route.travel = {time, subproblem_.distances ? 0 : time};
    route.terms = terms;
    route.load = load;
    if (!subproblem_.distances) return;
    LocalNode previous = kLocalDepot;
    for (const Visit& visit : route.visits) {
      route.travel.distance +=
          subproblem_.distances->between(std::exchange(previous, visit.node), visit.node);
    }
  }

  void reprice(RouteState& route) const {
    if (!route.is_used()) return;
    route.score = network_.score(pricer_.price(route.type, route.travel, route.terms), route.travel,
                                 network_.overload(route.type, route.load));
  }

  [[nodiscard]] Score summed() const {
    Score sum;
    for (const RouteState& route : routes_) sum += route.score;
    return sum;
  }

  const Network& network_;
  const Pricer& pricer_;
  Subproblem subproblem_;
  std::vector<int> free_;   // vehicles of each type
  std::vector<int> fleet_;  // the same, with those in use
  std::vector<RouteState> routes_;
  PerLocalNode<int> route_of_;
  PerLocalNode<Terms> terms_;
  PerLocalNode<Load> demands_;
  Score total_;

  std::vector<int> touched_;
  std::vector<char> is_touched_;
  std::vector<RouteState> saved_;  // what each touched route held
  std::vector<Visit> spare_visits_;
};

}  // namespace routesim::routing
