// A day under way, or its review, for the terminal.
#pragma once

#include <string>

#include "routesim/models/result.hpp"

namespace routesim::tools {

std::string summary_of(const models::Result& result, const models::DayState& state);

}  // namespace routesim::tools
