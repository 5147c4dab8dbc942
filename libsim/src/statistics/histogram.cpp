#include "sim/statistics/histogram.hpp"

#include <algorithm>
#include <cmath>

namespace routesim::sim {
namespace {

constexpr int kShownBins = 40;
constexpr double kUnshownTail = 0.001;

/// The unit is the deviation of a normal with the same quartiles: the true one may be blown up by a
/// few bad days, until all the others share a bin. The first doubling of the scale spans 4 units,
/// and ends 1 below the median, or lower if the sample goes lower.
BinScale scale_for(ConstRow sample, double magnitude) {
  std::vector<float> values(sample.begin(), sample.end());
  const auto quartile = [&](std::ptrdiff_t which) -> double {
    const auto place = values.begin() + which * (std::ssize(values) - 1) / 4;
    std::ranges::nth_element(values, place);
    return *place;
  };
  const double median = quartile(2);
  const auto [least, most] = std::ranges::minmax(sample);
  const double unit =
      std::max({(quartile(3) - quartile(1)) / 1.35, 1e-4 * (most - least), 2e-4 * magnitude, 1e-9});
  const double span = 4 * unit;
  const double start = std::min(median - 5 * unit, least - unit);
  return {static_cast<float>(1 / span), static_cast<float>(1 - start / span)};
}

}  // namespace

void Histogram::add(ConstRow row, std::size_t days) {
  if (counts_.empty()) {
    scale_ = scale_for(row.first(std::min(days, kValuesToPlace)), magnitude_);
    counts_.resize(BinScale::kBins);
  }
  count_in_bins(row, days, scale_, counts_.data(), extremes_);
  days_ += static_cast<double>(days);
}

void Histogram::clear() {
  std::ranges::fill(counts_, 0);
  extremes_ = {};
  days_ = 0;
}

Histogram& Histogram::operator+=(const Histogram& other) {
  std::ranges::transform(counts_, other.counts_, counts_.begin(), std::plus());
  days_ += other.days_;
  extremes_ = {std::min(extremes_.min, other.extremes_.min),
               std::max(extremes_.max, other.extremes_.max)};
  return *this;
}

double Histogram::edge(int bin) const {
  if (bin == 0) return extremes_.min;
  if (bin == BinScale::kBins) return extremes_.max;
  constexpr int kPerDoubling = 1 << BinScale::kBinBits;
  const double place =
      std::ldexp(1 + (bin % kPerDoubling) / double{kPerDoubling}, bin / kPerDoubling);
  return std::clamp<double>((place - scale_.offset) / scale_.scale, extremes_.min, extremes_.max);
}

double Histogram::quantile(double p) const {
  double wanted = p * days_;
  for (int bin = 0; bin < BinScale::kBins; ++bin) {
    if (counts_[bin] > 0 && counts_[bin] >= wanted) {
      return std::lerp(edge(bin), edge(bin + 1), wanted / counts_[bin]);
    }
    wanted -= counts_[bin];
  }
  return extremes_.max;
}

double Histogram::mean_above(double p) const {
  const double days = (1 - p) * days_;
  double left = days;
  double sum = 0;
  for (int bin = BinScale::kBins - 1; bin >= 0 && left > 0; --bin) {
    if (counts_[bin] == 0) continue;
    const double taken = std::min<double>(left, counts_[bin]);
    sum += taken * std::lerp(edge(bin + 1), edge(bin), taken / counts_[bin] / 2);
    left -= taken;
  }
  return sum / days;
}

std::vector<double> Histogram::shares(double start, double width, int count) const {
  std::vector<double> result;
  int bin = 0;
  double passed = 0;  // days in the bins before `bin`
  double previous = 0;
  for (int i = 0; i <= count; ++i) {
    const double x = start + i * width;
    const bool inclusive = i == count;
    while (bin < BinScale::kBins && (edge(bin + 1) < x || (inclusive && edge(bin + 1) <= x))) {
      passed += counts_[bin++];
    }
    double below = passed;
    if (bin < BinScale::kBins && edge(bin) < x) {
      below += counts_[bin] * (x - edge(bin)) / (edge(bin + 1) - edge(bin));
    }
    if (i > 0) result.push_back((below - previous) / days_);
    previous = below;
  }
  return result;
}

Quantiles Histogram::quantiles(double origin) const {
  Quantiles values;
  for (const auto [probability, member] : kQuantileLevels)
    values.*member = origin + quantile(probability);
  return values;
}

Spread Histogram::spread(double origin, double std_dev) const {
  if (extremes_.min == extremes_.max) return constant_spread(origin + extremes_.min);
  const double start = quantile(kUnshownTail);
  const double width = (quantile(1 - kUnshownTail) - start) / kShownBins;
  return {.std_dev = std_dev,
          .min = origin + extremes_.min,
          .max = origin + extremes_.max,
          .quantiles = quantiles(origin),
          .worst_5_percent_mean = origin + mean_above(0.95),
          .histogram = shares(start, width, kShownBins),
          .histogram_start = origin + start,
          .histogram_bin_width = width};
}

Spread constant_spread(double value) {
  return {.min = value,
          .max = value,
          .quantiles = {value, value, value, value, value},
          .worst_5_percent_mean = value,
          .histogram = {1},
          .histogram_start = value};
}

}  // namespace routesim::sim
