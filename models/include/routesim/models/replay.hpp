// One of a result's simulated days, stop by stop.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "routesim/models/result.hpp"

namespace routesim::models {

/// One day of the first plan.
struct Replay {
  std::uint64_t day = 1;                  ///< counted from 1
  std::vector<routing::Schedule> routes;  ///< in the order of the plan's
};

/// The first plan on that day, counted from 1. The day is made again from the result's seed, so it
/// may lie beyond those that were simulated. Throws routing::InputError for an impossible day.
Replay replay(const Result& result, std::uint64_t day);

/// The result's JSON, with the day under "replay".
std::string to_json(const Result& result, const Replay& replayed);

}  // namespace routesim::models
