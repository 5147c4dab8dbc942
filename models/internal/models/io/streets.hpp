// The streets that a result's routes follow, for its maps.
#pragma once

#include "routesim/models/result.hpp"

namespace routesim::models {

/// `servers` are as in ReadOptions::osrm, and may be none. A failure costs only the streets: it
/// draws a warning, and the routes stay straight lines.
void follow_streets(Result& result, const std::map<std::string, std::string>& servers,
                    double timeout, const routing::WarningHandler& warn);

}  // namespace routesim::models
