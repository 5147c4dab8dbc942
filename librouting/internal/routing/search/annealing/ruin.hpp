// The first half of a step: taking neighbouring customers out of their routes, as in Christiaens
// and Vanden Berghe's string removal (2020), after sometimes reshaping the routes or their
// vehicles.
#pragma once

#include <algorithm>
#include <vector>

#include "routing/search/annealing/tuning.hpp"
#include "routing/search/annealing/working_plan.hpp"
#include "routing/search/core/random.hpp"

namespace routesim::routing {

template <class Routes>
class Ruin {
 public:
  Ruin(WorkingPlan<Routes>& plan, Random& random)
      : plan_(plan),
        random_(random),
        style_(tuning::style_for(plan.network())),
        longest_string_(std::clamp(
            (plan.subproblem().size() - 1.0 - plan.left_out().size()) / plan.route_count(), 1.0,
            style_.longest_string)) {}

  /// Leaves the customers taken out in `removed`. A diversifying ruin often takes whole routes.
  void operator()(std::vector<LocalNode>& removed, bool diversifies) {
    removed.clear();
    ruined_.clear();
    const LocalNode seed = likely_served();
    const bool is_served = plan_.route_of(seed) != kNoRoute;
    if (random_.chance(style_.link_chance) && is_served) link_to_a_neighbour(seed);

    const double most_strings = 4 * style_.mean_removed / (1 + longest_string_) - 1;
    const auto strings = static_cast<std::size_t>(1 + random_.unit() * most_strings);
    const bool whole_route =
        random_.chance(diversifies ? tuning::kDiverseWholeRouteChance : tuning::kWholeRouteChance);
    if (is_served) remove_string(seed, whole_route, removed);
    for (const LocalNode node : plan_.subproblem().neighbours[seed]) {
      if (ruined_.size() >= strings) break;
      const int index = plan_.route_of(node);
      if (index != kNoRoute && std::ranges::find(ruined_, index) == ruined_.end()) {
        // Passing some over lets strings that are not the very nearest be taken out together.
        if (diversifies && random_.chance(tuning::kDiverseSpareChance)) continue;
        remove_string(node,
                      whole_route && random_.chance(diversifies ? tuning::kDiverseNextRouteChance
                                                                : tuning::kNextRouteChance),
                      removed);
      }
    }
    remove_partners(removed, 0);
    if constexpr (Routes::kHasRules) maybe_add_a_reload();
    for (const int index : plan_.touched()) plan_.settle(index);
    if (plan_.network().types().size() > 1 && random_.chance(tuning::kVehicleChangeChance) &&
        !ruined_.empty())
      change_a_vehicle(removed);
    if constexpr (Routes::kHasRules) recall_around(seed, removed);
  }

  /// Cuts a route in two. The new half gets a free vehicle, and often the old half one like it.
  bool split_a_route() {
    std::vector<std::size_t> types = plan_.network().types();
    std::erase_if(types, [&](std::size_t type) { return !plan_.is_free(type); });
    const int whole = plan_.route_of(likely_served());
    if (types.empty() || whole == kNoRoute || plan_.route(whole).customers() < 2) return false;
    if constexpr (Routes::kHasRules) {
      if (!Routes::may_cut(plan_.route(whole), plan_.route(whole).customers() / 2)) return false;
    }
    const std::size_t type =
        types[std::max(random_.below(types.size()), random_.below(types.size()))];
    const int half = plan_.unused_route();
    plan_.exchange_tails(whole, plan_.route(whole).customers() / 2, half, 0);
    plan_.settle(half, type);
    plan_.settle(whole,
                 plan_.is_free(type) && random_.chance(0.5) ? type : plan_.route(whole).type);
    return true;
  }

  /// Empties the shortest of a few routes.
  void dissolve_a_route(std::vector<LocalNode>& removed) {
    int shortest = kNoRoute;
    while (shortest == kNoRoute) shortest = plan_.route_of(any_customer());
    for (int tries = 0; tries < 4; ++tries) {
      const int other = random_.below(plan_.route_count());
      if (plan_.route(other).is_used() &&
          plan_.route(other).customers() < plan_.route(shortest).customers())
        shortest = other;
    }
    removed.clear();
    plan_.remove(shortest, 0, plan_.route(shortest).customers(), removed);
    plan_.settle(shortest);
  }

 private:
  void maybe_add_a_reload() {
    if (!ruined_.empty() && random_.chance(tuning::kNewReloadChance))
      plan_.add_reload(ruined_.front(),
                       random_.below(plan_.route(ruined_.front()).customers() + 1));
  }

  LocalNode any_customer() { return LocalNode{1 + random_.below(plan_.subproblem().size() - 1)}; }

  /// A few draws, so that areas where all are left out get less of the effort.
  LocalNode likely_served() {
    LocalNode node = any_customer();
    for (int tries = 0; Routes::kHasRules && tries < 2 && plan_.route_of(node) == kNoRoute; ++tries)
      node = any_customer();
    return node;
  }

  /// Takes some of those who are left out back into consideration, the nearest first.
  void recall_around(LocalNode seed, std::vector<LocalNode>& removed) {
    if (plan_.left_out().size() == 0) return;
    const std::size_t enough = removed.size() + 1 + random_.below(tuning::kMostRecalled);
    const auto recall = [&](LocalNode node) {
      if (!plan_.left_out().holds(node)) return;
      plan_.left_out().toggle(node);
      removed.push_back(node);
    };
    recall(seed);
    recall(any_customer());
    for (const LocalNode node : plan_.subproblem().neighbours[seed]) {
      if (removed.size() < enough) recall(node);
    }
  }

  /// Takes out the other ends of the shipments in `removed`, from `first` on.
  void remove_partners(std::vector<LocalNode>& removed, std::size_t first) {
    for (std::size_t i = first; Routes::kHasRules && i < removed.size(); ++i) {
      const LocalNode partner = plan_.subproblem().partners[removed[i]];
      if (partner != kLocalDepot && plan_.route_of(partner) != kNoRoute)
        plan_.remove(plan_.route_of(partner), plan_.position_of(partner), 1, removed);
    }
  }

  /// A reload among them usually stays, in the gap.
  void remove_run(int index, int first, int count, std::vector<LocalNode>& removed) {
    const std::size_t before = removed.size();
    plan_.remove(index, first, count, removed);
    if (Routes::kHasRules && removed.size() < before + count &&
        random_.chance(tuning::kKeepReloadChance))
      plan_.add_reload(index, first);
  }

  /// Removes a run of customers around `node`. Half the time some in its middle are spared.
  void remove_string(LocalNode node, bool whole_route, std::vector<LocalNode>& removed) {
    const int index = ruined_.emplace_back(plan_.route_of(node));
    const int customers = plan_.route(index).customers();
    if (whole_route && customers <= tuning::kLongestWholeRoute) {
      plan_.remove(index, 0, customers, removed);
      return;
    }
    const int length = std::min(
        customers,
        1 + static_cast<int>(random_.unit() * std::min<double>(customers, longest_string_)));
    int spared = 0;
    if (length > 1 && length < customers && random_.chance(0.5)) {
      spared = std::min(customers - length,
                        1 + static_cast<int>(random_.exponential() * tuning::kMeanSpared));
    }
    const int position = plan_.position_of(node);
    const int earliest = std::max(0, position - length - spared + 1);
    const int first =
        earliest + random_.below(std::min(position, customers - length - spared) - earliest + 1);
    const int before = spared == 0 ? length : 1 + random_.below(length - 1);
    if (spared > 0) remove_run(index, first + before + spared, length - before, removed);
    remove_run(index, first, before, removed);
  }

  /// Makes a near customer follow `node` directly, by exchanging the ends of their routes or, where
  /// direction is free, by turning a stretch round. Insertion alone seldom moves so many at once.
  void link_to_a_neighbour(LocalNode node) {
    const std::vector<LocalNode>& neighbours = plan_.subproblem().neighbours[node];
    if (neighbours.empty()) return;
    const std::size_t near = std::min(neighbours.size(), tuning::kLinkedNeighbours);
    for (int tries = 0; tries < tuning::kLinkTries; ++tries) {
      if (link(node, neighbours[random_.below(near)])) return;
    }
  }

  /// False if the windows forbid it.
  bool link(LocalNode node, LocalNode other) {
    const int first = plan_.route_of(node);
    const int second = plan_.route_of(other);
    if (second == kNoRoute) return false;
    const int here = plan_.position_of(node);
    const int there = plan_.position_of(other);
    const bool may_turn = plan_.network().is_reversible();
    if (first == second) {
      if (may_turn) plan_.reverse(first, std::min(here, there) + 1, std::max(here, there) + 1);
      return !plan_.network().order_matters();
    }
    if (!plan_.model().may_join(plan_.route(first), here + 1, plan_.route(second), there) ||
        !plan_.model().may_join(plan_.route(second), there, plan_.route(first), here + 1))
      return false;
    if (may_turn && random_.chance(0.5)) plan_.reverse(second, 0, plan_.route(second).customers());
    plan_.exchange_tails(first, here + 1, second, plan_.position_of(other));
    return true;
  }

  /// Gives a ruined route a vehicle of another type: a free one, or that of another route.
  void change_a_vehicle(std::vector<LocalNode>& removed) {
    const int index = ruined_[random_.below(ruined_.size())];
    const std::vector<std::size_t>& types = plan_.network().types();
    const std::size_t own = plan_.route(index).type;
    const std::size_t wanted = types[random_.below(types.size())];
    if (!plan_.route(index).is_used() || wanted == own) return;
    if (!plan_.is_free(wanted) || random_.chance(tuning::kVehicleSwapChance)) {
      const int partner = holder_of(wanted);
      if (partner == kNoRoute) return;
      plan_.set_type(partner, own);
      shed_overload(partner, removed);
    }
    plan_.set_type(index, wanted);
    shed_overload(index, removed);
  }

  /// A route with a vehicle of this type, by preference a ruined one.
  int holder_of(std::size_t type) {
    const auto holds_it = [&](int index) { return plan_.route(index).type == type; };
    if (const auto near = std::ranges::find_if(ruined_, holds_it); near != ruined_.end())
      return *near;
    const int start = random_.below(plan_.route_count());
    for (int step = 0; step < plan_.route_count(); ++step) {
      if (const int index = (start + step) % plan_.route_count(); holds_it(index)) return index;
    }
    return kNoRoute;
  }

  void shed_overload(int index, std::vector<LocalNode>& removed) {
    const auto& route = plan_.route(index);
    const int from = random_.below(route.customers() + 1);
    for (int shed = 0; shed < tuning::kMostShed && !route.score.is_feasible(); ++shed) {
      const std::size_t first = removed.size();
      plan_.remove(index, std::min(from, route.customers() - 1), 1, removed);
      remove_partners(removed, first);
      plan_.settle(index);
    }
  }

  WorkingPlan<Routes>& plan_;
  Random& random_;
  const tuning::Style& style_;
  double longest_string_;
  std::vector<int> ruined_;
};

}  // namespace routesim::routing
