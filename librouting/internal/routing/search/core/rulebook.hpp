// A problem's further rules, by node and by vehicle type, as the searches look them up.
#pragma once

#include <array>
#include <vector>

#include "routesim/routing/problem.hpp"
#include "routing/problem/limits.hpp"
#include "routing/search/core/node.hpp"
#include "routing/search/core/wishes.hpp"

namespace routesim::routing {

using Load = std::array<double, kMaxDimensions>;

/// What breaking a rule that is either kept or not counts as, in typical demands of overload.
inline constexpr double kBreach = 3;

struct NodeRules {
  Node partner = kDepot;  ///< the other end of its shipment
  bool is_delivery = false;
  bool is_backhaul = false;
  double release = 0;
  double prize = kUnlimited;  ///< of both ends; unlimited if it must be served
  Load pickup{};
  Load shipped{};  ///< below 0 at the delivery
  std::optional<Home> home;

  [[nodiscard]] bool is_optional() const { return prize != kUnlimited; }
};

struct TypeRules {
  std::vector<bool> is_barred;  ///< by node number; empty if it may serve all
  double max_stops = kUnlimited;
  double max_trips = 1;
  double break_time = 0;
  /// By node number: what it costs that this type serves it, as a stranger or away from its home.
  /// Empty where nothing does.
  std::vector<double> tolls;
  bool has_kept_route = false;
};

class Rulebook {
 public:
  /// `stops` has the stop of each node.
  Rulebook(const Problem& problem, const PerNode<StopIndex>& stops, const Wishes& wishes);

  [[nodiscard]] bool is_empty() const { return is_empty_; }
  [[nodiscard]] bool has_backhauls() const { return has_backhauls_; }
  [[nodiscard]] bool has_releases() const { return has_releases_; }
  [[nodiscard]] bool has_shipments() const { return has_shipments_; }
  [[nodiscard]] bool has_optional_stops() const { return has_optional_stops_; }

  /// Whether a route can cost more than its pricer says.
  [[nodiscard]] bool has_tolls() const { return has_tolls_; }
  [[nodiscard]] const Wishes& wishes() const { return *wishes_; }
  [[nodiscard]] double toll(std::size_t type, Node node) const {
    return types_[type].tolls.empty() ? 0 : types_[type].tolls[number_of(node)];
  }
  [[nodiscard]] double cost_of_work(std::size_t type, double work) const {
    return wishes_->band ? wishes_->band->cost_of(type, work) : 0;
  }

  /// The most that more work could save of that.
  [[nodiscard]] double cost_of_idling(std::size_t type, double work) const {
    const std::optional<Band>& band = wishes_->band;
    return band && work * band->scales[type] < band->low ? band->cost_of(type, work) : 0;
  }

  [[nodiscard]] const NodeRules& of(Node node) const { return nodes_[node]; }
  [[nodiscard]] const TypeRules& of_type(std::size_t type) const { return types_[type]; }
  [[nodiscard]] bool bars(std::size_t type, Node node) const {
    return !types_[type].is_barred.empty() && types_[type].is_barred[number_of(node)];
  }
  /// Whether the rules on backhauls forbid that one follows the other. Either may be kDepot.
  [[nodiscard]] bool bars_leg(Node from, Node to) const {
    if (!has_backhauls_ || to == kDepot) return false;
    return from == kDepot ? starts_with_a_delivery_ && nodes_[to].is_backhaul
                          : nodes_[from].is_backhaul && !nodes_[to].is_backhaul;
  }
  /// The node, or both ends of its shipment in order.
  [[nodiscard]] std::vector<Node> together(Node node) const;

 private:
  void read_stops(const Problem& problem, const PerNode<StopIndex>& stops);

  void read_wishes(const Problem& problem, const PerNode<StopIndex>& stops, std::size_t type);

  const Wishes* wishes_;
  PerNode<NodeRules> nodes_;
  std::vector<TypeRules> types_;
  bool starts_with_a_delivery_;
  bool is_empty_ = true;
  bool has_tolls_ = false;
  bool has_backhauls_ = false;
  bool has_releases_ = false;
  bool has_shipments_ = false;
  bool has_optional_stops_ = false;
};

}  // namespace routesim::routing
