// Results as the terminal shows them.
#pragma once

#include <string>

#include "routesim/models/result.hpp"

namespace routesim::tools {

/// The ranking, the first plan's routes, what puts it at risk, and whether the target is met.
std::string summary_of(const models::Result& result);

}  // namespace routesim::tools
