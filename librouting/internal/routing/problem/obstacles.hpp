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

/// The least times in which a vehicle can serve each customer: by the quickest way there and back,
/// which may pass through other customers, and with no waiting.
class QuickestTrips {
 public:
  QuickestTrips(const Problem& problem, std::size_t type);

  [[nodiscard]] double out(StopIndex stop) const { return out_[stop]; }
  [[nodiscard]] double duration(StopIndex stop) const { return durations_[stop]; }

 private:
  std::vector<double> out_;
  std::vector<double> durations_;
};

/// False too for a type of which the fleet has none.
bool can_carry(const VehicleType& type, const std::vector<double>& load);

}  // namespace routesim::routing
