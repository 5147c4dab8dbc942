// A problem as the searches see it: one depot, numbered customers, and no two vehicle types alike.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "routesim/routing/plan.hpp"
#include "routing/problem/limits.hpp"
#include "routing/search/core/pricer.hpp"
#include "routing/search/core/search_plan.hpp"

namespace routesim::routing {

using Load = std::array<double, kMaxDimensions>;

/// Throws InputError, naming the feature, for a problem that the searches cannot plan for.
void require_plannable(const Problem& problem);

/// Whether a customer with a set-up time shares its place with another stop. A schedule may then
/// waive that time, which the searches do not foresee.
bool has_shared_setups(const Problem& problem);

class Network {
 public:
  /// `customers` are those to be served.
  Network(const Problem& problem, const std::vector<StopIndex>& customers);

  [[nodiscard]] const Problem& problem() const { return *problem_; }

  /// The number of nodes, the depot included.
  [[nodiscard]] int size() const { return static_cast<int>(stops_.size()); }
  [[nodiscard]] NodeRange<Node> nodes() const { return {0, size()}; }
  [[nodiscard]] NodeRange<Node> customers() const { return {1, size()}; }
  [[nodiscard]] StopIndex stop(Node node) const { return stops_[node]; }

  /// An impossible trip is longer than any route without one, so that a search can pass through it.
  [[nodiscard]] Travel leg(Node from, Node to) const;
  [[nodiscard]] Travel travel(std::span<const Node> nodes) const;
  [[nodiscard]] bool is_blocked(Travel travel) const { return travel.time >= blocked_; }

  /// One length for travel, in proportion to what it costs a typical vehicle.
  [[nodiscard]] double length(Travel travel) const {
    return has_two_lengths_ ? time_rate_ * travel.time + distance_rate_ * travel.distance
                            : travel.time;
  }
  /// The cost of one unit of that length; never 0.
  [[nodiscard]] double cost_per_length() const {
    return has_two_lengths_ ? 1 : time_rate_ + distance_rate_;
  }

  /// Whether distances matter apart from times. If not, they are given as equal to the times.
  [[nodiscard]] bool has_two_lengths() const { return has_two_lengths_; }
  [[nodiscard]] bool is_symmetric() const { return is_symmetric_; }

  /// The nearest other customers, nearest first.
  [[nodiscard]] const std::vector<Node>& neighbours(Node node) const { return neighbours_[node]; }

  /// The vehicle types in use, the largest first. One stands for all that are like it.
  [[nodiscard]] const std::vector<std::size_t>& types() const { return types_; }
  /// For each type of the problem, how many vehicles it stands for.
  [[nodiscard]] const std::vector<int>& vehicles() const { return vehicles_; }
  /// The same, less those that `routes` use.
  [[nodiscard]] std::vector<int> free_vehicles(const std::vector<SearchRoute>& routes) const;

  [[nodiscard]] const Load& demand(Node node) const { return demands_[node]; }
  /// A demand as one number, on the scale of `overload`.
  [[nodiscard]] double bulk(Node node) const;

  void add(Load& load, const Load& more) const {
    load[0] += more[0];
    for (std::size_t i = 1; i < dimensions_; ++i) load[i] += more[i];
  }

  /// By how many typical demands `load` and `more` together pass the type's capacity.
  [[nodiscard]] double overload(std::size_t type, const Load& load, const Load& more = {}) const {
    const Load& capacity = capacities_[type];
    double sum = std::max(0.0, load[0] + more[0] - capacity[0]) * per_demand_[0];
    for (std::size_t i = 1; i < dimensions_; ++i) {
      sum += std::max(0.0, load[i] + more[i] - capacity[i]) * per_demand_[i];
    }
    return sum;
  }

  /// Driving where there is no road counts as an excess.
  [[nodiscard]] Score score(Price price, Travel travel, double overload) const {
    return {price.cost, price.hazard, overload,
            price.excess + (is_blocked(travel) ? travel.time : 0)};
  }

  /// Leaves out the routes of fictitious vehicles.
  [[nodiscard]] Plan plan_of(const std::vector<SearchRoute>& routes) const;

  /// Every customer once: repeats are dropped, and those left out or on a vehicle that the fleet
  /// does not have get a fictitious one.
  [[nodiscard]] std::vector<SearchRoute> routes_of(const Plan& plan) const;

 private:
  void merge_alike_types();
  void measure_lengths();

  const Problem* problem_;
  PerNode<StopIndex> stops_;
  std::optional<StopIndex> start_;
  std::optional<StopIndex> end_;

  bool distances_differ_ = false;
  bool has_two_lengths_ = false;
  bool is_symmetric_ = false;
  double time_rate_ = 0;
  double distance_rate_ = 0;
  double blocked_ = kUnlimited;
  PerNode<std::vector<Node>> neighbours_;

  std::vector<std::size_t> types_;
  std::vector<std::size_t> stand_in_;  // for each type of the problem
  std::vector<int> vehicles_;

  std::size_t dimensions_;
  PerNode<Load> demands_;
  std::vector<Load> capacities_;  // widened by the rounding allowance
  Load per_demand_{};
};

/// Which of a pricer's two prices is wanted.
enum class Accuracy { kEstimate, kPrice };

/// A route's score from scratch, with no running totals.
template <RoutePricer Pricer>
Score score_of(const Network& network, const Pricer& pricer, const SearchRoute& route,
               Accuracy accuracy = Accuracy::kPrice) {
  typename Pricer::Terms terms{};
  Load load{};
  for (const Node node : route.nodes) {
    terms += pricer.terms(network.stop(node));
    network.add(load, network.demand(node));
  }
  const Travel travel = network.travel(route.nodes);
  const bool is_real = route.type != kFictitious;
  const std::size_t type = is_real ? route.type : network.types().back();
  const Price price = accuracy == Accuracy::kPrice ? pricer.price(type, travel, terms)
                                                   : pricer.estimate(type, travel, terms);
  return network.score(
      price, travel,
      network.overload(type, load) + (is_real ? 0 : static_cast<double>(route.nodes.size())));
}

}  // namespace routesim::routing
