// `solve` for a day that is under way.
#pragma once

#include "routesim/models/result.hpp"

namespace routesim::models {

/// The options have `progress`. The result has no conclusion yet.
Result replan(const routing::Problem& problem, const ServiceModel& model,
              const SolveOptions& options);

}  // namespace routesim::models
