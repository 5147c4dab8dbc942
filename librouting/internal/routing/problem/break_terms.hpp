// The kinds of break that a problem can have.
#pragma once

#include <algorithm>

#include "routesim/routing/problem.hpp"

namespace routesim::routing {

/// Whether it is owed only after so much work or driving.
inline bool is_earned(const Break& rest) {
  return std::min(rest.after_work, rest.after_driving) != kUnlimited;
}

/// Whether the day decides where the vehicle's breaks fall, and not the plan.
inline bool breaks_move(const VehicleType& type) {
  return !type.breaks.empty() &&
         (type.has_flexible_breaks || std::ranges::any_of(type.breaks, is_earned));
}

/// Whether a vehicle that gets home then is let off the break.
inline bool lapses_by(const Break& rest, double home) {
  return rest.lapses && !rest.windows.empty() && home <= rest.windows.front().open;
}

}  // namespace routesim::routing
