// A log with a row for each trip: legs with planned times, or what a tracker recorded.
#pragma once

#include "models/fitting/stop_log.hpp"

namespace routesim::models {

/// By its headings.
bool has_a_row_for_each_trip(const TextFile& file);

/// Its stops are the pauses between one vehicle's trips, where it shows those. A night is none.
StopLog read_trip_log(const TextFile& file, const FitOptions& options, Faults& faults);

}  // namespace routesim::models
