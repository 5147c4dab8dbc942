// How a plan fares under what its model leaves out.
#pragma once

#include "models/uncertainty/stochastic_problem.hpp"
#include "routesim/models/result.hpp"

namespace routesim::models {

/// Nothing for a plan that cannot be late. It takes the first of the reported days, at most
/// `most_days`.
std::optional<Sturdiness> find_sturdiness(const StochasticProblem& stochastic,
                                          const routing::Plan& plan, std::uint64_t seed,
                                          std::uint64_t most_days);

}  // namespace routesim::models
