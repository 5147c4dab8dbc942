// A plan's levers as the terminal shows them.
#pragma once

#include <string>

#include "routesim/models/result.hpp"

namespace routesim::tools {

/// Of the first plan; nothing if it has none.
std::string levers_of(const models::Result& result);

}  // namespace routesim::tools
