// A distribution as masses at evenly spaced points.
//
// The masses are not those of cells. They are a rule of integration: the mean of any smooth g is
// Σ mass × g(point), to the sixth power of the step. A value between points is shared among the six
// around it with the weights of Lagrange's interpolation, some of them negative, which keeps its
// first five moments. So five points to a deviation are as good as hundreds of cells.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

namespace routesim::sim {

/// The six points around a place are two before its cell, the cell's own two, and two after.
inline constexpr int kStencil = 6;
inline constexpr int kPointsBefore = 2;
using Stencil = std::array<double, kStencil>;

/// For a place `t` of the way through its cell: each point's share, and that share's derivative.
Stencil shares_at(double t);
Stencil slopes_at(double t);

struct Interval {
  double low;
  double high;
};

struct Grid {
  double origin = 0;
  double step = 0;  ///< a power of two, so that any two grids fit each other
  std::vector<double> masses;

  [[nodiscard]] bool empty() const { return masses.empty(); }
  [[nodiscard]] double point(std::size_t index) const {
    return origin + static_cast<double>(index) * step;
  }

  /// Adds points at either end until a mass can be placed anywhere in the interval.
  void cover(Interval interval);
  void place(double value, double mass);

  /// The chance of the interval, and the mean of `from` − value on it. Its ends may be infinite.
  struct Sums {
    double mass = 0;
    double distance = 0;
  };
  [[nodiscard]] Sums sums_over(Interval interval, double from) const;

  /// Drops all but what lies in these intervals, which do not overlap.
  void keep_only(const std::vector<Interval>& intervals);

  void halve_step();
  void double_step();

  /// Drops the points at either end that carry next to nothing.
  void trim();
};

}  // namespace routesim::sim
