// How much longer the stop, the break or the leg that a van has in hand will take.
#pragma once

#include "running/pace.hpp"

namespace routesim::models {

/// For each van, given the time that it has taken so far. Where the model cannot explain that, it
/// ends now.
std::vector<sim::Distribution> times_in_hand(const Day& day, const DayPace& pace);

}  // namespace routesim::models
