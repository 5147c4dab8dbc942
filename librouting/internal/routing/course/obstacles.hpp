// Proofs that some customers cannot be served, found before any search.
#pragma once

#include <string>
#include <vector>

#include "routesim/routing/problem.hpp"

namespace routesim::routing {

struct Obstacles {
  std::vector<StopIndex> servable;   ///< the customers that are left to plan for
  std::vector<std::string> reasons;  ///< why no plan can serve everyone; empty if none is known
  /// `servable`, and those that it lacks only because the fleet cannot carry everything at once.
  std::vector<StopIndex> reachable;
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

/// Whether the type may serve the stop, and can carry it or its shipment. Time is not looked at.
bool can_serve(const Problem& problem, std::size_t type, StopIndex stop);

}  // namespace routesim::routing
