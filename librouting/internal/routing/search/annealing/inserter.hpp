// What the ways of finding a customer's best place have in common.
#pragma once

#include <algorithm>

#include "routing/search/annealing/tuning.hpp"
#include "routing/search/annealing/working_plan.hpp"
#include "routing/search/core/random.hpp"

namespace routesim::routing {

/// These hold for one step.
struct InsertionRules {
  Penalties penalties;
  bool diversifies = false;
  bool tries_other_vehicles = false;
  /// The penalty on overload may be very low, so places that break another rule are passed over.
  bool is_lenient = false;

  /// The position to overlook, which varies the result. Usually it lies past the route's end.
  int blink(Random& random) const {
    return random.below(diversifies ? tuning::kDiversePositionsPerBlink
                                    : tuning::kPositionsPerBlink);
  }
};

/// The least that a customer costs, which spares pricing the options that cannot win.
struct Floors {
  double serving = kUnlimited;  ///< in any route, before the detour
  double alone = kUnlimited;    ///< in a route of its own
};

/// The customer in hand, and the plan that it is to go into.
template <class Routes>
class InsertionSite {
 public:
  InsertionSite(WorkingPlan<Routes>& working, Random& random, const InsertionRules& of_step)
      : plan(working),
        network(working.network()),
        subproblem(working.subproblem()),
        rules(of_step),
        random_(random) {}

  /// Turns to the next customer.
  void take_up(LocalNode customer) {
    node = customer;
    times = subproblem.times.around(node);
    distances = subproblem.distances ? subproblem.distances->around(node) : times;
  }

  /// With this vehicle, were the route to take the customer.
  [[nodiscard]] double overload(const typename Routes::Route& route, std::size_t type) const {
    return network.overload(type, route.load, subproblem.demands[node]);
  }

  /// Whether a route that the customer would overload could change to a vehicle that it would not.
  [[nodiscard]] bool may_outgrow(const typename Routes::Route& route) const {
    return rules.tries_other_vehicles &&
           std::ranges::any_of(network.types(), [&](std::size_t type) {
             return plan.is_free(type) && overload(route, type) == 0;
           });
  }

  int blink() { return rules.blink(random_); }

  /// For assertions: whether the insertion's score is that of the route which it would make.
  [[nodiscard]] bool is_priced_rightly(const Insertion& insertion) const {
    SearchRoute route = plan.copy_of(insertion.route, insertion.type);
    route.nodes.insert(route.nodes.begin() + insertion.position, subproblem.nodes[node]);
    return plan.is_estimate_of(insertion.score, route);
  }

  /// Works out the insertion's rise from its score, and keeps it if it beats `best`.
  void offer(Insertion insertion, Insertion& best) const {
    assert(is_priced_rightly(insertion));
    insertion.rise = rules.penalties.value(insertion.score);
    if (insertion.route != kNoRoute)
      insertion.rise -= rules.penalties.value(plan.route(insertion.route).score);
    if (insertion.rise < best.rise) best = insertion;
  }

  const WorkingPlan<Routes>& plan;
  const Network& network;
  Subproblem& subproblem;
  const InsertionRules& rules;

  LocalNode node = kLocalDepot;
  Lengths::Around times{};
  Lengths::Around distances{};

 private:
  Random& random_;
};

}  // namespace routesim::routing
