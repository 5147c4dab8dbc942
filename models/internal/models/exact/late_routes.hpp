// From the routes' chances to the plan's. Given the day's factor, routes are independent.
#pragma once

#include <span>
#include <vector>

#include "models/exact/exact_route.hpp"

namespace routesim::models {

struct PlanChance {
  Probability on_time = kCertain;
  double doubt = 0;  ///< as of a RouteScore
};

PlanChance chance_of_all(const DayModel& model, std::span<const RouteScore> routes);

/// The chances of 0, 1, 2… routes being late on one day. Not for recorded days, which are
/// simulated.
std::vector<double> late_route_chances(const DayModel& model, std::span<const RouteScore> routes);

}  // namespace routesim::models
