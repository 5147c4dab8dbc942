// How much of the variation among cells' means is more than chance, and whose it is.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace routesim::sim {

/// Observations that share a factor of their own, and one for their level of each of two crossed
/// classes. All factors have a mean of 1.
struct Cell {
  double mean = 0;  ///< about 1
  double count = 0;
  std::array<std::uint32_t, 2> levels{};  ///< from 0
};

/// The variation of single observations within their cells.
struct Scatter {
  double variance = 0;  ///< a squared CV, as are those below
  double freedom = 0;
  double kurtosis = 0;  ///< in excess of the normal's
};

/// One kind of factor.
struct Component {
  double variance = 0;
  double low = 0;  ///< of the 95% interval
  double high = 0;
  double freedom = 0;
  double noise = 0;             ///< the variance that chance alone gives a typical level's mean
  double concentration = 0;     ///< the sum of the levels' squared shares of the observations
  std::vector<double> factors;  ///< each level's, shrunk towards 1
  std::vector<double> doubts;   ///< the variance that is left in each

  [[nodiscard]] bool is_confirmed() const { return low > 0; }
};

struct Components {
  Component cells;
  std::array<std::optional<Component>, 2> classes;
};

/// By the method of moments, with Q-profile intervals (Paule and Mandel 1982; Viechtbauer 2007).
/// Each class is tested with the other held fixed. Nothing if the `wanted` classes leave too few
/// degrees of freedom to tell them from the cells' own factors.
std::optional<Components> fit_components(std::span<const Cell> cells, Scatter scatter,
                                         std::array<bool, 2> wanted);

/// The value that Student's t stays below with this probability.
double student_quantile(double freedom, double probability);

}  // namespace routesim::sim
