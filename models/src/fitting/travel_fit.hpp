// What a log shows of driving: its speed, its hours, its noise, its slow days and its incidents.
#pragma once

#include "models/fitting/stop_log.hpp"

namespace routesim::models {

/// Sets the result's `travel` and the uncertainty on it, where the log or `options.problem` has
/// planned times. Throws InputError if there should be trips, and they are too few.
void fit_travel(const StopLog& log, const FitOptions& options, FitResult& result);

}  // namespace routesim::models
