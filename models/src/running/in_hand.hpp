// How much longer the stop, the break or the leg that a van has in hand will take.
#pragma once

#include "running/pace.hpp"

namespace routesim::models {

/// The part that is sure to pass, such as a wait, is kept apart so that no factor is put on it.
struct InHand {
  double sure = 0;
  sim::Distribution more = sim::Distribution::fixed(0);

  [[nodiscard]] double mean() const { return sure + more.mean(); }
};

/// For each van, given the time that it has taken so far. Where the model cannot explain that, it
/// ends now.
std::vector<InHand> times_in_hand(const Day& day, const DayPace& pace);

}  // namespace routesim::models
