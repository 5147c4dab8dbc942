// Which rules a problem has, and what a plan leaves out.
#pragma once

#include <vector>

#include "routesim/routing/plan.hpp"

namespace routesim::routing {

/// Where the type may reload.
std::vector<StopIndex> reload_depots_of(const VehicleType& type);

/// The stop, or both ends of its shipment in order.
std::vector<StopIndex> served_together(const Problem& problem, StopIndex stop);

bool has_prizes(const Problem& problem);
bool has_priorities(const Problem& problem);

struct LeftOut {
  std::vector<StopIndex> optional;  ///< those with a prize
  std::vector<StopIndex> others;
  double prizes = 0;
  double priority = 0;  ///< of the others
};
LeftOut left_out_of(const Problem& problem, const Plan& plan);

/// What a plan costs beside its routes, on every day alike: lost prizes, and unusual drivers.
double standing_cost(const Problem& problem, const Plan& plan);

}  // namespace routesim::routing
