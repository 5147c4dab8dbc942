// A plan stop by stop, as the terminal shows it.
#pragma once

#include <string>

#include "routesim/models/replay.hpp"

namespace routesim::tools {

/// Each stop of the first plan with its arrival window.
std::string stops_of(const models::Result& result);

/// One day of the first plan, stop by stop.
std::string replay_of(const models::Result& result, const models::Replay& replayed);

}  // namespace routesim::tools
