// What `fit` prints.
#pragma once

#include <string>

#include "routesim/models/fit.hpp"

namespace routesim::tools {

std::string summary_of(const models::FitResult& fit);

}  // namespace routesim::tools
