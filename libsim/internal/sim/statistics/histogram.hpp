// Quantiles and tail means in fixed memory, however many days are simulated.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "routesim/sim/estimate.hpp"
#include "sim/simd/rows.hpp"

namespace routesim::sim {

struct QuantileLevel {
  double probability;
  double Quantiles::*member;
};

inline constexpr auto kQuantileLevels = std::to_array<QuantileLevel>({{0.05, &Quantiles::p5},
                                                                      {0.5, &Quantiles::p50},
                                                                      {0.9, &Quantiles::p90},
                                                                      {0.95, &Quantiles::p95},
                                                                      {0.99, &Quantiles::p99}});

/// Bins are narrow where most values lie and grow with the distance above that, so they reach far
/// into a heavy tail. Counts are whole numbers: the order in which histograms are merged changes
/// nothing.
class Histogram {
 public:
  /// The values will be differences from an amount of about this size. No bin is so narrow as to be
  /// lost in it.
  explicit Histogram(double magnitude) : magnitude_(magnitude) {}

  /// The first values added, up to this many, place the bins.
  static constexpr std::size_t kValuesToPlace = 256;

  void add(ConstRow row, std::size_t days);

  /// Forgets the values, and keeps the bins.
  void clear();

  /// `other` must have the same bins.
  Histogram& operator+=(const Histogram& other);

  [[nodiscard]] double quantile(double p) const;

  /// These two describe `origin` + the values counted.
  [[nodiscard]] Quantiles quantiles(double origin) const;
  [[nodiscard]] Spread spread(double origin, double std_dev) const;

 private:
  /// Where a bin starts, within the values seen.
  [[nodiscard]] double edge(int bin) const;
  [[nodiscard]] double mean_above(double p) const;
  [[nodiscard]] std::vector<double> shares(double start, double width, int count) const;

  double magnitude_;
  BinScale scale_{};
  Extremes extremes_;
  double days_ = 0;
  std::vector<std::uint32_t> counts_;
};

/// The spread of a quantity that is the same every day.
Spread constant_spread(double value);

}  // namespace routesim::sim
