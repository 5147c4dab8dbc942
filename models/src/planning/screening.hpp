// A short simulation that picks, from many plans, the few that are worth verifying.
#pragma once

#include <vector>

#include "models/uncertainty/stochastic_problem.hpp"
#include "pricing/engines.hpp"
#include "routesim/models/options.hpp"

namespace routesim::models {

inline constexpr std::size_t kMostScreened = 48;
inline constexpr std::uint64_t kScreeningDays = 16'384;

/// The elite of `built`, which are sorted by cost: the cheapest that may meet the target, that
/// probably do, and that surely do; or the safest, if none does.
std::vector<routing::Plan> screen(const StochasticProblem& stochastic, const Engines& engines,
                                  const std::vector<routing::SearchPlan>& built,
                                  const SolveOptions& options);

}  // namespace routesim::models
