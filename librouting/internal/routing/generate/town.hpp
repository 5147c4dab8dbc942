// Made-up problems that behave like real ones.
#pragma once

#include <cstdint>

#include "routesim/routing/problem.hpp"

namespace routesim::routing {

struct TownOptions {
  std::size_t customers = 60;
  std::uint64_t seed = 1;
  bool windows = false;     ///< homes book two hours, shops take mornings and offices office hours
  std::size_t depots = 1;   ///< each has its share of the fleet
  bool rush_hours = false;  ///< traffic by the clock, and a working day for the vehicles
};

/// A town of one-way side streets and two-way avenues, cut by a river with few bridges. Travel
/// times are the shortest over its streets, in seconds; homes, shops and offices are served by
/// three types of vehicle. The same options give the same town everywhere.
Problem generate_town(const TownOptions& options);

}  // namespace routesim::routing
