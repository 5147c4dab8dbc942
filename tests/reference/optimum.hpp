// The cheapest plan of a handful of customers with fixed times, by trying everything.
#pragma once

#include "reference/day.hpp"

namespace routesim::reference {

/// Infinite if a route is late or too heavy. For one capacity, and no rules but those of time.
double cost_with_mean_times(const routing::ProblemData& data, const routing::Plan& plan);

/// Over every split, order and vehicle, and departures `step` apart. Shifts must end.
double optimum_with_mean_times(const routing::ProblemData& data, double step);

}  // namespace routesim::reference
