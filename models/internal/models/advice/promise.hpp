// The window that a customer can be promised.
#pragma once

#include "routesim/models/result.hpp"

namespace routesim::models {

/// Work at the stop begins within it on at least 9 days in 10, so it never starts before the
/// customer opens. Where the unit is known it is widened to whole five minutes, as far as the
/// customer's window allows. There is none for a plan whose windows were ignored.
std::optional<routing::Window> promise_of(const routing::Problem& problem, const PlanFigures& plan,
                                          std::size_t route, std::size_t position);

}  // namespace routesim::models
