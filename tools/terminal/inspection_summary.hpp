// What `check` prints.
#pragma once

#include <string>

#include "evaluation/inspection.hpp"

namespace routesim::tools {

std::string summary_of(const models::Setting& setting, const models::Inspection& inspection);

}  // namespace routesim::tools
