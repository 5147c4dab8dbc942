// Proofs that some customers cannot be served, found before any search.
#pragma once

#include <string>
#include <vector>

#include "routesim/routing/problem.hpp"

namespace routesim::routing {

struct Obstacles {
  std::vector<StopIndex> servable;   ///< the customers that are left to plan for
  std::vector<std::string> reasons;  ///< why no plan can serve everyone; empty if none is known
};

Obstacles find_obstacles(const Problem& problem);

/// For each stop, the least time in which a vehicle of this type can serve it and finish: by the
/// quickest way there and back, which may pass through other customers.
std::vector<double> least_durations(const Problem& problem, const VehicleType& type);

/// False too for a type of which the fleet has none.
bool can_carry(const VehicleType& type, const std::vector<double>& load);

}  // namespace routesim::routing
