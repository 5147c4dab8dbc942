// What `fit` prints.
#pragma once

#include <string>

#include "models/fitting/log_fit.hpp"

namespace routesim::tools {

std::string summary_of(const models::LogFit& fit);

}  // namespace routesim::tools
