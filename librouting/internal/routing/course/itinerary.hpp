// A schedule's visits and pauses in one list, for whatever prints them.
#pragma once

#include <string>
#include <vector>

#include "routesim/routing/plan.hpp"

namespace routesim::routing {

struct ItineraryEntry {
  std::string name;  ///< a stop's or a depot's id, or "break" and the break's
  double arrival = 0;
  const Visit* visit = nullptr;  ///< one of these two is set
  const Pause* pause = nullptr;
};

/// It points into `day`.
std::vector<ItineraryEntry> itinerary_of(const Problem& problem, const Route& route,
                                         const Schedule& day);

/// From the start to the end, reloads included. A stop without a position is passed over.
std::vector<Point> positions_along(const Problem& problem, const Route& route);

}  // namespace routesim::routing
