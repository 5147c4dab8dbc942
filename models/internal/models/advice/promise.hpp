// The window that a customer can be promised.
#pragma once

#include <optional>
#include <string_view>

#include "routesim/models/result.hpp"

namespace routesim::models {

inline constexpr double kNarrowestPromiseMinutes = 30;
inline constexpr std::string_view kPromiseNote =
    "Work begins within the promised window on at least 9 days in 10. A promise is at least 30 "
    "minutes wide, or the customer's whole window; \"none\" marks a stop where no window would "
    "hold.";

/// Whether the plan has the arrival times that promises need.
inline bool makes_promises(const PlanFigures& plan, std::size_t route) {
  return !plan.routes[route].stops.empty() && !plan.on_time_with_windows;
}

/// It lies within one of the customer's windows. Nothing if work would begin there on under 9 days
/// in 10.
std::optional<routing::Window> promise_of(const routing::Problem& problem, const PlanFigures& plan,
                                          std::size_t route, std::size_t position);

}  // namespace routesim::models
