// A lenient second half of a step, for routes that are all nearly full.
//
// There, greedy insertion sends the last customers wherever room is left, however far. So a lenient
// step puts them back under far lower penalties, and then relieves the routes that it has strained:
// each gives up the customer who is cheapest to move, who need not be one that the ruin took out.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "routing/search/annealing/recreate.hpp"

namespace routesim::routing {

template <class Inserter>
class Relief {
 public:
  using Routes = typename Inserter::Routes;

  Relief(WorkingPlan<Routes>& plan, Recreate<Inserter>& recreate, Random& random)
      : plan_(plan),
        recreate_(recreate),
        random_(random),
        leniency_(tuning::leniency_for(plan.network())) {}

  /// The share of steps that should be lenient.
  [[nodiscard]] double share() const { return leniency_.share; }

  /// In place of Recreate, and with its arguments.
  bool operator()(std::vector<LocalNode>& removed, const Penalties& penalties, double give_up_at) {
    const Penalties lenient = softened(penalties);
    // A rule that was broken before the step is worth its full penalty to mend.
    const Penalties mending{penalties.overload, penalties.excess, lenient.hazard};
    const double limit = give_up_at + std::max(0.0, plan_.rise(lenient) - plan_.rise(mending));
    if (!recreate_.put_back(removed, lenient, limit, true)) return false;

    recreate_.set_penalties(penalties);
    const Penalties relievable = kRelievesTime ? penalties : Penalties{penalties.overload};
    moved_.clear();
    while (moved_.size() < tuning::kMostRelievingMoves && plan_.rise(lenient) <= limit) {
      const int index = std::ranges::max(plan_.touched(), {}, [&](int touched) {
        return relievable.strain(plan_.route(touched).score);
      });
      const bool is_needed = plan_.route(index).score.overload > 0 ||
                             (kRelievesTime && plan_.rise(penalties) > give_up_at);
      if (!is_needed || !move_one_from(index, penalties)) break;
    }
    recreate_.match_vehicles();
    return true;
  }

 private:
  /// Where order matters, what a move saves in lateness is too dear to work out for every stop.
  static constexpr bool kRelievesTime = Routes::kIsAdditive;

  Penalties softened(Penalties penalties) {
    const double factor =
        leniency_.least * std::pow(leniency_.most / leniency_.least, random_.unit());
    penalties.overload *= factor;
    if constexpr (kRelievesTime) {
      penalties.excess *= factor;
      penalties.hazard *= tuning::kLenientHazard;
    }
    return penalties;
  }

  /// Makes the move to another route that gains most, if any gains. Nobody is moved twice.
  bool move_one_from(int index, const Penalties& penalties) {
    const typename Routes::Route& route = plan_.route(index);
    if (route.customers() < 2) return false;
    plan_.model().find_savings(route, penalties, savings_);
    double most_gained = 0;
    int chosen = 0;
    Insertion place;
    for (int position = 0; position < route.customers(); ++position) {
      const LocalNode node = route.legs[position].node;
      if (savings_[position] <= most_gained || std::ranges::count(moved_, node) > 0) continue;
      const Insertion best = recreate_.best_elsewhere(node, savings_[position] - most_gained);
      if (best.type == kFictitious) continue;
      most_gained = savings_[position] - best.rise;
      chosen = position;
      place = best;
    }
    if (place.type == kFictitious) return false;
    plan_.remove(index, chosen, 1, moved_);
    plan_.settle(index);
    plan_.insert(moved_.back(), place);
    return true;
  }

  WorkingPlan<Routes>& plan_;
  Recreate<Inserter>& recreate_;
  Random& random_;
  tuning::Leniency leniency_;
  std::vector<LocalNode> moved_;
  std::vector<double> savings_;  // by position, of the route in hand
};

}  // namespace routesim::routing
