// The routes of one subproblem while they are being changed, with everything needed to price a
// change and to take it back.
#pragma once

#include <algorithm>
#include <cassert>
#include <span>
#include <utility>
#include <vector>

#include "routing/search/annealing/left_out.hpp"
#include "routing/search/annealing/route_state.hpp"
#include "routing/search/annealing/subproblem.hpp"
#include "routing/search/core/network.hpp"
#include "routing/search/core/penalties.hpp"

namespace routesim::routing {

/// `Routes` is AdditiveRoutes, SequencedRoutes or RuledRoutes.
template <class Routes>
class WorkingPlan {
 public:
  using Route = typename Routes::Route;

  template <class Pricer>
  WorkingPlan(const Network& network, const Pricer& pricer, const std::vector<SearchRoute>& routes,
              std::vector<int> free)
      : network_(network),
        subproblem_(network, routes),
        model_(network, pricer, subproblem_),
        free_(std::move(free)),
        fleet_(free_),
        route_of_(subproblem_.size(), kNoRoute),
        left_out_(network, subproblem_) {
    int number = 0;
    for (const SearchRoute& given : routes) {
      if (given.type == network.left_out()) {
        left_out_.toggle(LocalNode{number + 1});
        number += static_cast<int>(given.nodes.size());
        continue;
      }
      Route& route = routes_.emplace_back(Route{.legs = {}, .type = given.type});
      for (const Node node : given.nodes)
        route.legs.push_back({LocalNode{node == kDepot ? 0 : ++number}, 0});
      route.legs.push_back({kLocalDepot, 0});
      for (int position = 0; position <= route.customers(); ++position)
        measure_leg(route, position);
      claim_customers(route_count() - 1);
      ++fleet_[given.type];
      model_.add_up(route);
      route.score = model_.estimate(route, route.type);
      model_.reprice(route);
    }
    if (routes_.empty()) routes_.emplace_back();
    left_out_.keep();
    is_touched_.resize(routes_.size());
    total_ = summed();
  }

  [[nodiscard]] const Routes& model() const { return model_; }
  [[nodiscard]] const Network& network() const { return network_; }
  [[nodiscard]] Subproblem& subproblem() { return subproblem_; }
  [[nodiscard]] LeftOutSet& left_out() { return left_out_; }
  [[nodiscard]] int route_count() const { return static_cast<int>(routes_.size()); }
  [[nodiscard]] int used_routes() const {
    return static_cast<int>(std::ranges::count_if(routes_, &Route::is_used));
  }
  [[nodiscard]] const Route& route(int index) const { return routes_[index]; }
  [[nodiscard]] int route_of(LocalNode node) const { return route_of_[node]; }
  [[nodiscard]] bool is_free(std::size_t type) const { return free_[type] > 0; }

  /// The routes changed since the last `keep` or `undo`.
  [[nodiscard]] const std::vector<int>& touched() const { return touched_; }
  [[nodiscard]] bool is_touched(int index) const { return is_touched_[index] != 0; }

  /// The score of the routes as last kept.
  [[nodiscard]] const Score& total() const { return total_; }

  [[nodiscard]] int position_of(LocalNode node) const {
    const std::vector<Link>& legs = routes_[route_of_[node]].legs;
    return static_cast<int>(std::ranges::find(legs, node, &Link::node) - legs.begin());
  }

  /// What the route would score with another vehicle.
  [[nodiscard]] Score estimate(const Route& route, std::size_t type) const {
    const Score score = model_.estimate(route, type);
    assert(is_estimate_of(score, copy_of(static_cast<int>(&route - routes_.data()), type)));
    return score;
  }

  /// Takes out `count` customers from `first` on. Call `settle` when done with the route.
  void remove(int index, int first, int count, std::vector<LocalNode>& removed) {
    Route& route = touch(index);
    const auto start = route.legs.begin() + first;
    for (const Link& leg : std::span(start, count)) {
      if (Routes::kHasRules && leg.node == kLocalDepot) continue;
      removed.push_back(leg.node);
      route_of_[leg.node] = kNoRoute;
    }
    route.legs.erase(start, start + count);
    measure_leg(route, first);
  }

  /// Call `settle` when done with the route.
  void add_reload(int index, int position) {
    std::vector<Link>& legs = touch(index).legs;
    legs.insert(legs.begin() + position, {kLocalDepot, 0});
  }

  /// Brings a route's totals up to date after removals; an emptied one gives up its vehicle.
  void settle(int index) { settle(index, routes_[index].type); }
  void settle(int index, std::size_t type) {
    Route& route = routes_[index];
    if constexpr (Routes::kHasRules) model_.tidy(route, type);
    hand_over(route, route.is_used() ? type : kFictitious);
    model_.add_up(route);
    route.score = route.is_used() ? estimate(route, type) : Score();
  }

  /// Takes the caller's word for what the move comes to.
  void insert(LocalNode node, const Insertion& insertion) {
    const int index = insertion.route == kNoRoute ? unused_route() : insertion.route;
    Route& route = touch(index);
    [[maybe_unused]] const bool changes_vehicle = route.is_used() && route.type != insertion.type;
    hand_over(route, insertion.type);
    if constexpr (Routes::kHasRules) {
      model_.put_in(route, node, insertion);
      route_of_[subproblem_.partners[node]] = index;
    } else {
      route.legs.insert(route.legs.begin() + insertion.position, {node, 0});
      measure_leg(route, insertion.position);
      measure_leg(route, insertion.position + 1);
      model_.take_in(route, insertion);
      if (changes_vehicle) model_.change_vehicle(route);
    }
    route.score = insertion.score;
    route_of_[node] = index;
  }

  /// For a route that is in use.
  void set_type(int index, std::size_t type) {
    Route& route = touch(index);
    hand_over(route, type);
    model_.change_vehicle(route);
    route.score = estimate(route, type);
  }

  /// Gives each of two routes the other's legs from a position on. Call `settle` on both.
  void exchange_tails(int first, int first_position, int second, int second_position) {
    Route& a = touch(first);
    Route& b = touch(second);
    spare_legs_.assign(a.legs.begin() + first_position, a.legs.end());
    a.legs.resize(first_position);
    a.legs.insert(a.legs.end(), b.legs.begin() + second_position, b.legs.end());
    b.legs.resize(second_position);
    b.legs.insert(b.legs.end(), spare_legs_.begin(), spare_legs_.end());
    measure_leg(a, first_position);
    measure_leg(b, second_position);
    claim_customers(first);
    claim_customers(second);
  }

  /// Drives the customers from `first` up to but not including `last` the other way. Call `settle`.
  void reverse(int index, int first, int last) {
    Route& route = touch(index);
    std::reverse(route.legs.begin() + first, route.legs.begin() + last);
    for (int position = first; position <= last; ++position) measure_leg(route, position);
  }

  int unused_route() {
    const auto unused = std::ranges::find_if_not(routes_, &Route::is_used);
    if (unused != routes_.end()) return static_cast<int>(unused - routes_.begin());
    routes_.emplace_back();
    is_touched_.push_back(0);
    return route_count() - 1;
  }

  /// By how much the changes so far raise the penalised cost, going by the estimates.
  [[nodiscard]] double rise(const Penalties& penalties) const {
    double sum = Routes::kHasRules ? left_out_.rise() : 0;
    for (std::size_t i = 0; i < touched_.size(); ++i) {
      sum += penalties.value(routes_[touched_[i]].score) - penalties.value(saved_[i].score);
    }
    return sum;
  }

  /// Of all routes, going by the estimates.
  [[nodiscard]] Hazard hazard() const {
    Hazard sum = total_.hazard;
    for (std::size_t i = 0; i < touched_.size(); ++i)
      sum += routes_[touched_[i]].score.hazard - saved_[i].score.hazard;
    return sum;
  }

  /// Prices the changed routes afresh, and returns the score of all routes.
  Score appraise() {
    for (const int index : touched_) {
      Route& route = routes_[index];
      if (!route.is_used()) continue;
      assert(is_estimate_of(route.score, copy_of(index, route.type)));
      model_.reprice(route);
    }
    return summed();
  }

  void keep(const Score& total) {
    total_ = total;
    if constexpr (Routes::kHasRules) left_out_.keep();
    forget_changes();
    assert(is_sound());
  }

  void undo() {
    if constexpr (Routes::kHasRules) {
      for (const LocalNode node : left_out_.changes())
        route_of_[node] = route_of_[subproblem_.partners[node]] = kNoRoute;
      left_out_.undo();
    }
    for (std::size_t i = 0; i < touched_.size(); ++i) {
      Route& route = routes_[touched_[i]];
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
      const Route& route = use_saved ? saved_[std::ranges::find(touched_, index) - touched_.begin()]
                                     : routes_[index];
      if (!route.is_used()) continue;
      if (count == plan.routes.size()) plan.routes.emplace_back();
      copy_route(route, plan.routes[count++]);
    }
    for (const LocalNode node : left_out_.members(version == Version::kKept)) {
      if (count == plan.routes.size()) plan.routes.emplace_back();
      SearchRoute& route = plan.routes[count++];
      route.type = network_.left_out();
      route.nodes.assign(1, subproblem_.nodes[node]);
      if (const LocalNode partner = subproblem_.partners[node]; partner != kLocalDepot)
        route.nodes.push_back(subproblem_.nodes[partner]);
    }
    plan.routes.resize(count);
    plan.score = score;
  }

  /// A route as it is now, with this vehicle. `index` may be kNoRoute, for an empty one.
  [[nodiscard]] SearchRoute copy_of(int index, std::size_t type) const {
    SearchRoute copy;
    if (index != kNoRoute) copy_route(routes_[index], copy);
    copy.type = type;
    return copy;
  }

  /// For assertions: whether a score from running totals is the route's estimate from scratch.
  [[nodiscard]] bool is_estimate_of(const Score& score, const SearchRoute& route) const {
    if constexpr (Routes::kHasRules) {
      if (model_.estimates_roughly()) return true;
    }
    return agree(score, score_of(network_, model_.pricer(), route, Accuracy::kEstimate));
  }

  /// For assertions, between steps: each customer is in one route and known to be there, each route
  /// has a vehicle that the subproblem was given, and the total is that of the routes.
  [[nodiscard]] bool is_sound() const {
    std::vector<int> vehicles = free_;
    int customers = 0;
    Score total;
    for (const LocalNode node : left_out_.members(false)) {
      if (route_of_[node] != kNoRoute) return false;
      customers += subproblem_.partners[node] == kLocalDepot ? 1 : 2;
      total.cost += left_out_.prize(node);
    }
    for (int index = 0; index < route_count(); ++index) {
      const Route& route = routes_[index];
      if (route.is_used() == (route.type == kFictitious)) return false;
      if (!route.is_used()) continue;
      for (const Link& leg : std::span(route.legs).first(route.customers())) {
        if (leg.node == kLocalDepot) continue;
        if (route_of_[leg.node] != index) return false;
        ++customers;
      }
      ++vehicles[route.type];
      total += score_of(network_, model_.pricer(), copy_of(index, route.type));
    }
    return customers == subproblem_.size() - 1 && vehicles == fleet_ &&
           std::ranges::min(free_) >= 0 && agree(total_, total);
  }

 private:
  void copy_route(const Route& route, SearchRoute& copy) const {
    copy.type = route.type;
    copy.nodes.resize(route.customers());
    for (int i = 0; i < route.customers(); ++i)
      copy.nodes[i] = subproblem_.nodes[route.legs[i].node];
  }

  Route& touch(int index) {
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

  void hand_over(Route& route, std::size_t type) {
    if (route.type == type) return;
    if (route.type != kFictitious) ++free_[route.type];
    if (type != kFictitious) --free_[type];
    route.type = type;
  }

  void claim_customers(int index) {
    for (const Link& leg : routes_[index].legs) route_of_[leg.node] = index;
  }

  void measure_leg(Route& route, int position) const {
    if constexpr (Routes::kHasRules) return;  // such routes measure their own
    Link& leg = route.legs[position];
    leg.time = subproblem_.times.between(route.before(position), leg.node);
  }

  [[nodiscard]] Score summed() const {
    Score sum{.cost = left_out_.lost()};
    for (const Route& route : routes_) sum += route.score;
    return sum;
  }

  const Network& network_;
  Subproblem subproblem_;
  Routes model_;
  std::vector<int> free_;   // vehicles of each type
  std::vector<int> fleet_;  // the same, with those in use
  std::vector<Route> routes_;
  PerLocalNode<int> route_of_;
  LeftOutSet left_out_;
  Score total_;

  std::vector<int> touched_;
  std::vector<char> is_touched_;
  std::vector<Route> saved_;  // what each touched route held
  std::vector<Link> spare_legs_;
};

}  // namespace routesim::routing
