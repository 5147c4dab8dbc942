// A log's times, taken apart into means, shared factors and the stops' own spread.
#pragma once

#include <vector>

#include "models/fitting/stop_log.hpp"

namespace routesim::models {

/// The route for which a fit's uncertainty is sized, and its limit's level.
inline constexpr double kTypicalStops = 25;
inline constexpr double kTypicalLevel = 0.95;

/// Fills in the result's `group_means`, `customers`, `mean_size`, `shared` and `uncertainty` from
/// these rows of the log.
void fit_structure(const StopLog& log, const std::vector<Observation>& rows,
                   const FitOptions& options, FitResult& result);

}  // namespace routesim::models
