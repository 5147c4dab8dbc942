// Finds the best place for a customer, or the best two for a shipment, under rules.
//
// Every place is scored in constant time by the route's outline. Where that is not the whole truth,
// the few best go on a shortlist and are then priced in full.
#pragma once

#include <algorithm>
#include <cassert>
#include <vector>

#include "routing/search/annealing/added_overload.hpp"
#include "routing/search/annealing/detours.hpp"
#include "routing/search/annealing/inserter.hpp"
#include "routing/search/annealing/place_tolls.hpp"
#include "routing/search/annealing/ruled_routes.hpp"

namespace routesim::routing {

template <SequencePricer Pricer>
class RuledInserter {
 public:
  using Routes = RuledRoutes<Pricer>;
  static constexpr std::size_t kNeighbours = tuning::kNearNeighboursInSequence;

  RuledInserter(WorkingPlan<Routes>& plan, Random& random, const InsertionRules& step)
      : plan_(plan),
        model_(plan.model()),
        network_(plan.network()),
        rules_(network_.rules()),
        subproblem_(plan.subproblem()),
        random_(random),
        step_(step),
        style_(tuning::style_for(network_)),
        floors_(subproblem_.size()) {
    for (std::size_t type = 0; type < network_.problem().fleet().size(); ++type)
      roads_.emplace_back(network_.problem(), type);
    for (const LocalNode node : subproblem_.customers()) {
      for (const std::size_t type : network_.types()) {
        const Tariff& tariff = model_.means().vehicle(type).rates.tariff;
        floors_[node].serving =
            std::min({floors_[node].serving, plan.left_out().prize(node),
                      style_.serving_floor * tariff.of_time(visit(node, type).duration)});
        if (rules_.wishes().band) floors_[node].serving = 0;
        floors_[node].alone = std::min(floors_[node].alone, cost_alone(node, type));
      }
    }
  }

  [[nodiscard]] const Floors& floors(LocalNode node) const { return floors_[node]; }

  /// Returns the insertion to beat: none that rises by more than `ceiling` is of any use.
  Insertion take_up(LocalNode node, double ceiling) {
    first_.node = node;
    second_.node = subproblem_.partners[node];
    return {.rise = ceiling};
  }

  void try_new_route(std::size_t type, Insertion& best) {
    if (!rules_.bars(type, global(first_)) && cost_alone(first_.node, type) < best.rise)
      price({.type = type}, best);
  }

  void try_route(int index, Insertion& best) {
    const Route& route = plan_.route(index);
    const double breach = added_breach(route, route.type);
    const bool is_barred =
        breach > 0 && (step_.is_lenient || step_.penalties.overload * breach >= limit(best));
    if (is_barred && !step_.tries_other_vehicles) return;
    const double least =
        breach +
        (route.summary.trips.size() == 1 ? added_overload(route, 0, route.customers()) : 0);
    if (!is_barred && (least == 0 || step_.penalties.overload * least < limit(best)))
      scan({index, route, route.type, breach}, best);
    if (static_cast<double>(route.summary.trips.size()) < rules_.of_type(route.type).max_trips &&
        breach == 0)
      try_new_trips(index, best);
    if (least == 0 || !step_.tries_other_vehicles) return;
    if (const std::size_t type = roomier_type(route); type != kFictitious)
      scan({index, route, type, 0}, best);
  }

  /// Prices the shortlist, for as long as that may beat `best`.
  void decide(Insertion& best) {
    for (const Insertion& listed : shortlist_) {
      if (listed.rise < best.rise) price(listed, best);
    }
    shortlist_.clear();
  }

 private:
  using Route = typename Routes::Route;
  using Gap = RouteOutline::Gap;
  using End = Newcomer;

  struct Host {
    int index;
    const Route& route;
    std::size_t type;  // if it is not the route's own, there is room in it
    double breach;
  };

  /// The last visit that a move adds, and all that goes before it.
  struct Move {
    int position;
    int last_position;
    const End& last;
    const Cut& cut;
    Travel arriving;
    Travel detour;
    const Cut* true_bounds = nullptr;  // under traffic, with the warp that they give
    double true_warp = 0;
  };

  [[nodiscard]] bool is_shipment() const { return second_.node != kLocalDepot; }
  [[nodiscard]] Node global(const End& end) const { return subproblem_.nodes[end.node]; }
  [[nodiscard]] double limit(const Insertion& best) const {
    return shortlist_.size() < style_.shortlist ? best.rise
                                                : std::min(best.rise, shortlist_.back().rise);
  }
  [[nodiscard]] TimeSegment visit(LocalNode node, std::size_t type) const {
    return model_.means().visit(network_.stop(subproblem_.nodes[node]), type);
  }
  [[nodiscard]] double cost_alone(LocalNode node, std::size_t type) const {
    const VehicleRates& rates = model_.means().vehicle(type).rates;
    const auto [out, back] = model_.stems(network_.base_of(type), node);
    return rates
        .price(out + back, (out + back).time * rates.pace + visit(node, type).duration, kUnlimited)
        .cost;
  }

  /// Of the rules on skills and on the number of stops.
  [[nodiscard]] double added_breach(const Route& route, std::size_t type) const {
    const double added = is_shipment() ? 2 : 1;
    const auto stops = static_cast<double>(route.legs.size() - route.summary.trips.size());
    return kBreach * ((rules_.bars(type, global(first_)) ? added : 0) +
                      std::clamp(stops + added - rules_.of_type(type).max_stops, 0.0, added));
  }

  [[nodiscard]] double added_overload(const Route& route, int until, int from) const {
    return overload_by_visit(network_, route.summary, route.type, subproblem_.demands[first_.node],
                             until, rules_.of(global(first_)).pickup, from);
  }

  [[nodiscard]] double breach_by_backhauls(const Route& route, int position) const {
    const Node from = subproblem_.nodes[route.before(position)];
    const Node to = subproblem_.nodes[route.legs[position].node];
    const auto count = [&](Node a, Node b) { return rules_.bars_leg(a, b) ? kBreach : 0; };
    return count(from, global(first_)) + count(global(first_), to) - count(from, to);
  }

  /// A free one, drawn at random, that could take the route and the customer.
  std::size_t roomier_type(const Route& route) {
    const std::vector<std::size_t>& types = network_.types();
    for (std::size_t i = 0, start = random_.below(types.size()); i < types.size(); ++i) {
      const std::size_t type = types[(start + i) % types.size()];
      if (type != route.type && plan_.is_free(type) && added_breach(route, type) == 0 &&
          network_.overload(type, route.load, subproblem_.demands[first_.node]) == 0)
        return type;
    }
    return kFictitious;
  }

  void measure_all(End& end, const Route& route) {
    end.visit = visit(end.node, route.type);
    measure_at_the_hours(end, route, model_, subproblem_.roads[network_.profile_of(route.type)]);
  }

  [[nodiscard]] DetourCost detour_cost(const Route& route) const {
    const VehicleRates& rates = model_.means().vehicle(route.type).rates;
    return {rates.tariff, rates.pace, std::max(0.0, route.summary.duration - route.summary.busy),
            rules_.has_tolls()
                ? tolls_.least() - rules_.cost_of_idling(route.type, route.summary.busy)
                : 0};
  }

  /// At least, for a route that comes to have this much. What rounding could cause is let through.
  [[nodiscard]] double rise_by_warp(const Route& route, double warp) const {
    return step_.penalties.excess * std::max(0.0, warp - route.summary.warp - 1e-6);
  }

  /// The cut at a leg, once its trip has waited for the new goods too.
  [[nodiscard]] Cut released(const Route& route, int position) const {
    if (!rules_.has_releases()) return route.summary.gaps[position];
    return cut_after_release(
        route.summary, position,
        std::max(rules_.of(global(first_)).release, rules_.of(global(second_)).release),
        model_.means().vehicle(route.type).rates.pace);
  }

  [[nodiscard]] double overload_at(const Host& host, int position) const {
    return host.breach + tolls_.breach_at(position) +
           (rules_.has_backhauls() ? breach_by_backhauls(host.route, position) : 0) +
           (host.type == host.route.type ? added_overload(host.route, position, position) : 0);
  }

  void scan(const Host& host, Insertion& best) {
    const Route& route = host.route;
    if (rules_.has_tolls()) tolls_ = {rules_, subproblem_, route.legs, host.type, global(first_)};
    if (route.summary.keeps_windows && !is_shipment() && !rules_.has_releases())
      return scan_by_the_hour(host, best);
    measure_all(first_, route);
    if (is_shipment()) return scan_pairs(host, best);
    const int overlooked = step_.blink(random_);
    // A delivery at its start mends a trip of backhauls alone.
    const double floor =
        step_.penalties.overload *
        (host.breach - (rules_.has_backhauls() ? std::min(kBreach, route.score.overload) : 0));
    const double pace = model_.means().vehicle(route.type).rates.pace;
    const DetourCost least_cost = detour_cost(route);
    double most = limit(best);
    for (int position = 0; position <= route.customers(); ++position) {
      const Gap& gap = route.summary.gaps[position];
      const auto& [out, back] = first_.trips[position];
      const Travel detour = detour_of(first_, gap, position);
      double cost = least_cost(detour);
      if (floor + cost >= most || position == overlooked) continue;
      if (step_.is_lenient && rules_.has_backhauls() && breach_by_backhauls(route, position) > 0)
        continue;
      cost += rise_by_warp(route, warp_with(gap, first_.visit, out.time * pace, back.time * pace));
      if (floor + cost >= most) continue;
      const double overload = overload_at(host, position);
      if (cost + step_.penalties.overload * overload >= most) continue;
      consider(host, {position, position, first_, released(route, position), out, detour}, overload,
               best);
      most = limit(best);
    }
  }

  /// Most positions fail even at the best hour's pace, which spares driving their legs.
  void scan_by_the_hour(const Host& host, Insertion& best) {
    const Route& route = host.route;
    const std::vector<HourOfLeg>& hours = route.summary.hours;
    const TimeSegment& visit = first_.visit = this->visit(first_.node, route.type);
    double most = limit(best);
    const double most_warp = Routes::kHasSpreads ? 0 : most / step_.penalties.excess;
    int first = 0;
    int last = route.customers();
    while (first <= last && hours[first].latest + most_warp < visit.earliest + visit.duration)
      ++first;
    while (first <= last && hours[last].ready > visit.latest + most_warp) --last;
    if (first > last) return;
    measure(first_, route, model_, subproblem_.roads[network_.profile_of(route.type)], first,
            last + 1);

    const Roads& roads = roads_[route.type];
    const Place place = model_.means().place(network_.stop(global(first_)));
    const double pace = model_.means().vehicle(route.type).rates.pace;
    const double quickest = pace * network_.quickest_hour();
    const DetourCost least_cost = detour_cost(route);
    const int overlooked = step_.blink(random_);
    for (int position = first; position <= last; ++position) {
      const Gap& gap = route.summary.gaps[position];
      const HourOfLeg& hour = hours[position];
      auto& [out, back] = first_.trips[position];
      const double cost =
          least_cost({(out.time + back.time) * hour.factor * tuning::kHourlyDiscount - gap.leg.time,
                      out.distance + back.distance - gap.leg.distance});
      if (cost >= most || position == overlooked) continue;
      const Cut bounds = with_true_bounds(gap, hour);
      if (cost + rise_by_warp(
                     route, warp_with(bounds, visit, out.time * quickest, back.time * quickest)) >=
          most)
        continue;

      const Leg there{out.time * pace, hour.from, place};
      const Leg onward{back.time * pace, place, hour.to};
      const HourlyDetour at_once = drive_by_way_of(roads, there, visit, onward, hour.ready);
      const double warp = warp_with(bounds, visit, at_once.arriving, at_once.leaving);
      const double overload = overload_at(host, position);
      if (cost + rise_by_warp(route, warp) + step_.penalties.overload * overload >= most) continue;

      const double leaves = std::min(hour.leaves, visit.latest - at_once.arriving);
      const HourlyDetour usual =
          leaves <= hour.ready ? at_once : drive_by_way_of(roads, there, visit, onward, leaves);
      out.time = usual.arriving / pace;
      back.time = usual.leaving / pace;
      consider(
          host,
          {position, position, first_, gap, out, detour_of(first_, gap, position), &bounds, warp},
          overload, best);
      most = limit(best);
    }
  }

  void scan_pairs(const Host& host, Insertion& best) {
    const Route& route = host.route;
    const std::vector<Gap>& gaps = route.summary.gaps;
    measure_all(second_, route);
    const double pace = model_.means().vehicle(route.type).rates.pace;
    const Travel direct =
        subproblem_.roads[network_.profile_of(route.type)].between(first_.node, second_.node);
    const double floor = step_.penalties.overload * host.breach;
    const DetourCost least_cost = detour_cost(route);
    const int overlooked = step_.blink(random_);
    for (int i = 0; i <= route.customers(); ++i) {
      const Travel fetching = detour_of(first_, gaps[i], i);
      const double cost = floor + least_cost(fetching);
      if (cost >= limit(best) || i == overlooked || tolls_.breach_at(i) > 0) continue;
      Cut cut = released(route, i);
      cut.before = cut.before.then(first_.trips[i].out.time * pace, first_.visit);
      cut.spread_before += model_.spread(first_.node);
      for (int j = i;; ++j) {
        if (cost + rise_by_warp(route, cut.before.warp +
                                           std::max(0.0, cut.ready() - second_.visit.latest)) >=
            limit(best))
          break;
        const Travel onward = j == i ? first_.trips[i].back : gaps[j].leg;
        const Travel arriving = j == i ? direct : second_.trips[j].out;
        const Travel detour = fetching + arriving + second_.trips[j].back - onward;
        cut.after = gaps[j].after;
        const double warp =
            warp_with(cut, second_.visit, arriving.time * pace, second_.trips[j].back.time * pace);
        if (floor + least_cost(detour) + rise_by_warp(route, warp) < limit(best)) {
          cut.spread_after = gaps[j].spread_after;
          consider(
              host, {i, j, second_, cut, arriving, detour},
              host.breach + (host.type == route.type
                                 ? overload_by_shipment(network_, route.summary, route.type,
                                                        rules_.of(global(first_)).shipped, i, j)
                                 : 0),
              best);
        }
        if (gaps[j].to != RouteOutline::kCustomer) break;
        cut.before = cut.before.then(onward.time * pace, gaps[j].end);
        cut.spread_before = gaps[j + 1].spread_before + model_.spread(first_.node);
      }
    }
  }

  /// Before each trip, and after the last.
  void try_new_trips(int index, Insertion& best) {
    const Route& route = plan_.route(index);
    const auto [out, back] = model_.stems(network_.base_of(route.type), first_.node);
    const std::vector<std::size_t>& depots = network_.reload_bases(route.type);
    const double cost =
        depots.size() == 1 && depots.front() == network_.base_of(route.type) && !rules_.has_tolls()
            ? detour_cost(route)(out + back)
            : 0;
    const auto offer = [&](int position, Insertion::Reload reload) {
      if (cost < best.rise)
        price({.route = index,
               .position = position,
               .type = route.type,
               .delivery = position,
               .reload = reload},
              best);
    };
    for (const RouteOutline::Trip& trip : route.summary.trips)
      offer(trip.first_leg, Insertion::Reload::kAfter);
    offer(route.customers(), Insertion::Reload::kBefore);
  }

  /// An outline leaves out a shipment's backhaul rules and its ends' own loads.
  [[nodiscard]] bool is_outlined_exactly(const Host& host) const {
    const auto is_plain = [&, nothing = Load()](const End& end) {
      return subproblem_.demands[end.node] == nothing && rules_.of(global(end)).pickup == nothing;
    };
    return host.type == host.route.type && model_.is_outlined_exactly(host.type) &&
           (!is_shipment() || (!rules_.has_backhauls() && is_plain(first_) && is_plain(second_)));
  }

  void consider(const Host& host, const Move& move, double added_overload, Insertion& best) {
    const Route& route = host.route;
    const RouteOutline& outline = route.summary;
    const MeanSequencePricer::Vehicle& vehicle = model_.means().vehicle(route.type);
    const double pace = vehicle.rates.pace;
    const double leaving = move.last.trips[move.last_position].back.time * pace;
    TimeSegment whole = move.cut.before.then(move.arriving.time * pace, move.last.visit)
                            .then(leaving, move.cut.after);
    if (move.true_bounds != nullptr) whole.warp = move.true_warp;
    const double busy = outline.busy + move.detour.time * pace + first_.visit.duration +
                        (is_shipment() ? second_.visit.duration : 0);
    const Score score = model_.outline_score(route.type, route.travel + move.detour, whole, busy,
                                             outline.score.overload + added_overload);
    double rise = step_.penalties.value(score) - step_.penalties.value(outline.score) +
                  tolls_.cost_at(move.position);
    if (!outline.dues.empty()) {
      const double arrival = move.cut.ready() + move.arriving.time * pace;
      const double onward =
          std::max(arrival, move.last.visit.earliest) + move.last.visit.duration + leaving;
      const LateTerms terms = model_.terms_of(global(move.last));
      rise += terms.cost_of(excess_over(arrival, terms.due())) +
              outline.dues[move.last_position].cost_of(onward);
    }
    if (rise >= limit(best)) return;
    if constexpr (Routes::kHasSpreads) {
      const double breaks = rules_.of_type(route.type).break_time;
      rise +=
          rise_by_slack(model_.pricer(), step_.penalties,
                        move.true_bounds != nullptr ? *move.true_bounds : move.cut,
                        {move.last.visit, model_.spread(move.last.node), move.arriving.time * pace,
                         leaving, outline.gaps[move.last_position].leg.time * pace,
                         vehicle.max_duration - std::max(outline.duration, outline.busy + breaks),
                         vehicle.max_duration - std::max(whole.duration, busy + breaks),
                         outline.gaps.back().spread_before, vehicle.shift.close});
      if (rise >= limit(best)) return;
    }
    const Insertion insertion{rise,        host.index, move.position,     host.type,
                              move.detour, score,      move.last_position};
    if (is_outlined_exactly(host)) {
      assert(agree(score,
                   model_.estimate(model_.nodes_with(&route, first_.node, insertion), host.type)));
      best = insertion;
      return;
    }
    if (shortlist_.size() == style_.shortlist) shortlist_.pop_back();
    shortlist_.insert(std::ranges::upper_bound(shortlist_, rise, {}, &Insertion::rise), insertion);
  }

  void price(Insertion insertion, Insertion& best) const {
    const Route* route = insertion.route == kNoRoute ? nullptr : &plan_.route(insertion.route);
    insertion.score =
        model_.estimate(model_.nodes_with(route, first_.node, insertion), insertion.type,
                        route == nullptr ? std::nullopt : route->summary.departure);
    insertion.departure = model_.last_departure();
    insertion.rise = step_.penalties.value(insertion.score) -
                     (route == nullptr ? 0 : step_.penalties.value(route->score));
    if (insertion.rise < best.rise) best = insertion;
  }

  const WorkingPlan<Routes>& plan_;
  const Routes& model_;
  const Network& network_;
  const Rulebook& rules_;
  Subproblem& subproblem_;
  Random& random_;
  const InsertionRules& step_;
  const tuning::Style& style_;
  PerLocalNode<Floors> floors_;
  std::vector<Roads> roads_;  // for each type
  End first_;
  End second_;
  PlaceTolls tolls_;                  // in the route in hand
  std::vector<Insertion> shortlist_;  // by the outline's rise
};

}  // namespace routesim::routing
