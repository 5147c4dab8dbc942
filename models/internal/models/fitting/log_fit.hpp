// A service model fitted to a log.
#pragma once

#include <array>

#include "models/fitting/stop_log.hpp"
#include "routesim/models/fit.hpp"

namespace routesim::models {

/// The probabilities at which a fit's upper tail is compared with the observations.
inline constexpr std::array kTailLevels = {0.9, 0.95, 0.99, 0.999};

/// `fit`, with the log already read.
FitResult fit_log(const StopLog& log, const FitOptions& options);

}  // namespace routesim::models
