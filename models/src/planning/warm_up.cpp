#include "planning/warm_up.hpp"

#include <algorithm>

#include "planning/improver.hpp"
#include "planning/splitting.hpp"
#include "planning/tuning.hpp"

namespace routesim::models {

void warm_up(const Planning& planning, const Target& target,
             std::vector<routing::SearchRoute> start, Budget& budget, routing::Random& random) {
  const routing::Network& network = planning.network;
  const double likely_rate =
      usual_search_rate() / (network.order_matters() ? tuning::kSlownessInSequence : 1);
  double steps =
      std::max(tuning::kLeastWarmUpSteps, tuning::kWarmUpStepsPerCustomer * network.size());
  const auto fits = [&] {
    return !budget.is_spent() &&
           steps <= tuning::kMostShareOfAWarmUp * budget.expected_iterations(likely_rate);
  };
  if (fits() && network.order_matters() && planning.engines.guesses_risk()) {
    // Savings leaves far too many routes, which the search with mean times mends sooner.
    Budget brief = budget.slice(tuning::kMostShareOfAWarmUp / 4, steps / 4);
    Feedback none;
    start =
        Improver(network, planning.engines.with_mean_times(), none, brief, {start, random.seed()})
            .run()
            .routes;
  }
  while (fits()) {
    Budget round = budget.slice(tuning::kMostShareOfAWarmUp, steps);
    TargetFeedback feedback(planning, target, round, start);
    start = Improver(network, planning.engines.with_risk(), feedback, round, {start, random.seed()})
                .run()
                .routes;
    if (planning.engines.guesses_risk()) split_riskiest_routes(planning, target);
    steps *= tuning::kWarmUpGrowth;
  }
}

}  // namespace routesim::models
