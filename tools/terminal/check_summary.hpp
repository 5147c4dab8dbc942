// What `check` prints.
#pragma once

#include <string>

#include "routesim/models/check.hpp"

namespace routesim::tools {

std::string summary_of(const models::CheckResult& result);

}  // namespace routesim::tools
