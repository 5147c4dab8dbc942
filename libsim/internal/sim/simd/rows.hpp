// Vector arithmetic on rows: one float for each of a run of days, padded to a multiple of kLanes.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <numeric>
#include <span>
#include <vector>

#include "sim/simd/lanes.hpp"

namespace routesim::sim {

using Row = std::span<float>;
using ConstRow = std::span<const float>;

constexpr std::size_t padded(std::size_t days) { return (days + kLanes - 1) / kLanes * kLanes; }

/// Equal rows in one piece of memory, each starting on a cache line.
class RowStore {
 public:
  RowStore(std::size_t rows, std::size_t days)
      : stride_(padded(days) / kLanes + 1), lines_(rows * stride_) {}

  [[nodiscard]] Row row(std::size_t index, std::size_t days) {
    return {lines_[index * stride_].data(), padded(days)};
  }

  void clear() { std::ranges::fill(lines_, Line{}); }

 private:
  struct alignas(64) Line : std::array<float, kLanes> {};

  std::size_t stride_;  // a spare line keeps rows from meeting in the same cache sets
  std::vector<Line> lines_;
};

/// A sum over the days of one block, kept for each logical lane so that neither the vector width
/// nor the length of the rows changes a bit of it.
struct alignas(64) LaneSum {
  std::array<float, kLanes> lanes{};

  [[nodiscard]] double total() const { return std::accumulate(lanes.begin(), lanes.end(), 0.0); }
};

/// row = row × scale + offset
void scale_and_offset(Row row, float scale, float offset);

/// row += source × scale
void add_scaled(ConstRow source, float scale, Row row);

/// row ×= factors
void multiply(ConstRow factors, Row row);

/// row += a × b × scale
void add_products(ConstRow a, ConstRow b, float scale, Row row);

/// row ×= source × slope + intercept
void multiply_by_line(ConstRow source, float slope, float intercept, Row row);

/// row += scale / source²
void add_inverse_squares(ConstRow source, float scale, Row row);

/// row = 2^row, to about 2e-7 of itself, for values from −120 to 120
void raise_two_to(Row row);

/// row = 1 / row
void invert(Row row);

/// row = the chosen sources added up in order.
void add_up(const float* const* sources, std::span<const int> chosen, Row row);

/// Adds (value − centre) and its square over the first `days` days.
void add_moments(ConstRow row, std::size_t days, float centre, LaneSum& sum, LaneSum& squares);

/// Adds weight × max(value − centre, floor) and its square, over the whole row.
void add_weighted_moments(ConstRow row, float centre, float floor, ConstRow weights, LaneSum& sum,
                          LaneSum& squares);

/// The sum of the weights of the values above `threshold`, over the whole row.
double weight_above(ConstRow row, float threshold, ConstRow weights);

/// Adds (a − b)² over the first `days` days.
void add_squared_differences(ConstRow a, ConstRow b, std::size_t days, LaneSum& squares);

/// Sets a bit, from the lowest of the first word on, for each of the first `days` values above 0.
void mark_positive(ConstRow row, std::size_t days, std::span<std::uint64_t> words);

/// A scale whose bins double in width every 2^kBinBits bins: bin = the leading bits of the float
/// (value × scale + offset), counted from those of 1.
struct BinScale {
  static constexpr int kBinBits = 7;
  static constexpr int kBins = 18 << kBinBits;

  float scale;
  float offset;
};

struct Extremes {
  float min = std::numeric_limits<float>::infinity();
  float max = -std::numeric_limits<float>::infinity();
};

/// Counts the first `days` values into their bins; the end bins take whatever lies beyond them.
void count_in_bins(ConstRow row, std::size_t days, const BinScale& scale, std::uint32_t* counts,
                   Extremes& extremes);

}  // namespace routesim::sim
