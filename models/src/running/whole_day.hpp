// Joins what the vans have done to the figures of what is left.
#pragma once

#include "routesim/models/result.hpp"
#include "running/rest_of_day.hpp"

namespace routesim::models {

/// The vans that have a route in the day's plan. Each keeps its number, and a gap is filled by the
/// last.
std::vector<std::size_t> vans_with_routes(const Day& day);

/// What it has cost up to now.
double cost_so_far(const Day& day, const Van& van);

/// `ahead` are the figures of `rest.plan`, and `more_lateness` is, by van, a cost that they lack.
PlanFigures whole_day(const Day& day, const RestOfDay& rest, PlanFigures ahead,
                      const std::vector<double>& more_lateness);

}  // namespace routesim::models
