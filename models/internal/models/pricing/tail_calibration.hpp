// Mends the three-moment guess for service times whose tail is nothing like a lognormal's.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "routesim/sim/distribution.hpp"

namespace routesim::models {

/// Where one stop in 500 takes two hours, a route's risk drops a hundredfold as its slack passes
/// two hours, and no one factor can put the guess right on both sides. So this tabulates the true
/// risk over the guessed one for routes of average stops, by their variance and their slack.
class TailCalibration {
 public:
  /// Whether any of the services may have lumps and gaps. The other families gain nothing by this.
  static bool is_needed_for(std::span<const sim::Distribution> services);

  /// `longest` is the most service that a shift has room for, and `factor_square` is E[F²] for the
  /// factor F that a route's stops share.
  TailCalibration(std::span<const sim::Distribution> services, double longest,
                  double factor_square);

  /// `variance` is that of the stops alone. Both are before the vehicle's service factor.
  [[nodiscard]] float factor(double variance, double slack) const {
    const auto stops = static_cast<float>(variance * per_variance_);
    const float y = std::clamp(std::log2(stops), 0.0F, kRows - 1.001F);
    const float x = std::clamp(static_cast<float>(slack * per_step_), 0.0F, kSteps - 1.001F);
    const auto row = static_cast<int>(y);
    const auto column = static_cast<int>(x);
    const auto along = [&](int at) {
      const float* const cell = &log_factors_[at * kSteps + column];
      return cell[0] + (x - static_cast<float>(column)) * (cell[1] - cell[0]);
    };
    const float lower = along(row);
    // A route that varies less than one average stop has none of those that call for this.
    return std::exp(std::min(stops, 1.0F) *
                    (lower + (y - static_cast<float>(row)) * (along(row + 1) - lower)));
  }

  static constexpr int kSteps = 256;  ///< of slack

 private:
  static constexpr int kRows = 10;  // for 1, 2, 4… stops

  double per_variance_ = 0;
  double per_step_ = 0;
  std::vector<float> log_factors_;
};

}  // namespace routesim::models
