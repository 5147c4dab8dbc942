// The second half of a step: putting customers back, each where it adds least, and matching the
// changed routes with vehicles.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "routing/search/annealing/inserter.hpp"

namespace routesim::routing {

/// `Inserter` is AdditiveInserter, SequencedInserter or RuledInserter.
template <class Inserter>
class Recreate {
 public:
  using Routes = typename Inserter::Routes;

  /// `most_hazard` is what optional customers may bring the plan to.
  Recreate(WorkingPlan<Routes>& plan, Random& random, Hazard most_hazard = kAnyHazard)
      : plan_(plan),
        most_hazard_(most_hazard),
        random_(random),
        network_(plan.network()),
        subproblem_(plan.subproblem()),
        inserter_(plan, random, rules_) {
    for (const LocalNode node : NodeRange<LocalNode>(0, subproblem_.size())) {
      const std::vector<Window>& windows =
          network_.problem().stops()[network_.stop(subproblem_.nodes[node])].windows;
      widths_.push_back(windows.empty() ? kUnlimited : windows.back().close - windows.front().open);
      prizes_.push_back(plan.left_out().prize(node));
      bulk_.push_back(network_.bulk(subproblem_.nodes[node]));
      remoteness_.push_back(subproblem_.times.between(kLocalDepot, node) +
                            subproblem_.times.between(node, kLocalDepot));
    }
  }

  /// Returns false, leaving the work undone, once the penalised cost has risen by over
  /// `give_up_at`.
  bool operator()(std::vector<LocalNode>& removed, const Penalties& penalties, double give_up_at) {
    if (!put_back(removed, penalties, give_up_at, false)) return false;
    match_vehicles();
    return true;
  }

  /// The first part of that. See InsertionRules for `is_lenient`.
  bool put_back(std::vector<LocalNode>& removed, const Penalties& penalties, double give_up_at,
                bool is_lenient) {
    rules_.penalties = penalties;
    rules_.is_lenient = is_lenient;
    if constexpr (Routes::kHasRules) prepare_for_rules(removed);
    put_in_order(removed);
    // Greedy insertion never pays for a new vehicle that only several customers would justify.
    bool opens_route = random_.chance(tuning::kNewRouteChance);
    try_every_route_ = random_.chance(tuning::kEveryRouteChance);
    rules_.tries_other_vehicles =
        network_.types().size() > 1 && random_.chance(tuning::kOtherVehiclesChance);
    double rise = plan_.rise(penalties);
    for (const LocalNode node : removed) rise += inserter_.floors(node).serving;
    for (const LocalNode node : removed) {
      const double serving = inserter_.floors(node).serving;
      const bool is_optional = Routes::kHasRules && plan_.left_out().prize(node) != kUnlimited;
      const Insertion best =
          is_optional
              ? insertion_if_it_pays(node, opens_route && may_open_routes_)
              : best_insertion(node, opens_route && may_open_routes_, give_up_at - rise + serving);
      opens_route = rules_.diversifies && random_.chance(tuning::kDiverseNewRouteChance);
      rise += best.rise - serving;
      if (rise > give_up_at || (best.type == kFictitious && !is_optional)) return false;
      if (best.type == kFictitious) {
        plan_.left_out().toggle(node);
      } else {
        plan_.insert(node, best);
      }
    }
    return true;
  }

  /// The second part, for the changed routes.
  void match_vehicles() {
    if (network_.types().size() == 1 || rules_.diversifies ||
        (Routes::kHasRules && !random_.chance(tuning::kRuledMatchingChance)))
      return;
    for (std::size_t i = 0, count = plan_.touched().size(); i < count; ++i)
      match_vehicle(plan_.touched()[i]);
  }

  /// For the rest of the step.
  void set_penalties(const Penalties& penalties) { rules_.penalties = penalties; }

  /// For a customer who is in a route, the best place in another one nearby, which keeps its
  /// vehicle. It has no vehicle if there is none under the ceiling.
  Insertion best_elsewhere(LocalNode node, double ceiling) {
    rules_.tries_other_vehicles = false;
    Insertion best = inserter_.take_up(node, ceiling);
    best.rise = ceiling;
    for (const int index : routes_near(node)) {
      if (index != plan_.route_of(node)) try_route(index, best);
    }
    inserter_.decide(best);
    return best;
  }

  /// A diversifying step overlooks many positions and routes, and so reaches plans that greed never
  /// builds.
  void diversify(bool diversifies) { rules_.diversifies = diversifies; }

  /// From now on a new route is opened only for a customer with nowhere else to go.
  void forbid_new_routes() { may_open_routes_ = false; }

 private:
  using Route = typename Routes::Route;

  /// The changed routes and those of the customer's nearest neighbours, each once. Which are
  /// repeats is as good as random, so the list is built without branching on it.
  std::span<const int> routes_near(LocalNode node) {
    listed_in_.resize(plan_.route_count() + 1);
    nearby_.resize(plan_.route_count() + 1);
    listed_in_[0] = ++listing_;  // stands for the customers that are in no route
    std::size_t count = 0;
    const auto list = [&](int index) {
      nearby_[count] = index;
      count += std::exchange(listed_in_[index + 1], listing_) != listing_ ? 1 : 0;
    };
    for (const int index : plan_.touched()) list(index);
    const std::vector<LocalNode>& neighbours = subproblem_.neighbours[node];
    for (const LocalNode near :
         std::span(neighbours)
             .first(std::min<std::size_t>(neighbours.size(), Inserter::kNeighbours))) {
      list(plan_.route_of(near));
    }
    return std::span(nearby_).first(count);
  }

  /// At random, bulkiest first, furthest first or nearest first, with odds of 4, 4, 2 and 1;
  /// or else the narrowest window first.
  void put_in_order(std::vector<LocalNode>& nodes) {
    const auto sort_by = [&](const PerLocalNode<double>& key, double sign) {
      std::ranges::sort(nodes, {},
                        [&](LocalNode node) { return std::pair(sign * key[node], node); });
    };
    const int choice = random_.below(11);
    if (network_.rules().has_optional_stops() && random_.chance(tuning::kRichestFirstChance)) {
      sort_by(prizes_, -1);
    } else if (network_.order_matters() && !rules_.diversifies &&
               random_.chance(tuning::kNarrowestFirstChance)) {
      sort_by(widths_, 1);
    } else if (choice < 4 || rules_.diversifies) {
      random_.shuffle(nodes);
    } else if (choice < 8) {
      sort_by(bulk_, -1);
    } else {
      sort_by(remoteness_, choice < 10 ? -1 : 1);
    }
  }

  /// A shipment goes in by its pickup. Some steps take in optional customers who would not pay by
  /// themselves, since several together may.
  void prepare_for_rules(std::vector<LocalNode>& removed) {
    std::erase_if(removed, [&](LocalNode node) {
      return network_.rules().of(subproblem_.nodes[node]).is_delivery;
    });
    const bool is_eager =
        network_.rules().has_optional_stops() && random_.chance(tuning::kEagerChance);
    eagerness_ = is_eager ? std::pow(tuning::kMostEagerness, random_.unit()) : 1;
  }

  /// Otherwise it has no vehicle, and its rise is the prize.
  Insertion insertion_if_it_pays(LocalNode node, bool in_new_route) {
    const double worth = eagerness_ * prizes_[node];
    const Insertion best = best_insertion(
        node, in_new_route, worth + (in_new_route ? 2 * inserter_.floors(node).alone : 0));
    if (best.type == kFictitious || (best.route != kNoRoute && best.rise > worth))
      return {.rise = prizes_[node]};
    const Hazard added = best.score.hazard -
                         (best.route == kNoRoute ? Hazard() : plan_.route(best.route).score.hazard);
    return plan_.hazard() + added > most_hazard_ ? Insertion{.rise = prizes_[node]} : best;
  }

  /// It has no vehicle if no place was found under the ceiling.
  Insertion best_insertion(LocalNode node, bool in_new_route, double ceiling) {
    Insertion best = inserter_.take_up(node, ceiling);
    if (in_new_route) {
      try_new_route(network_.types()[random_.below(network_.types().size())], best);
      if (best.type != kFictitious) return best;
    }
    if (!try_every_route_) {
      // The changed routes come first, and usually set a price that spares looking closely at
      // others.
      for (std::size_t tried = 0; const int index : routes_near(node)) {
        if (tried++ == plan_.touched().size()) inserter_.decide(best);
        try_route(index, best);
      }
      inserter_.decide(best);
    }
    if (best.type == kFictitious && (try_every_route_ || best.rise == kUnlimited)) {
      for (int index = 0; index < plan_.route_count(); ++index) try_route(index, best);
      inserter_.decide(best);
    }
    if (may_open_routes_ ? best.rise > inserter_.floors(node).alone : best.rise == kUnlimited) {
      for (const std::size_t type : network_.types()) try_new_route(type, best);
    }
    return best;
  }

  void try_new_route(std::size_t type, Insertion& best) {
    if (plan_.is_free(type)) inserter_.try_new_route(type, best);
  }

  void try_route(int index, Insertion& best) {
    if (!plan_.route(index).is_used() || (rules_.diversifies && best.type != kFictitious &&
                                          random_.chance(tuning::kDiverseSkipChance)))
      return;
    inserter_.try_route(index, best);
  }

  /// Moves a route to a free vehicle, or exchanges vehicles with another route, if either pays.
  void match_vehicle(int index) {
    const Route& route = plan_.route(index);
    if (!route.is_used()) return;
    const std::size_t own = route.type;
    double most_gained = 1e-9 * route.score.cost;
    std::size_t best_type = own;
    int best_partner = kNoRoute;
    const auto gain = [&](const Route& moved, std::size_t type) {
      return rules_.penalties.value(moved.score) -
             rules_.penalties.value(plan_.estimate(moved, type));
    };
    for (const std::size_t type : network_.types()) {
      const double gained = type == own ? 0 : gain(route, type);
      if (gained <= most_gained) continue;
      if (plan_.is_free(type)) {
        std::tie(most_gained, best_type, best_partner) = std::tuple(gained, type, kNoRoute);
        continue;
      }
      for (int other = 0; other < plan_.route_count(); ++other) {
        if (plan_.route(other).type != type) continue;
        const double both = gained + gain(plan_.route(other), own);
        if (both > most_gained)
          std::tie(most_gained, best_type, best_partner) = std::tuple(both, type, other);
      }
    }
    if (best_partner != kNoRoute) plan_.set_type(best_partner, own);
    if (best_type != own) plan_.set_type(index, best_type);
  }

  WorkingPlan<Routes>& plan_;
  Hazard most_hazard_;
  Random& random_;
  const Network& network_;
  Subproblem& subproblem_;
  PerLocalNode<double> widths_;  // of the windows
  PerLocalNode<double> prizes_;
  PerLocalNode<double> bulk_;
  PerLocalNode<double> remoteness_;

  InsertionRules rules_;
  Inserter inserter_;
  double eagerness_ = 1;
  bool may_open_routes_ = true;
  bool try_every_route_ = false;
  std::vector<int> nearby_;
  std::vector<std::uint64_t> listed_in_;  // for each route, the last listing that had it
  std::uint64_t listing_ = 0;
};

}  // namespace routesim::routing
