// The chances of a route that the exact method would take too long over: one with windows, a shared
// factor, and service times of a few values each.
#pragma once

#include <vector>

#include "models/exact/clock_distribution.hpp"
#include "sim/convolution/rising_curve.hpp"

namespace routesim::models {

/// Only the stops' own times are drawn. Each day then has one factor from which it is late, and the
/// chance of passing that is known (conditional Monte Carlo). Most days lean towards long times in
/// one part of the route, and are weighted back (a defensive mixture, Hesterberg 1995), so rare
/// risks are reached. The days depend on the stops alone, so every command gets the same figure.
class SteppedRoute {
 public:
  struct Chance {
    double value = 0;
    double doubt = 0;  ///< three standard errors
  };

  /// `deviation` is that of the factor's logarithm.
  static bool suits(const RouteInHand& route, double deviation);
  SteppedRoute(const RouteInHand& route, double deviation);

  [[nodiscard]] Chance late(double limit) const;
  [[nodiscard]] Chance over(double limit) const;
  [[nodiscard]] Chance stop_late(std::size_t slot) const;
  [[nodiscard]] sim::RisingCurve late_by_factor(double limit) const;

 private:
  using Row = std::vector<float>;

  /// A point on the route, by the customers served before it. Its time is the fixed times before it
  /// or, in `anchors_`, a moment that the vehicle may have to wait for, less those.
  struct Anchor {
    std::size_t position;
    double time;
  };

  /// For each day, one over the least factor at which the deadline is missed.
  [[nodiscard]] Row pressure(Anchor at, double deadline) const;
  [[nodiscard]] Row pressure_on_all(double limit) const;
  [[nodiscard]] Chance chance_under(const Row& pressures) const;

  double deviation_;
  std::vector<Row> served_;  // by customer, the service before it; the return is the last
  Anchor end_{};
  std::vector<Anchor> anchors_;
  std::vector<Row> on_stops_;  // pressures by slot; empty where there is no deadline
  std::vector<double> weights_;
};

}  // namespace routesim::models
