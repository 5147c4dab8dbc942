// Observations gathered into cells, such as routes or customers.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "sim/fitting/variance_components.hpp"

namespace routesim::models {

/// Running sums of a quantity.
struct TimeSums {
  double count = 0;
  double sum = 0;
  double squares = 0;

  void add(double value) {
    ++count;
    sum += value;
    squares += value * value;
  }
  [[nodiscard]] double mean() const { return count > 0 ? sum / count : 0; }
  /// About the mean.
  [[nodiscard]] double scatter() const {
    const double left = squares - sum * mean();
    return left > 1e-12 * squares ? left : 0;
  }
  [[nodiscard]] double squared_cv() const {
    return count > 1 && sum > 0 ? scatter() / (count - 1) / (mean() * mean()) : 0;
  }
};

struct Cells {
  static constexpr std::uint32_t kNone = UINT32_MAX;

  /// Rows with one key form a cell; those with a key of 0 are in none.
  Cells(std::span<const double> ratios, std::span<const std::uint32_t> keys) {
    std::vector<std::uint32_t> by_key;
    std::vector<TimeSums> sums;
    of_row.reserve(keys.size());
    for (std::size_t row = 0; row < keys.size(); ++row) {
      if (keys[row] >= by_key.size()) by_key.resize(keys[row] + 1, kNone);
      std::uint32_t& cell = by_key[keys[row]];
      if (keys[row] != 0 && cell == kNone) {
        cell = static_cast<std::uint32_t>(sums.size());
        sums.emplace_back();
        first_rows.push_back(row);
      }
      of_row.push_back(cell);
      if (cell != kNone) sums[cell].add(ratios[row]);
    }
    double squares = 0;
    double squared_means = 0;  // without the part that the cells' own scatter adds
    cells.reserve(sums.size());
    for (const TimeSums& cell : sums) {
      cells.push_back({cell.mean(), cell.count});
      squares += cell.scatter();
      squared_means += (cell.count - 1) * cell.mean() * cell.mean() - cell.scatter() / cell.count;
      scatter.freedom += cell.count - 1;
    }
    if (squared_means > 0) scatter.variance = squares / squared_means;
    scatter.kurtosis = kurtosis_of(ratios);
    if (scatter.freedom < kLeastFreedom || squared_means <= 0) scatter.freedom = 0;
  }

  std::vector<sim::Cell> cells;
  std::vector<std::size_t> first_rows;  ///< for each cell
  std::vector<std::uint32_t> of_row;
  sim::Scatter scatter;

 private:
  static constexpr double kLeastFreedom = 5;

  static double kurtosis_of(std::span<const double> ratios) {
    TimeSums squares;
    for (const double ratio : ratios) squares.add((ratio - 1) * (ratio - 1));
    return std::max(0.0, squares.squared_cv() - 2);
  }
};

}  // namespace routesim::models
