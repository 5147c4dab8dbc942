// The sizes past which a problem is refused, and how near to a limit counts as on it.
#pragma once

#include <cmath>
#include <cstddef>

#include "support/limits.hpp"

namespace routesim::routing {

inline constexpr std::size_t kMaxStops = 100'000;
inline constexpr std::size_t kMaxVehicles = 1'000'000;
inline constexpr std::size_t kMaxVehicleTypes = 10'000;
inline constexpr std::size_t kMaxDimensions = 8;
inline constexpr std::size_t kMaxBreaks = 16;
inline constexpr std::size_t kMaxMovingBreaks = 4;  ///< of a vehicle whose breaks suit the day
inline constexpr std::size_t kMaxTrafficPeriods = 10'000;

/// On speed or on service times; the least is its inverse.
inline constexpr double kMaxFactor = 1000;

/// The share of a limit by which sums of doubles may pass it and still be on it.
inline constexpr double kRoundingAllowance = 1e-11;

/// By how much `value` passes `limit`; 0 when the two differ only by rounding, as 0.1 + 0.2 + 0.3
/// and 0.6 do.
inline double excess_over(double value, double limit) {
  const double excess = value - limit;
  return excess > kRoundingAllowance * std::abs(limit) ? excess : 0;
}

inline bool exceeds(double value, double limit) { return excess_over(value, limit) > 0; }

/// The greatest value that does not exceed the limit, for code that cannot ask value by value.
inline double with_allowance(double limit) { return limit + kRoundingAllowance * std::abs(limit); }

}  // namespace routesim::routing
