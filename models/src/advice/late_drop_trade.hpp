// What a plan gives up for one late drop, where lateness has no price.
#pragma once

#include "models/uncertainty/stochastic_problem.hpp"
#include "routesim/models/result.hpp"

namespace routesim::models {

/// The least that it was found to cost to save one of the first plan's late drops: by leaving a
/// little earlier, or by another of the result's plans. Nothing if neither saves any.
std::optional<double> implied_late_fee(const StochasticProblem& stochastic, const Result& result);

}  // namespace routesim::models
