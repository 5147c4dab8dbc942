// Figures estimated by simulation, each with its error. Intervals are 95%.
#pragma once

#include <vector>

namespace routesim::sim {

/// A mean. An exact figure has no error, and `low` and `high` equal to the mean.
struct Estimate {
  double mean = 0;       ///< the estimate itself
  double std_error = 0;  ///< its standard error
  double low = 0;        ///< the lower end of the 95% interval
  double high = 0;       ///< the upper end

  /// An estimate with no error.
  static constexpr Estimate exactly(double value) { return {value, 0, value, value}; }
};

/// A probability, with its Clopper–Pearson interval.
struct Proportion {
  double probability = 0;  ///< the estimate itself
  double low = 0;          ///< the lower end of the 95% interval
  double high = 0;         ///< the upper end

  /// A probability with no error.
  static constexpr Proportion exactly(double value) { return {value, value, value}; }
};

/// The values below which 5%, 50%… of days fall.
struct Quantiles {
  double p5 = 0;   ///< 5%
  double p50 = 0;  ///< the median
  double p90 = 0;  ///< 90%
  double p95 = 0;  ///< 95%
  double p99 = 0;  ///< 99%
};

/// How a quantity varies from day to day.
struct Spread {
  double std_dev = 0;               ///< the standard deviation
  double min = 0;                   ///< the least that was seen
  double max = 0;                   ///< the greatest
  Quantiles quantiles;              ///< over all the days
  double worst_5_percent_mean = 0;  ///< the mean of the highest 5% of days

  /// The share of days in each of a row of equal bins, the first starting at `histogram_start`.
  /// The bins leave out at most one day in a thousand at either end.
  std::vector<double> histogram;
  double histogram_start = 0;      ///< where the first bin begins
  double histogram_bin_width = 0;  ///< of each bin
};

}  // namespace routesim::sim
