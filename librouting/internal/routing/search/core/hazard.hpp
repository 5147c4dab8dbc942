// Risk in the form that adds up.
#pragma once

#include <compare>
#include <limits>

namespace routesim::routing {

/// −log P(on time). That of a plan is the sum over its routes, if they are independent.
struct Hazard {
  constexpr Hazard() = default;
  constexpr explicit Hazard(double amount) : value(amount) {}

  double value = 0;

  auto operator<=>(const Hazard&) const = default;

  Hazard& operator+=(Hazard other) {
    value += other.value;
    return *this;
  }
  friend Hazard operator+(Hazard a, Hazard b) { return a += b; }
  friend Hazard operator-(Hazard a, Hazard b) { return Hazard(a.value - b.value); }
  friend Hazard operator*(Hazard a, double factor) { return Hazard(a.value * factor); }
  friend Hazard operator/(Hazard a, double divisor) { return Hazard(a.value / divisor); }
  friend double operator/(Hazard a, Hazard b) { return a.value / b.value; }
};

/// As an allowance: there is no target.
inline constexpr Hazard kAnyHazard{std::numeric_limits<double>::infinity()};

}  // namespace routesim::routing
