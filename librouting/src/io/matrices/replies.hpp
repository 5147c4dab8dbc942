// The tables that routing engines answer with.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "routesim/routing/problem.hpp"
#include "support/json_file.hpp"

namespace routesim::routing {

/// Where an engine put a place on its roads.
struct Waypoint {
  Point position;
  std::optional<double> moved;  ///< in metres
};

/// In seconds and metres, a row for each origin.
struct RoadTable {
  std::size_t size = 0;
  std::vector<double> durations;
  std::vector<double> distances;    ///< empty if it has none
  std::vector<Waypoint> waypoints;  ///< likewise
};

/// Rounding leaves some of OSRM's lengths a little below 0.
inline constexpr double kLeastRoadLength = -100;

/// Of OSRM, openrouteservice, Valhalla, or Google's Distance Matrix or Routes API.
RoadTable read_reply(const JsonNode& reply, Faults& faults);

std::vector<Waypoint> waypoints_in(const JsonNode& list);

/// The table's matrices for these places, with the checks that their positions allow. `names` are
/// for messages; `positions` are longitudes and latitudes, or else empty.
Profile profile_for(RoadTable table, const std::vector<std::string>& names,
                    const std::vector<Point>& positions, std::string_view where, Faults& faults);

/// Both steps, for a reply that was saved.
Profile roads_in_reply(const TextFile& file, const std::vector<Stop>& stops, bool geographic,
                       Faults& faults);

}  // namespace routesim::routing
