// How a working plan keeps and prices routes whose order matters.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "routing/search/annealing/cut.hpp"
#include "routing/search/annealing/route_state.hpp"
#include "routing/search/annealing/subproblem.hpp"
#include "routing/search/segments/sequence.hpp"

namespace routesim::routing {

/// A route with mean times, on either side of each of its legs.
struct RouteTiming {
  std::vector<Cut> cuts;
  TimeSegment whole;
  double waiting = 0;
  Price price;  ///< by the segments
};

/// It does for WorkingPlan what AdditiveRoutes does.
template <SequencePricer Pricer>
class SequencedRoutes {
 public:
  using Route = RouteState<RouteTiming>;
  static constexpr bool kHasRules = false;
  static constexpr bool kIsAdditive = false;
  static constexpr bool kHasSpreads = !std::same_as<Pricer, MeanSequencePricer>;

  SequencedRoutes(const Network& network, const Pricer& pricer, const Subproblem& subproblem)
      : network_(network),
        pricer_(pricer),
        means_(pricer.with_mean_times()),
        subproblem_(subproblem),
        stems_(network.base_count(), PerLocalNode<Stems>(subproblem.size())),
        stops_(subproblem.size()),
        outlines_(subproblem.size()),
        spreads_(subproblem.size()) {
    sequence_.course.problem = &network.problem();
    for (const LocalNode node : subproblem.customers()) {
      stops_[node] = network.stop(subproblem.nodes[node]);
      outlines_[node] = means_.outline(stops_[node]);
      spreads_[node] = static_cast<float>(pricer.spread(stops_[node]));
      for (std::size_t base = 0; base < stems_.size(); ++base)
        stems_[base][node] = network.stems(base, subproblem.nodes[node]);
    }
  }

  [[nodiscard]] const Pricer& pricer() const { return pricer_; }
  [[nodiscard]] const MeanSequencePricer& means() const { return means_; }
  [[nodiscard]] const MeanSequencePricer::Outline& outline(LocalNode node) const {
    return outlines_[node];
  }
  [[nodiscard]] float spread(LocalNode node) const { return spreads_[node]; }
  [[nodiscard]] const Stems& stems(std::size_t type, LocalNode node) const {
    return stems_[network_.base_of(type)][node];
  }

  void add_up(Route& route) const {
    route.load = {};
    route.travel = {};
    if (!route.is_used()) return;
    reach_the_base(route);
    for (int i = 0; i <= route.customers(); ++i) {
      route.travel += leg(route, i);
      network_.add(route.load, subproblem_.demands[route.legs[i].node]);
    }
    route.summary.cuts.resize(route.legs.size());
    join_segments(route, 0, route.customers());
  }

  void change_vehicle(Route& route) const { add_up(route); }

  void take_in(Route& route, const Insertion& insertion) const {
    if (route.customers() == 1) return add_up(route);
    reach_the_base(route);
    route.travel += insertion.detour;
    network_.add(route.load, subproblem_.demands[route.legs[insertion.position].node]);
    std::vector<Cut>& cuts = route.summary.cuts;
    cuts.insert(cuts.begin() + insertion.position, Cut(cuts[insertion.position]));
    join_segments(route, insertion.position + 1, insertion.position);
  }

  [[nodiscard]] Score estimate(const Route& route, std::size_t type) const {
    const double overload = network_.overload(type, route.load);
    if (type == route.type && pricer_.is_priced_by_segments())
      return network_.score(route.summary.price, route.travel, overload);
    spell_out(type, route.customers(), [&](int i) { return route.legs[i]; });
    return priced(route.travel, route.legs.front().node, route.before(route.customers()),
                  route.type, overload);
  }

  /// With one more customer, who is reached in `arriving` and left in `leaving` by the route's own
  /// vehicle. The route must be in use.
  [[nodiscard]] Score estimate(const Route& route, LocalNode node, const Insertion& insertion,
                               double arriving, double leaving) const {
    const int position = insertion.position;
    const bool is_last = position == route.customers();
    spell_out(insertion.type, route.customers() + 1, [&](int i) -> Link {
      if (i == position) return {node, arriving};
      if (i == position + 1) return {route.legs[position].node, leaving};
      return route.legs[i < position ? i : i - 1];
    });
    return priced(route.travel + insertion.detour, position == 0 ? node : route.legs.front().node,
                  is_last ? node : route.before(route.customers()), route.type,
                  network_.overload(insertion.type, route.load, subproblem_.demands[node]));
  }

  [[nodiscard]] Score estimate_alone(LocalNode node, std::size_t type) const {
    const auto [out, back] = stems(type, node);
    const std::array<Link, 2> links = {{{node, out.time}, {kLocalDepot, back.time}}};
    spell_out(type, 1, [&](int i) { return links[i]; });
    return priced(out + back, node, node, type, network_.overload(type, subproblem_.demands[node]));
  }

  /// By position, about what the route would save without that customer: the detour, the service
  /// and the overload.
  void find_savings(const Route& route, const Penalties& penalties,
                    std::vector<double>& savings) const {
    const VehicleRates& rates = means_.vehicle(route.type).rates;
    savings.resize(route.customers());
    for (int i = 0; i < route.customers(); ++i) {
      const LocalNode node = route.legs[i].node;
      const Travel detour =
          subproblem_.roads.front().detour(route.before(i), node, route.legs[i + 1].node);
      const double left =
          network_.overload_without(route.type, route.load, subproblem_.demands[node]);
      savings[i] = rates.tariff.of_detour(detour.time, detour.distance) +
                   rates.tariff.of_time(outlines_[node].segment(rates.service_factor).duration) +
                   penalties.overload * (route.score.overload - left);
    }
  }

  /// Its estimates are its prices.
  void reprice(Route& /*route*/) const {}

  /// Only if that breaks no window.
  [[nodiscard]] bool may_join(const Route& first, int cut, const Route& second, int from) const {
    const TimeSegment& head = first.summary.cuts[cut].before;
    const TimeSegment& tail = second.summary.cuts[from].after;
    const double trip = subproblem_.times.between(first.before(cut), second.legs[from].node);
    return head.then(trip * means_.vehicle(first.type).rates.pace, tail).warp <=
           head.warp + tail.warp;
  }

  [[nodiscard]] Travel leg(const Route& route, int position) const {
    const auto [node, time] = route.legs[position];
    if (!subproblem_.distances) return {time, time};
    if (position == 0) return stems(route.type, node).out;
    if (node == kLocalDepot) return stems(route.type, route.before(position)).back;
    return {time, subproblem_.distances->between(route.before(position), node)};
  }

 private:
  /// The subproblem's matrix has each customer's nearest base, which need not be this vehicle's.
  void reach_the_base(Route& route) const {
    route.legs.front().time = stems(route.type, route.legs.front().node).out.time;
    route.legs.back().time = stems(route.type, route.before(route.customers())).back.time;
  }

  /// Works out `before` from one leg on, and `after` from another back.
  void join_segments(Route& route, int first, int last) const {
    const MeanSequencePricer::Vehicle& vehicle = means_.vehicle(route.type);
    const double pace = vehicle.rates.pace;
    const auto at = [&](int position) {
      return outlines_[route.legs[position].node].segment(vehicle.rates.service_factor);
    };
    std::vector<Cut>& cuts = route.summary.cuts;
    const int end = route.customers();
    cuts.front().before = {0, 0, vehicle.departures.open, vehicle.departures.close};
    cuts.back().after = {0, 0, vehicle.shift.open, vehicle.shift.close};
    cuts.back().spread_after = 0;
    for (int i = std::max(first, 1) - 1; i < end; ++i) {
      const double trip = route.legs[i].time * pace;
      cuts[i + 1].before = cuts[i].before.then(trip, at(i));
      if constexpr (kHasSpreads) {
        const bool waits = cuts[i].ready() + trip < at(i).earliest;
        cuts[i + 1].spread_before =
            (waits ? 0 : cuts[i].spread_before) + spreads_[route.legs[i].node];
      }
    }
    for (int i = std::min(last, end - 1); i >= 0; --i) {
      cuts[i].after = at(i).then(route.legs[i + 1].time * pace, cuts[i + 1].after);
      if constexpr (kHasSpreads) {
        const bool binds = cuts[i].after.latest == at(i).latest;
        cuts[i].spread_after = binds ? 0 : cuts[i + 1].spread_after + spreads_[route.legs[i].node];
      }
    }

    RouteTiming& timing = route.summary;
    timing.whole = cuts.back().before.then(route.legs.back().time * pace, cuts.back().after);
    timing.price = means_.price(route.type, route.travel, timing.whole);
    timing.waiting = 0;
    if (vehicle.rates.tariff.of_time(1) == 0) return;
    timing.waiting = timing.whole.duration - route.travel.time * pace;
    for (int i = 0; i < end; ++i) timing.waiting -= at(i).duration;
  }

  /// `link(i)` leads to the i-th of the customers, and past the last to the depot.
  template <class LinkAt>
  void spell_out(std::size_t type, int customers, LinkAt link) const {
    sequence_.course.vehicle_type = type;
    std::vector<Step>& steps = sequence_.course.steps;
    steps.resize(customers + 1);
    Place place = means_.vehicle(type).start;
    for (int i = 0; i < customers; ++i) {
      const auto [node, time] = link(i);
      place = means_.write_visit(steps[i], stops_[node], type, place, time);
    }
    means_.write_return(steps.back(), type, place, link(customers).time);
  }

  /// The sequence, which runs from `first` to `last` and drives `travel` from the base of `own`.
  [[nodiscard]] Score priced(Travel travel, LocalNode first, LocalNode last, std::size_t own,
                             double overload) const {
    const std::size_t type = sequence_.type();
    if (network_.base_of(type) != network_.base_of(own)) {
      const Travel old = stems(own, first).out + stems(own, last).back;
      const Travel out = stems(type, first).out;
      const Travel back = stems(type, last).back;
      const double pace = means_.vehicle(type).rates.pace;
      sequence_.course.steps.front().leg.time = out.time * pace;
      sequence_.course.steps.back().leg.time = back.time * pace;
      travel += out + back - old;
    }
    sequence_.travel = travel;
    return network_.score(pricer_.price(sequence_, scratch_), travel, overload);
  }

  const Network& network_;
  const Pricer& pricer_;
  const MeanSequencePricer& means_;
  const Subproblem& subproblem_;
  std::vector<PerLocalNode<Stems>> stems_;  // for each base
  PerLocalNode<StopIndex> stops_;
  PerLocalNode<MeanSequencePricer::Outline> outlines_;
  PerLocalNode<float> spreads_;

  // Memory that is used again for every price.
  mutable Sequence sequence_;
  mutable typename Pricer::Scratch scratch_;
};

}  // namespace routesim::routing
