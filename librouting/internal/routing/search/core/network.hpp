// A problem as the searches see it: numbered customers, and no two vehicle types alike.
#pragma once

#include <array>
#include <functional>
#include <span>
#include <vector>

#include "routesim/routing/plan.hpp"
#include "routing/course/needs.hpp"
#include "routing/problem/limits.hpp"
#include "routing/search/core/pricer.hpp"
#include "routing/search/core/rulebook.hpp"
#include "routing/search/core/search_plan.hpp"

namespace routesim::routing {

/// Where a vehicle starts and ends, and by which roads.
struct Base {
  std::optional<StopIndex> start;
  std::optional<StopIndex> end;
  std::size_t profile = 0;

  bool operator==(const Base&) const = default;
};

/// The trips from a base to a customer, and from there back.
struct Stems {
  Travel out;
  Travel back;
};

/// Customers with a set-up time whose place is also another stop's.
std::vector<StopIndex> stops_that_may_share_a_setup(const Problem& problem);

/// Gives a route the departure and the breaks that it was priced with.
using Timetable = std::function<void(const SearchRoute&, Route&)>;

class Network {
 public:
  /// `customers` are those to be served. A strict network is for choosing whom to serve: all have
  /// prizes, and no search may pass through a plan that breaks a rule or its allowance. `wishes`
  /// may be null, and must outlive it.
  Network(const Problem& problem, const std::vector<StopIndex>& customers, bool is_strict = false,
          const Wishes* wishes = nullptr);

  [[nodiscard]] const Problem& problem() const { return *problem_; }

  /// The number of nodes, the depot included.
  [[nodiscard]] int size() const { return static_cast<int>(stops_.size()); }
  [[nodiscard]] NodeRange<Node> nodes() const { return {0, size()}; }
  [[nodiscard]] NodeRange<Node> customers() const { return {1, size()}; }
  [[nodiscard]] StopIndex stop(Node node) const { return stops_[node]; }

  [[nodiscard]] Needs needs() const { return needs_; }

  /// What each kind of route supports. The third kind, under rules, supports everything.
  static constexpr Needs kAdditive = {};
  static constexpr Needs kSequenced = {Need::kWindows,     Need::kSeveralWindows,
                                       Need::kSharedSetup, Need::kSeveralBases,
                                       Need::kLatePrices,  Need::kTurningAway};

  /// Whether a route's price depends on nothing but its driving and the set of its stops.
  [[nodiscard]] bool is_additive() const { return needs_.are_within(kAdditive); }
  /// Whether the order of stops changes more than the driving.
  [[nodiscard]] bool order_matters() const { return !needs_.are_within({Need::kSeveralBases}); }
  /// Whether no stop or leg minds at what time it is reached.
  [[nodiscard]] bool is_untimed() const {
    return needs_.are_within(
        {Need::kSeveralBases, Need::kRulebook, Need::kOwnRoads, Need::kTimesByKind});
  }
  /// Whether there is more to a route than demands, windows and limits.
  [[nodiscard]] bool has_rules() const { return !needs_.are_within(kSequenced); }
  [[nodiscard]] const Rulebook& rules() const { return rules_; }
  [[nodiscard]] bool is_strict() const { return is_strict_; }

  /// The vehicle type of a "route" that holds an optional customer, or shipment, left out.
  [[nodiscard]] std::size_t left_out() const { return stand_in_.size(); }
  [[nodiscard]] Score score_of_leaving_out(std::span<const Node> nodes) const;

  /// Profile 0 is the problem's own matrices.
  [[nodiscard]] std::size_t profile_count() const { return types_by_profile_.size(); }
  [[nodiscard]] std::size_t profile_of(std::size_t type) const {
    return bases_[base_of(type)].profile;
  }

  [[nodiscard]] std::size_t base_count() const { return bases_.size(); }
  [[nodiscard]] std::size_t base_of(std::size_t type) const { return base_of_[priced_as(type)]; }
  [[nodiscard]] const Base& base(std::size_t index) const { return bases_[index]; }
  /// Empty for a type that makes one trip.
  [[nodiscard]] const std::vector<std::size_t>& reload_bases(std::size_t type) const {
    return reload_bases_[priced_as(type)];
  }
  [[nodiscard]] Stems stems(std::size_t base, Node node) const;

  /// An impossible trip is longer than any route without one, so that a search can pass through it.
  /// The depot here is the base that is nearest to the customer.
  [[nodiscard]] Travel leg(Node from, Node to, std::size_t profile = 0) const;
  [[nodiscard]] Travel travel(const SearchRoute& route) const;
  [[nodiscard]] bool is_blocked(Travel travel) const { return travel.time >= blocked_; }

  /// About the least factor that the time of day puts on a trip; 1 without traffic.
  [[nodiscard]] double quickest_hour() const { return quickest_hour_; }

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
  /// Whether a route is priced the same when driven the other way.
  [[nodiscard]] bool is_reversible() const { return is_symmetric_ && !order_matters(); }

  /// The nearest other customers, nearest first. Those for other vehicles count as further.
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

  /// The same of `load` once `less` is taken out of it.
  [[nodiscard]] double overload_without(std::size_t type, const Load& load,
                                        const Load& less) const {
    double sum = 0;
    for (std::size_t i = 0; i < dimensions_; ++i) sum += overload_in(i, type, load[i] - less[i]);
    return sum;
  }

  /// The same of a load in one dimension.
  [[nodiscard]] double overload_in(std::size_t dimension, std::size_t type, double load) const {
    return std::max(0.0, load - capacities_[type][dimension]) * per_demand_[dimension];
  }
  [[nodiscard]] std::size_t dimensions() const { return dimensions_; }
  /// A route without a vehicle has all its customers as an overload.
  [[nodiscard]] double overload(const SearchRoute& route) const;

  /// The type that a route is priced with: for a fictitious vehicle, the smallest.
  [[nodiscard]] std::size_t priced_as(std::size_t type) const {
    return type == kFictitious ? types_.back() : type;
  }

  /// Driving where there is no road counts as an excess.
  [[nodiscard]] Score score(Price price, Travel travel, double overload) const {
    return {price.cost, price.hazard, overload,
            price.excess + (is_blocked(travel) ? travel.time : 0)};
  }

  /// Leaves out the routes of fictitious vehicles. `timetable` may be empty.
  [[nodiscard]] Plan plan_of(const std::vector<SearchRoute>& routes,
                             const Timetable& timetable = {}) const;

  /// Every customer once: repeats are dropped, and those left out or on a vehicle that the fleet
  /// does not have get a fictitious one. Optional ones that are left out stay so.
  [[nodiscard]] std::vector<SearchRoute> routes_of(const Plan& plan) const;

  /// Nothing if it has a customer twice or one who is not in the network, a shipment that is not
  /// whole and in order, or a reload that its vehicle cannot make.
  [[nodiscard]] std::optional<SearchRoute> route_for(const Route& route) const;

 private:
  void merge_alike_types();
  void find_bases();
  [[nodiscard]] Route route_of(const SearchRoute& searched) const;
  void measure_lengths();
  void measure_longest_trip();
  void find_nearest_bases();
  void find_quickest_hour();
  [[nodiscard]] Travel trip(std::optional<StopIndex> from, std::optional<StopIndex> to,
                            std::size_t profile) const;

  const Problem* problem_;
  PerNode<StopIndex> stops_;
  std::vector<Node> nodes_;  // for each stop; kDepot for one that has none
  Rulebook rules_;
  bool is_strict_;
  Needs needs_;
  std::vector<std::size_t> types_by_profile_ = {0};  // one that has each

  std::vector<Base> bases_;
  std::vector<std::size_t> base_of_;  // for each type of the problem
  std::vector<std::vector<std::size_t>> reload_bases_;
  PerNode<Stems> nearest_stems_;

  bool distances_differ_ = false;
  bool has_two_lengths_ = false;
  bool is_symmetric_ = false;
  double time_rate_ = 0;
  double distance_rate_ = 0;
  double blocked_ = kUnlimited;
  double quickest_hour_ = 1;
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
template <AdditivePricer Pricer>
Score score_of(const Network& network, const Pricer& pricer, const SearchRoute& route,
               Accuracy accuracy = Accuracy::kPrice) {
  typename Pricer::Terms terms{};
  for (const Node node : route.nodes) terms += pricer.terms(network.stop(node));
  const Travel travel = network.travel(route);
  const std::size_t type = network.priced_as(route.type);
  const Price price = accuracy == Accuracy::kPrice ? pricer.price(type, travel, terms)
                                                   : pricer.estimate(type, travel, terms);
  return network.score(price, travel, network.overload(route));
}

}  // namespace routesim::routing
