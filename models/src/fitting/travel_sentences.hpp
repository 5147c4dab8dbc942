// What a fit says of driving.
#pragma once

#include <string>

#include "models/fitting/stop_log.hpp"

namespace routesim::models {

std::string tell_travel(const FitResult& fit, const StopLog& log);
std::string tell_hours(const FitResult& fit);

}  // namespace routesim::models
