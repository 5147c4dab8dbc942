#include "routing/search/core/rulebook.hpp"

#include <algorithm>

#include "routing/problem/break_terms.hpp"
#include "routing/problem/drivers.hpp"

namespace routesim::routing {

Rulebook::Rulebook(const Problem& problem, const PerNode<StopIndex>& stops, const Wishes& wishes)
    : wishes_(&wishes),
      nodes_(stops.size()),
      starts_with_a_delivery_(problem.data().trips_start_with_a_delivery) {
  read_stops(problem, stops);
  for (std::size_t index = 0; index < problem.fleet().size(); ++index) {
    const VehicleType& type = problem.fleet()[index];
    TypeRules& rules = types_.emplace_back();
    for (const Node node : NodeRange<Node>(1, static_cast<int>(stops.size()))) {
      if (problem.may_serve(stops[node], index)) continue;
      rules.is_barred.resize(stops.size());
      rules.is_barred[number_of(node)] = true;
    }
    read_wishes(problem, stops, index);
    if (type.max_stops && *type.max_stops + 1 < stops.size())
      rules.max_stops = static_cast<double>(*type.max_stops);
    rules.max_trips = static_cast<double>(type.max_trips.value_or(1));
    for (const Break& rest : type.breaks) {
      // A break that a route may not owe must not make a short shift look too short.
      const bool always_fits = !lapses_by(rest, type.shift.open + type.limit() - rest.duration);
      if (!is_earned(rest) && always_fits) rules.break_time += rest.duration;
    }
    is_empty_ = is_empty_ && !has_tolls_ && rules.is_barred.empty() &&
                rules.max_stops == kUnlimited && rules.max_trips == 1 && type.breaks.empty();
  }
}

void Rulebook::read_wishes(const Problem& problem, const PerNode<StopIndex>& stops,
                           std::size_t type) {
  TypeRules& rules = types_[type];
  const bool is_closed = type < wishes_->is_closed.size() && wishes_->is_closed[type];
  for (const Node node : NodeRange<Node>(1, static_cast<int>(stops.size()))) {
    const std::optional<Home>& home = nodes_[node].home;
    const bool is_at_home = home && home->type == type;
    rules.has_kept_route = rules.has_kept_route || is_at_home;
    if (!is_at_home && (is_closed || (home && home->pin))) {
      rules.is_barred.resize(stops.size());
      rules.is_barred[number_of(node)] = true;
    }
    const double toll = stranger_cost(problem.stops()[stops[node]], problem.fleet()[type].driver) +
                        (home && !is_at_home ? wishes_->move_cost : 0);
    if (toll == 0) continue;
    rules.tolls.resize(stops.size());
    rules.tolls[number_of(node)] = toll;
  }
  has_tolls_ = has_tolls_ || !rules.tolls.empty() || rules.has_kept_route || wishes_->band;
}

void Rulebook::read_stops(const Problem& problem, const PerNode<StopIndex>& stops) {
  const NodeRange<Node> customers(1, static_cast<int>(stops.size()));
  std::vector<Node> node_at(problem.stops().size());
  for (const Node node : customers) node_at[stops[node]] = node;
  for (const Node node : customers) {
    const Stop& stop = problem.stops()[stops[node]];
    NodeRules& rules = nodes_[node];
    rules = {.is_backhaul = stop.is_backhaul,
             .release = stop.release,
             .prize = stop.prize.value_or(kUnlimited)};
    std::ranges::copy(stop.pickup, rules.pickup.begin());
    if (const Shipment* shipment = problem.shipment_of(stops[node])) {
      rules.is_delivery = shipment->delivery == stops[node];
      const StopIndex other = rules.is_delivery ? shipment->pickup : shipment->delivery;
      rules.partner = node_at[other];
      rules.prize += problem.stops()[other].prize.value_or(0);
      std::ranges::transform(shipment->amount, rules.shipped.begin(),
                             [&](double amount) { return rules.is_delivery ? -amount : amount; });
      has_shipments_ = true;
    }
    if (!wishes_->homes.empty()) rules.home = wishes_->homes[stops[node]];
    if (rules.home) rules.prize += wishes_->move_cost;
    if (rules.home && rules.home->pin) rules.prize = kUnlimited;
    has_backhauls_ = has_backhauls_ || stop.is_backhaul;
    has_releases_ = has_releases_ || stop.release > 0;
    has_optional_stops_ = has_optional_stops_ || rules.is_optional();
    is_empty_ = is_empty_ && stop.pickup.empty();
  }
  is_empty_ =
      is_empty_ && !has_backhauls_ && !has_releases_ && !has_shipments_ && !has_optional_stops_;
}

std::vector<Node> Rulebook::together(Node node) const {
  const NodeRules& rules = nodes_[node];
  if (rules.partner == kDepot) return {node};
  return rules.is_delivery ? std::vector{rules.partner, node} : std::vector{node, rules.partner};
}

}  // namespace routesim::routing
