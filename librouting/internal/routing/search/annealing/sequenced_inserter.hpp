// Finds a customer's best place where order matters, so that every position has to be looked at.
//
// Each gets a quick bound on its rise, from its detour and its warp. The lowest is then taken up
// again and again: first for a closer bound, from its whole price with mean times and the slack
// that it uses up, and if it is still the lowest, for its price. That ends when no bound is below
// the best price.
#pragma once

#include <algorithm>
#include <vector>

#include "routing/search/annealing/inserter.hpp"
#include "routing/search/annealing/sequenced_routes.hpp"

namespace routesim::routing {

template <SequencePricer Pricer>
class SequencedInserter {
 public:
  using Routes = SequencedRoutes<Pricer>;
  static constexpr std::size_t kNeighbours = tuning::kNearNeighboursInSequence;

  SequencedInserter(WorkingPlan<Routes>& plan, Random& random, const InsertionRules& rules)
      : site_(plan, random, rules), model_(plan.model()), floors_(site_.subproblem.size()) {
    for (const LocalNode node : site_.subproblem.customers()) floors_[node] = floors_of(node);
  }

  [[nodiscard]] const Floors& floors(LocalNode node) const { return floors_[node]; }

  /// Returns the insertion to beat: none that rises by more than `ceiling` is of any use.
  Insertion take_up(LocalNode node, double ceiling) {
    site_.take_up(node);
    return {.rise = ceiling};
  }

  void try_new_route(std::size_t type, Insertion& best) {
    const auto [out, back] = model_.stems(type, site_.node);
    if (cost_alone(site_.node, type) < best.rise)
      site_.offer(
          {.type = type, .detour = out + back, .score = model_.estimate_alone(site_.node, type)},
          best);
  }

  /// Lists the route's positions that might beat `best`. Few do, and which is as good as random, so
  /// the loop writes each and counts only those.
  void try_route(int index, const Insertion& best) {
    const Route& route = site_.plan.route(index);
    const double floor = rise_by_overload(route);
    if (floor > 0 && floor >= best.rise) return;

    const VehicleRates& rates = model_.means().vehicle(route.type).rates;
    const TimeSegment visit = model_.outline(site_.node).segment(rates.service_factor);
    const Stems& stems = model_.stems(route.type, site_.node);
    const double pace = rates.pace;
    const double per_time = rates.tariff.of_time(1);
    const double per_leg = rates.tariff.of_detour(1, 0) - per_time * pace;
    const double per_distance = rates.tariff.of_detour(0, 1);
    const double beyond_waiting = visit.duration - route.summary.waiting;
    const double per_warp = site_.rules.penalties.excess;
    const double base = floor - per_warp * route.summary.whole.warp;
    const double limit = best.rise;
    // A route that is late with mean times is late on about half of all days, or more.
    const double for_any_warp =
        Routes::kHasSpreads && route.summary.whole.warp == 0 ? site_.rules.penalties.hazard / 2 : 0;
    const int overlooked = site_.blink();
    const int end = route.customers();
    double arriving = stems.out.time;
    const auto consider = [&](int position, double leaving) {
      const double detour = arriving + leaving - route.legs[position].time;
      const double cost =
          base + per_leg * detour +
          per_distance * (site_.subproblem.distances ? extra_distance(route, position) : detour) +
          per_time * std::max(detour * pace + beyond_waiting, 0.0);
      if (cost >= limit) return;
      const double warp =
          warp_with(route.summary.cuts[position], visit, arriving * pace, leaving * pace);
      const double bound = cost + per_warp * warp + std::min(for_any_warp, kMaxValue * warp);
      candidates_[listed_] = {static_cast<float>(bound), index, position, false};
      listed_ += static_cast<int>(bound < limit) & static_cast<int>(position != overlooked);
    };
    if (candidates_.size() <= listed_ + end) candidates_.resize(2 * (listed_ + end + 1));
    const Lengths::Around times = site_.times;
    for (int position = 0; position < end; ++position) {
      consider(position, times.to(route.legs[position].node));
      arriving = times.from(route.legs[position].node);
    }
    consider(end, stems.back.time);
  }

  /// Finds the best of the positions listed.
  void decide(Insertion& best) {
    for (std::size_t priced = 0; listed_ > 0 && priced < tuning::kMostPriced;) {
      Candidate& lowest = lowest_listed();
      if (lowest.bound >= best.rise) break;
      const Move move = move_for(lowest);
      if (lowest.is_close) {
        price(move, best);
        ++priced;
      } else if (const double bound = look_closer(move, best); bound < best.rise) {
        lowest.bound = static_cast<float>(bound);
        lowest.is_close = true;
        continue;
      }
      lowest = candidates_[--listed_];
    }
    listed_ = 0;
  }

 private:
  using Route = typename Routes::Route;

  struct Candidate {
    float bound;
    int route;
    int position;
    bool is_close;
  };

  struct Move {
    Insertion insertion;  // with the route's own vehicle
    double arriving;
    double leaving;
  };

  [[nodiscard]] double cost_alone(LocalNode node, std::size_t type) const {
    const VehicleRates& rates = model_.means().vehicle(type).rates;
    const Travel travel = model_.stems(type, node).out + model_.stems(type, node).back;
    const double work = model_.outline(node).segment(rates.service_factor).duration;
    return rates.price(travel, travel.time * rates.pace + work, kUnlimited).cost;
  }

  /// With windows a customer may be served in time that was paid for anyway, by waiting.
  [[nodiscard]] Floors floors_of(LocalNode node) const {
    Floors floors;
    for (const std::size_t type : site_.network.types()) {
      const VehicleRates& rates = model_.means().vehicle(type).rates;
      const double work = model_.outline(node).segment(rates.service_factor).duration;
      floors.serving = std::min(floors.serving, rates.tariff.of_time(work));
      floors.alone = std::min(floors.alone, cost_alone(node, type));
    }
    floors.serving *= tuning::kInSequence.serving_floor;
    return floors;
  }

  /// None if the route could change to a vehicle with room.
  [[nodiscard]] double rise_by_overload(const Route& route) const {
    const double overload = site_.overload(route, route.type);
    if (overload == 0 || site_.may_outgrow(route)) return 0;
    return site_.rules.penalties.overload * (overload - route.score.overload);
  }

  Candidate& lowest_listed() {
    std::size_t lowest = 0;
    float least = candidates_[0].bound;
    for (std::size_t i = 1; i < listed_; ++i) {
      lowest = candidates_[i].bound < least ? i : lowest;
      least = std::min(least, candidates_[i].bound);
    }
    return candidates_[lowest];
  }

  [[nodiscard]] Move move_for(const Candidate& candidate) const {
    const Route& route = site_.plan.route(candidate.route);
    const Stems& stems = model_.stems(route.type, site_.node);
    const int position = candidate.position;
    const auto [next, leg] = route.legs[position];
    const double arriving =
        position == 0 ? stems.out.time : site_.times.from(route.before(position));
    const double leaving = next == kLocalDepot ? stems.back.time : site_.times.to(next);
    const double time = arriving + leaving - leg;
    const Travel detour{time, site_.subproblem.distances ? extra_distance(route, position) : time};
    return {{.route = candidate.route, .position = position, .type = route.type, .detour = detour},
            arriving,
            leaving};
  }

  [[nodiscard]] double extra_distance(const Route& route, int position) const {
    const Stems& stems = model_.stems(route.type, site_.node);
    const LocalNode next = route.legs[position].node;
    return (position == 0 ? stems.out.distance : site_.distances.from(route.before(position))) +
           (next == kLocalDepot ? stems.back.distance : site_.distances.to(next)) -
           model_.leg(route, position).distance;
  }

  /// The closer bound. Where that is the price itself, the move is offered at once, and nothing is
  /// left to bound.
  double look_closer(const Move& move, Insertion& best) const {
    const Route& route = site_.plan.route(move.insertion.route);
    const VehicleRates& rates = model_.means().vehicle(route.type).rates;
    const Cut& cut = route.summary.cuts[move.insertion.position];
    const TimeSegment visit = model_.outline(site_.node).segment(rates.service_factor);
    const TimeSegment whole = cut.before.then(move.arriving * rates.pace, visit)
                                  .then(move.leaving * rates.pace, cut.after);
    const Travel travel = route.travel + move.insertion.detour;
    const Price price = model_.means().price(route.type, travel, whole);
    const double overload = site_.overload(route, route.type);
    const bool outgrows = overload > 0 && site_.may_outgrow(route);
    if (model_.pricer().is_priced_by_segments() && !outgrows) {
      Insertion insertion = move.insertion;
      insertion.score = site_.network.score(price, travel, overload);
      site_.offer(insertion, best);
      return kUnlimited;
    }
    const double excess = outgrows ? whole.warp - route.summary.whole.warp
                                   : price.excess - route.summary.price.excess;
    double bound = rise_by_overload(route) + price.cost - route.summary.price.cost +
                   site_.rules.penalties.excess * excess;
    if constexpr (Routes::kHasSpreads) {
      if (bound < best.rise) bound += rise_by_squeeze(route, move, outgrows ? 0 : whole.duration);
    }
    return bound;
  }

  void price(const Move& move, Insertion& best) const {
    const Route& route = site_.plan.route(move.insertion.route);
    const auto try_type = [&](std::size_t type) {
      Insertion insertion = move.insertion;
      insertion.type = type;
      insertion.score = model_.estimate(route, site_.node, insertion, move.arriving, move.leaving);
      site_.offer(insertion, best);
    };
    try_type(route.type);
    if (!site_.rules.tries_other_vehicles || site_.overload(route, route.type) == 0) return;
    for (const std::size_t type : site_.network.types()) {
      if (site_.plan.is_free(type) && site_.overload(route, type) == 0) try_type(type);
    }
  }

  [[nodiscard]] double rise_by_squeeze(const Route& route, const Move& move,
                                       double duration) const {
    const MeanSequencePricer::Vehicle& vehicle = model_.means().vehicle(route.type);
    const double pace = vehicle.rates.pace;
    const int position = move.insertion.position;
    return rise_by_slack(
        model_.pricer(), site_.rules.penalties, route.summary.cuts[position],
        {model_.outline(site_.node).segment(vehicle.rates.service_factor),
         model_.spread(site_.node), move.arriving * pace, move.leaving * pace,
         route.legs[position].time * pace, vehicle.max_duration - route.summary.whole.duration,
         vehicle.max_duration - duration, route.summary.cuts.back().spread_before,
         vehicle.shift.close});
  }

  InsertionSite<Routes> site_;
  const Routes& model_;
  PerLocalNode<Floors> floors_;
  std::vector<Candidate> candidates_;
  std::size_t listed_ = 0;
};

}  // namespace routesim::routing
