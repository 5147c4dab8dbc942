// Chances, kept apart from the hazards that they turn into.
#pragma once

#include <algorithm>
#include <cmath>
#include <compare>

#include "routing/search/core/hazard.hpp"

namespace routesim::models {

using routing::Hazard;

/// From 0 to 1. Those of independent events multiply; they never add.
struct Probability {
  constexpr Probability() = default;
  constexpr explicit Probability(double chance) : value(chance) {}

  double value = 0;

  auto operator<=>(const Probability&) const = default;

  [[nodiscard]] constexpr Probability complement() const { return Probability(1 - value); }
  Probability& operator*=(Probability other) {
    value *= other.value;
    return *this;
  }
};

inline constexpr Probability kCertain{1};

/// Finite even for what is always late.
inline Hazard hazard_of(Probability late) {
  return Hazard(-std::log1p(-std::min(late.value, 1 - 1e-15)));
}

}  // namespace routesim::models
