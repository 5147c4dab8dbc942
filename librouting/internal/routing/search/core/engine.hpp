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
struct Recipe {
  double beta = 1;
  double max_risk = kUnlimited;
  std::uint64_t seed = 0;
};

/// A stretch of the search at about one temperature.
struct Epoch {
  double first_temperature = 0;
  double last_temperature = 0;
  std::uint64_t iterations = 0;
  double allowance = kUnlimited;  ///< of risk
  std::function<bool()> should_stop;
  bool allows_trials = false;
  double wildness = 0;   ///< the share of steps that are not made greedily
  double stiffness = 1;  ///< how sharply the weight of risk rises at the allowance
};

/// A tour more or fewer pays only once many customers have shifted to suit it, which no single step
/// can foresee. A trial forces the change, holds it for an epoch, and keeps it only if it paid.
enum class Trial { kNone, kOneMore, kOneFewer };

struct Assignment {
  std::vector<Tour> tours;
  std::vector<int> free_vehicles;
  Epoch epoch;
  Weights weights;
  Weights natural_weights;
  std::uint64_t seed = 0;
  Trial trial = Trial::kNone;
};

struct Outcome {
  Draft last;  ///< where the search last stood within the hard rules, if it ever did
  Draft best;
  Weights weights;
  std::uint64_t iterations = 0;
  bool trial_paid = false;
};

/// Made by `make_pricing`, and valid while its network and pricer are.
struct Pricing {
  std::function<Score(const Tour&)> score;
  std::function<std::vector<Tour>(const std::vector<Join>&, const Recipe&)> construct;
  std::function<Outcome(const Assignment&)> anneal_part;

  [[nodiscard]] Draft scored(std::vector<Tour> tours) const {
    Draft draft{std::move(tours)};
    for (const Tour& tour : draft.tours) draft.score += score(tour);
    return draft;
  }
};

Pricing make_pricing(const Network& network, const MeanPricer& pricer);

}  // namespace routesim::routing
