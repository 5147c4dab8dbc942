// What a plan would gain from a change to each stop, to each group and to each kind of randomness.
#pragma once

#include <optional>

#include "models/uncertainty/stochastic_problem.hpp"
#include "routesim/models/levers.hpp"
#include "routesim/models/options.hpp"

namespace routesim::models {

/// The plan stays as it is, with its departures. Nothing if the run is cancelled.
std::optional<Levers> find_levers(const StochasticProblem& stochastic, const routing::Plan& plan,
                                  const RunOptions& run);

}  // namespace routesim::models
