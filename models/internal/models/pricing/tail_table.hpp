// The tail of a sum, guessed from its first three moments in a few nanoseconds.
#pragma once

#include <algorithm>
#include <vector>

#include "models/uncertainty/spreads.hpp"

namespace routesim::models {

/// Tabulates the shifted lognormal with mean 0, deviation 1 and any skewness. A normal would
/// understate small risks several times over.
class TailTable {
 public:
  struct Tail {
    float hazard;    ///< −log P(sum ≤ slack)
    float overtime;  ///< E[max(0, sum − slack)]
  };

  /// The table never changes, so all searches share one.
  static const TailTable& instance();

  /// `slack` is in deviations, from kLeastSlack up.
  [[nodiscard]] Tail at(float slack, float skewness) const {
    const float x =
        std::min((slack - kLeastSlack) / (slack - kLeastSlack + kSlackKnee), 0.9999F) * kSlacks;
    const float y = std::min(skewness / (skewness + kSkewKnee), 0.97F) * kSkews;
    const auto column = static_cast<int>(x);
    const auto row = static_cast<int>(y);
    const Tail* const cell = &cells_[row * (kSlacks + 1) + column];
    const auto between = [](Tail a, Tail b, float t) {
      return Tail{a.hazard + t * (b.hazard - a.hazard), a.overtime + t * (b.overtime - a.overtime)};
    };
    const float across = x - static_cast<float>(column);
    return between(between(cell[0], cell[1], across),
                   between(cell[kSlacks + 1], cell[kSlacks + 2], across),
                   y - static_cast<float>(row));
  }

  static constexpr float kLeastSlack = -2;

 private:
  // Both axes are squeezed as x / (x + knee), so that a finite table reaches to infinity.
  static constexpr int kSlacks = 512;
  static constexpr int kSkews = 48;
  static constexpr float kSlackKnee = 6;
  static constexpr float kSkewKnee = 2;

  TailTable();

  std::vector<Tail> cells_;
};

}  // namespace routesim::models
