// Whether a daily figure has moved: along a trend, or in one step.
#pragma once

#include <optional>
#include <vector>

namespace routesim::models {

struct DailyMean {
  double mean = 0;      ///< about 1
  double variance = 0;  ///< that which the day's own observations account for
};

struct Drift {
  std::optional<std::size_t> step_at;  ///< the first day after it; none for a trend
  std::vector<double> levels;          ///< for each day
  double last_variance = 0;            ///< of the last level, over its square
};

/// The days are in order. Of series that have no drift, about one in a hundred shows one.
std::optional<Drift> drift_in(const std::vector<DailyMean>& days);

}  // namespace routesim::models
