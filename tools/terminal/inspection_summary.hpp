// What `check` prints.
#pragma once

#include <string>

#include "models/evaluation/inspection.hpp"

namespace routesim::tools {

std::string summary_of(const models::StochasticProblem& stochastic,
                       const models::Inspection& inspection);

}  // namespace routesim::tools
