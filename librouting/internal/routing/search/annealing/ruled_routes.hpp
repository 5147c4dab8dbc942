// How a working plan keeps and prices routes under rules: skills, pickups, shipments, reloads,
// breaks, traffic, and roads or times that depend on the vehicle.
#pragma once

#include <algorithm>
#include <concepts>
#include <optional>
#include <vector>

#include "routing/search/annealing/added_overload.hpp"
#include "routing/search/annealing/route_outline.hpp"
#include "routing/search/annealing/route_state.hpp"
#include "routing/search/annealing/subproblem.hpp"
#include "routing/search/segments/path_layout.hpp"

namespace routesim::routing {

/// It does for WorkingPlan what AdditiveRoutes does. A leg to kLocalDepot within a route is a
/// reload.
template <SequencePricer Pricer>
class RuledRoutes {
 public:
  using Route = RouteState<RouteOutline>;
  static constexpr bool kHasRules = true;
  static constexpr bool kIsAdditive = false;
  static constexpr bool kHasSpreads = !std::same_as<Pricer, MeanSequencePricer>;

  RuledRoutes(const Network& network, const Pricer& pricer, const Subproblem& subproblem)
      : network_(network),
        pricer_(pricer),
        means_(pricer.with_mean_times()),
        subproblem_(subproblem),
        stems_(network.base_count(), PerLocalNode<Stems>(subproblem.size())),
        layout_(network, means_) {
    for (const LocalNode node : subproblem.customers()) {
      for (std::size_t base = 0; base < stems_.size(); ++base)
        stems_[base][node] = network.stems(base, subproblem.nodes[node]);
    }
  }

  [[nodiscard]] const Pricer& pricer() const { return pricer_; }
  [[nodiscard]] const MeanSequencePricer& means() const { return means_; }
  [[nodiscard]] const Stems& stems(std::size_t base, LocalNode node) const {
    return stems_[base][node];
  }
  [[nodiscard]] float spread(LocalNode node) const {
    return node == kLocalDepot
               ? 0
               : static_cast<float>(pricer_.spread(network_.stop(subproblem_.nodes[node])));
  }

  [[nodiscard]] LateTerms terms_of(Node node) const {
    return LateTerms(network_.problem().stops()[network_.stop(node)]);
  }

  /// Whether an outline's score is the route's own.
  [[nodiscard]] bool is_outlined_exactly(std::size_t type) const {
    return pricer_.is_priced_by_segments() && !network_.rules().has_tolls() &&
           network_.problem().fleet()[type].breaks.empty() &&
           network_.reload_bases(type).size() <= 1;
  }

  /// Breaks count only where no waiting could hold them.
  [[nodiscard]] Score outline_score(std::size_t type, Travel travel, TimeSegment whole, double busy,
                                    double overload) const {
    if (const double breaks = network_.rules().of_type(type).break_time; breaks > 0) {
      const Window shift = means_.vehicle(type).shift;
      whole.duration = std::max(whole.duration, busy + breaks);
      whole.warp = std::max(whole.warp, shift.open + busy + breaks - shift.close);
    }
    Price price = means_.price(type, travel, whole);
    price.cost += network_.rules().cost_of_work(type, busy);
    return network_.score(price, travel, overload);
  }

  /// Drops the reloads that separate no two customers, or that the type cannot make.
  void tidy(Route& route, std::size_t type) const {
    const bool may_reload = type != kFictitious && !network_.reload_bases(type).empty();
    std::vector<Link>& legs = route.legs;
    std::size_t kept = 0;
    for (const Link& leg : legs) {
      if (leg.node != kLocalDepot || (may_reload && kept > 0 && legs[kept - 1].node != kLocalDepot))
        legs[kept++] = leg;
    }
    legs.resize(kept);
    if (legs.empty() || legs.back().node != kLocalDepot) legs.push_back({kLocalDepot, 0});
  }

  void add_up(Route& route) const {
    if (!route.is_used()) return;
    tidy(route, route.type);
    trace(nodes_of(route), route.type);
    const double overload = layout_.audit(route.type, path_);
    if (means_.has_traffic()) freeze_path(route);
    mark_gaps(route);
    weigh(route);
    const TimeSegment whole = join_segments(route);
    if (means_.can_be_late_on_paper()) find_dues(route);
    route.summary.duration = whole.duration;
    route.summary.warp = whole.warp;
    route.summary.score =
        outline_score(route.type, route.travel, whole, route.summary.busy, overload);
  }

  void change_vehicle(Route& route) const { add_up(route); }

  void put_in(Route& route, LocalNode node, const Insertion& insertion) const {
    const std::vector<LocalNode>& nodes = nodes_with(&route, node, insertion);
    route.legs.assign(nodes.size() + 1, {kLocalDepot, 0});
    for (std::size_t i = 0; i < nodes.size(); ++i) route.legs[i].node = nodes[i];
    route.summary.departure = insertion.departure;
    add_up(route);
  }

  /// Whether an estimate keeps near the route's last departure, so that only `reprice` is right.
  [[nodiscard]] bool estimates_roughly() const { return kHasSpreads && means_.has_traffic(); }

  [[nodiscard]] Score estimate(const Route& route, std::size_t type) const {
    return type == route.type && is_outlined_exactly(type)
               ? route.summary.score
               : estimate(nodes_of(route), type, route.summary.departure);
  }

  [[nodiscard]] Score estimate(const std::vector<LocalNode>& nodes, std::size_t type,
                               std::optional<double> likely_departure = {}) const {
    trace(nodes, type);
    layout_.lay_out(type, path_, sequence_);
    sequence_.likely_departure = likely_departure;
    return score_of(network_, pricer_, sequence_, scratch_);
  }

  /// Under traffic, the departure that the last estimate was for.
  [[nodiscard]] double last_departure() const { return scratch_.departure; }

  /// What the insertion would make of the route, which is null for a new one. Valid until the next
  /// call.
  const std::vector<LocalNode>& nodes_with(const Route* route, LocalNode node,
                                           const Insertion& insertion) const {
    nodes_.clear();
    if (route != nullptr) nodes_of(*route);
    const auto put = [&](int position, LocalNode added) {
      nodes_.insert(nodes_.begin() + position, added);
    };
    if (insertion.reload == Insertion::Reload::kAfter) put(insertion.position, kLocalDepot);
    if (subproblem_.partners[node] != kLocalDepot)
      put(insertion.delivery, subproblem_.partners[node]);
    put(insertion.position, node);
    if (insertion.reload == Insertion::Reload::kBefore) put(insertion.position, kLocalDepot);
    return nodes_;
  }

  /// Frees the score of what running totals have gathered.
  void reprice(Route& route) const {
    if (is_outlined_exactly(route.type)) route.score = route.summary.score;
    if (!estimates_roughly()) return;
    route.score = estimate(nodes_of(route), route.type);
    route.summary.departure = last_departure();
  }

  /// As of SequencedRoutes, but 0 for a customer who adds to no overload.
  void find_savings(const Route& route, const Penalties& penalties,
                    std::vector<double>& savings) const {
    const Tariff& tariff = means_.vehicle(route.type).rates.tariff;
    const LocalRoads& roads = subproblem_.roads[network_.profile_of(route.type)];
    savings.assign(route.customers(), 0);
    for (int i = 0; i < route.customers(); ++i) {
      const LocalNode node = route.legs[i].node;
      const double eased = overload_eased_by_leaving(network_, route.summary, route.type,
                                                     subproblem_.nodes[node], i);
      if (eased == 0) continue;
      const Travel detour = roads.detour(route.before(i), node, route.legs[i + 1].node);
      savings[i] = tariff.of_detour(detour.time, detour.distance) +
                   tariff.of_time(route.summary.gaps[i].end.duration) + penalties.overload * eased;
    }
  }

  [[nodiscard]] static bool may_cut(const Route& route, int position) {
    return route.summary.gaps[position].open_shipments == 0;
  }

  /// Only if that parts no shipment, and breaks no window or rule on backhauls.
  [[nodiscard]] bool may_join(const Route& first, int cut, const Route& second, int from) const {
    const TimeSegment& head = first.summary.gaps[cut].before;
    const TimeSegment& tail = second.summary.gaps[from].after;
    const LocalNode last = first.before(cut);
    const LocalNode next = second.legs[from].node;
    double trip = subproblem_.roads[network_.profile_of(first.type)].times.between(last, next);
    if (means_.has_traffic()) trip *= first.summary.hours[cut].factor;
    return may_cut(first, cut) &&
           !network_.rules().bars_leg(subproblem_.nodes[last], subproblem_.nodes[next]) &&
           head.then(trip * means_.vehicle(first.type).rates.pace, tail).warp <=
               head.warp + tail.warp;
  }

 private:
  const std::vector<LocalNode>& nodes_of(const Route& route) const {
    nodes_.resize(route.customers());
    for (int i = 0; i < route.customers(); ++i) nodes_[i] = route.legs[i].node;
    return nodes_;
  }

  void trace(const std::vector<LocalNode>& nodes, std::size_t type) const {
    struct Map {
      const RuledRoutes& routes;
      const LocalRoads& roads;

      [[nodiscard]] Node node(LocalNode node) const { return routes.subproblem_.nodes[node]; }
      [[nodiscard]] Travel between(LocalNode from, LocalNode to) const {
        return roads.between(from, to);
      }
      [[nodiscard]] const Stems& stems(std::size_t base, LocalNode node) const {
        return routes.stems(base, node);
      }
    };
    trace_path(network_, type, nodes, Map{*this, subproblem_.roads[network_.profile_of(type)]},
               path_);
  }

  /// A route keeps the departure of its last insertion, which is near enough for an outline.
  void freeze_path(Route& route) const {
    RouteOutline& outline = route.summary;
    if (!outline.departure) {
      layout_.lay_out(route.type, path_, sequence_);
      sequence_.likely_departure.reset();
      outline.departure = pricer_.departure(sequence_, scratch_);
    }
    layout_.list_steps(route.type, path_, sequence_.course);
    outline.keeps_windows = hour_finder_.find(sequence_.course, *outline.departure, outline.hours);
    for (std::size_t i = 0; i < path_.size(); ++i)
      path_[i].leg.time = outline.hours[i].time / means_.vehicle(route.type).rates.pace;
  }

  void mark_gaps(Route& route) const {
    RouteOutline& outline = route.summary;
    const MeanSequencePricer::Vehicle& vehicle = means_.vehicle(route.type);
    outline.gaps.resize(path_.size());
    outline.trips.assign(1, {0, layout_.release(path_, 0), {}});
    outline.busy = 0;
    route.travel = {};
    int from = static_cast<int>(path_.back().base);
    int open_shipments = 0;
    for (std::size_t i = 0; i < path_.size(); ++i) {
      const auto& [node, base, leg] = path_[i];
      RouteOutline::Gap& gap = outline.gaps[i];
      gap.leg = leg;
      gap.from = from;
      gap.to = from = node == kDepot ? static_cast<int>(base) : RouteOutline::kCustomer;
      gap.trip = static_cast<int>(outline.trips.size()) - 1;
      gap.open_shipments = open_shipments;
      if (node != kDepot) {
        gap.end = means_.visit(network_.stop(node), route.type);
        if (network_.rules().has_shipments() && network_.rules().of(node).partner != kDepot)
          open_shipments += network_.rules().of(node).is_delivery ? -1 : 1;
      } else if (i + 1 < path_.size()) {
        outline.trips.push_back({static_cast<int>(i) + 1, layout_.release(path_, i + 1), {}});
        gap.end = {network_.problem().fleet()[route.type].reload_time, 0,
                   outline.trips.back().release};
      } else {
        gap.end = {0, 0, vehicle.shift.open, vehicle.shift.close};
      }
      route.travel += leg;
      outline.busy += leg.time * vehicle.rates.pace + gap.end.duration;
    }
  }

  void weigh(Route& route) const {
    const std::vector<double>& loads = layout_.loads();
    std::vector<RouteOutline::Weight>& weights = route.summary.weights;
    const std::size_t dimensions = network_.dimensions();
    weights.resize(loads.size());
    for (std::size_t dimension = 0; dimension < dimensions; ++dimension) {
      double most = 0;
      for (std::size_t leg = 0, i = dimension; leg < path_.size(); ++leg, i += dimensions) {
        weights[i] = {loads[i], most = std::max(most, loads[i]), 0};
        if (path_[leg].node == kDepot) most = 0;
      }
      route.load[dimension] = 0;
      for (std::size_t leg = path_.size(); leg-- > 0;) {
        RouteOutline::Weight& weight = weights[leg * dimensions + dimension];
        weight.after = most = std::max(path_[leg].node == kDepot ? 0 : most, weight.load);
        route.load[dimension] = std::max(route.load[dimension], most);
      }
    }
  }

  void find_dues(Route& route) const {
    const std::vector<RouteOutline::Gap>& gaps = route.summary.gaps;
    const double pace = means_.vehicle(route.type).rates.pace;
    std::vector<NextDue>& dues = route.summary.dues;
    dues.assign(gaps.size(), {});
    for (std::size_t i = gaps.size() - 1; i-- > 0;) {
      dues[i] = dues[i + 1].before(gaps[i].end.duration + gaps[i + 1].leg.time * pace);
      if (path_[i].node != kDepot)
        dues[i] =
            dues[i].or_that_of(terms_of(path_[i].node), gaps[i].ready() + gaps[i].leg.time * pace);
    }
  }

  /// Returns the whole route.
  TimeSegment join_segments(Route& route) const {
    const MeanSequencePricer::Vehicle& vehicle = means_.vehicle(route.type);
    const double pace = vehicle.rates.pace;
    std::vector<RouteOutline::Gap>& gaps = route.summary.gaps;
    std::vector<RouteOutline::Trip>& trips = route.summary.trips;
    trips.front().until_loading = {0, 0, vehicle.departures.open, vehicle.departures.close};
    gaps.front().before = trips.front().until_loading.then(0, {0, 0, trips.front().release});
    gaps.front().spread_before = 0;
    gaps.back().after = gaps.back().end;
    gaps.back().spread_after = 0;
    for (std::size_t i = 0, j = gaps.size() - 2; i + 1 < gaps.size(); ++i, --j) {
      const double trip = gaps[i].leg.time * pace;
      gaps[i + 1].before = gaps[i].before.then(trip, gaps[i].end);
      gaps[j].after = gaps[j].end.then(gaps[j + 1].leg.time * pace, gaps[j + 1].after);
      if (gaps[i].to != RouteOutline::kCustomer)
        trips[gaps[i + 1].trip].until_loading = gaps[i].before.then(trip, {});
      if constexpr (kHasSpreads) {
        const bool waits = gaps[i].ready() + trip < gaps[i].end.earliest;
        gaps[i + 1].spread_before =
            (waits ? 0 : gaps[i].spread_before) + spread(route.legs[i].node);
        const bool binds = gaps[j].after.latest == gaps[j].end.latest;
        gaps[j].spread_after = binds ? 0 : gaps[j + 1].spread_after + spread(route.legs[j].node);
      }
    }
    return gaps.back().before.then(gaps.back().leg.time * pace, gaps.back().after);
  }

  const Network& network_;
  const Pricer& pricer_;
  const MeanSequencePricer& means_;
  const Subproblem& subproblem_;
  std::vector<PerLocalNode<Stems>> stems_;  // for each base

  // Memory that is used again for every price.
  mutable std::vector<LocalNode> nodes_;
  mutable Path path_;
  mutable PathLayout layout_;
  mutable Sequence sequence_;
  mutable HourFinder hour_finder_;
  mutable typename Pricer::Scratch scratch_;
};

}  // namespace routesim::routing
