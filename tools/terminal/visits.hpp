// A plan stop by stop, as the terminal shows it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "routesim/models/result.hpp"

namespace routesim::tools {

/// Each stop of the first plan with its arrival window.
std::string stops_of(const models::Result& result);

/// One day, stop by stop. `day` counts from 1.
std::string replay_of(const routing::Problem& problem, const routing::Plan& plan,
                      const std::vector<routing::Schedule>& schedules, std::uint64_t day);

}  // namespace routesim::tools
