// The simulated days themselves, made again from the seed.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "models/simulation/draws.hpp"
#include "models/uncertainty/stochastic_problem.hpp"
#include "routesim/routing/plan.hpp"

namespace routesim::models {

/// Each route's schedule on one of the reported days, counted from 0.
std::vector<routing::Schedule> schedules_on_day(const StochasticProblem& stochastic,
                                                const routing::Plan& plan, std::uint64_t seed,
                                                std::uint64_t day);

/// Hands over the routes' durations a few thousand days at a time, a row for each day.
void for_each_day_of_durations(
    const StochasticProblem& stochastic, const routing::Plan& plan, const Days& days,
    const std::function<void(std::uint64_t first_day, std::span<const float>)>& take);

}  // namespace routesim::models
