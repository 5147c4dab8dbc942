// How far service times could grow before a plan loses its target.
#pragma once

#include "routesim/models/result.hpp"
#include "service/setting.hpp"
#include "simulation/draws.hpp"

namespace routesim::models {

/// Simulates at most `days` for each factor that it tries.
Headroom find_headroom(const Setting& setting, const routing::Plan& plan, const Target& target,
                       const Days& days);

}  // namespace routesim::models
