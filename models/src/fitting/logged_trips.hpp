// The trips of a log, each with the time that was planned for it.
#pragma once

#include <vector>

#include "models/fitting/stop_log.hpp"

namespace routesim::models {

/// From each departure to the next arrival on a route. Throws InputError unless the log and the
/// problem both name their unit, or neither does.
std::vector<LoggedTrip> trips_between_stops(const StopLog& log, const routing::Problem& problem);

/// Gives trips that have only a distance the time that is usual for it.
void plan_by_distance(std::vector<LoggedTrip>& trips);

/// A lunch in the gap between two stops shows as one trip of a route that is far too long. `lunch`
/// is the shortest break that the fleet has, if any. Returns how many were taken out.
std::size_t take_out_lunches(std::vector<LoggedTrip>& trips, std::optional<double> lunch,
                             std::optional<routing::TimeUnit> unit);

}  // namespace routesim::models
