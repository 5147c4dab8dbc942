// Figures estimated by simulation, each with its error. Intervals are 95%.
#pragma once

#include <vector>

namespace routesim::sim {

/// A mean. An exact figure has no error, and `low` and `high` equal to the mean.
struct Estimate {
  double mean = 0;
  double std_error = 0;
  double low = 0;
  double high = 0;

  static constexpr Estimate exactly(double value) { return {value, 0, value, value}; }
};

/// A probability, with its Clopper–Pearson interval.
struct Proportion {
  double probability = 0;
  double low = 0;
  double high = 0;

  static constexpr Proportion exactly(double value) { return {value, value, value}; }
};

/// The values below which 5%, 50%… of days fall.
struct Quantiles {
  double p5 = 0;
  double p50 = 0;
  double p90 = 0;
  double p95 = 0;
  double p99 = 0;
};

/// How a quantity varies from day to day.
struct Spread {
  double std_dev = 0;
  double min = 0;
  double max = 0;
  Quantiles quantiles;
  double worst_5_percent_mean = 0;

  /// The share of days in each of a row of equal bins, the first starting at `histogram_start`.
  /// The bins leave out at most one day in a thousand at either end.
  std::vector<double> histogram;
  double histogram_start = 0;
  double histogram_bin_width = 0;
};

}  // namespace routesim::sim
