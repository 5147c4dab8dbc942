// How driving between consecutive stops of a log compares with a problem's travel times.
#pragma once

#include "models/fitting/stop_log.hpp"

namespace routesim::models {

/// Throws InputError if the log has too few trips between the problem's stops.
TravelFit fit_travel(const StopLog& log, const routing::Problem& problem);

}  // namespace routesim::models
