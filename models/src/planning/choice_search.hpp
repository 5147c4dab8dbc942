// Short searches for what a planner would ask to see beside the cheapest plan.
#pragma once

#include "planning/attempt.hpp"
#include "planning/feedback.hpp"
#include "routing/search/core/random.hpp"

namespace routesim::models {

/// The archive's best plan must meet the target. What is found goes into the archive.
class ChoiceSearch {
 public:
  ChoiceSearch(const StochasticProblem& stochastic, const SolveOptions& options,
               const Planning& planning, routing::Random& random)
      : stochastic_(stochastic), options_(options), planning_(planning), random_(random) {}

  /// The best plan for these customers with a vehicle fewer, whether it meets the target or not.
  std::optional<Candidate> fewer_vehicles(const std::vector<routing::StopIndex>& customers,
                                          Budget budget);
  /// A search of its own from `start`, which is likely to end elsewhere.
  void other_designs(const std::vector<routing::SearchRoute>& start, Budget budget);
  /// Closes in on the least risk that a little more cost buys.
  void safer_plans(Budget budget);
  /// Spends what is left of that cost on moving single customers. `steps` are those of the search
  /// so far.
  void step_to_safety(double steps);

 private:
  [[nodiscard]] const Candidate& best() const { return *planning_.archive.best(options_.target); }
  void improve(const Planning& planning, const Target& target,
               const std::vector<routing::SearchRoute>& start, double heat, Budget& budget);

  const StochasticProblem& stochastic_;
  const SolveOptions& options_;
  Planning planning_;
  routing::Random& random_;
};

}  // namespace routesim::models
