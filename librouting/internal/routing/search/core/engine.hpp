// The searches as everything outside their inner loops sees them, with the pricer's type erased.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "routing/search/core/network.hpp"
#include "routing/search/core/penalties.hpp"

namespace routesim::routing {

/// Driving from `from` straight to `to`, not by way of the depot.
struct Join {
  Node from;
  Node to;
};

/// One savings construction. By default it is the plain one.
struct SavingsOptions {
  double beta = 1;
  Hazard max_hazard = kAnyHazard;  ///< the safety margin: the most that a join may leave a route
  std::uint64_t seed = 0;
};

/// A stretch of the search at about one temperature.
struct Epoch {
  double first_temperature = 0;
  double last_temperature = 0;
  std::uint64_t iterations = 0;
  Hazard allowance = kAnyHazard;
  std::function<bool()> should_stop;
  bool allows_trials = false;
  double diversification = 0;  ///< the share of steps that are not made greedily
  double stiffness = 1;        ///< how sharply the penalty on hazard rises at the allowance
};

/// A route more or fewer pays only once many customers have shifted to suit it, which no single
/// step can foresee. A trial forces the change, holds it for an epoch, and keeps it only if it
/// paid.
enum class Trial { kNone, kOneMore, kOneFewer };

/// One subproblem to anneal for one epoch.
struct Assignment {
  std::vector<SearchRoute> routes;
  std::vector<int> free_vehicles;
  Epoch epoch;
  Penalties penalties;
  Penalties natural_penalties;
  std::uint64_t seed = 0;
  Trial trial = Trial::kNone;
  int least_routes = 0;
};

struct Outcome {
  SearchPlan last;  ///< where the search last stood within the hard rules, if it ever did
  SearchPlan best;
  Penalties penalties;
  std::uint64_t iterations = 0;
  bool trial_paid = false;
};

/// Made by `make_engine`, and valid while its network and pricer are.
struct SearchEngine {
  std::function<Score(const SearchRoute&)> score;
  std::function<std::vector<SearchRoute>(const std::vector<Join>&, const SavingsOptions&)>
      construct;
  std::function<Outcome(const Assignment&)> anneal;
  Timetable timetable;  ///< empty where there are no windows or rules

  [[nodiscard]] SearchPlan scored(std::vector<SearchRoute> routes) const {
    SearchPlan plan{std::move(routes)};
    for (const SearchRoute& route : plan.routes) plan.score += score(route);
    return plan;
  }
};

SearchEngine make_engine(const Network& network, const MeanPricer& pricer);
class MeanSequencePricer;
SearchEngine make_engine(const Network& network, const MeanSequencePricer& pricer);

}  // namespace routesim::routing
