// What can be wrong with a log, by the names that users give to `trust`.
#pragma once

#include <algorithm>
#include <array>
#include <string_view>

#include "routesim/models/fit.hpp"

namespace routesim::models {

inline constexpr auto kTrustNames = std::to_array<std::string_view>(
    {"cap", "near-zero", "clock-outs", "blanks", "drift", "lunches", "all"});

/// What is done about a drift towards shorter times.
inline constexpr const char* kQuickerLately =
    "That may not last, so all days are fitted as they are; to count on it, fit the later days "
    "alone";

inline bool trusts(const FitOptions& options, std::string_view flaw) {
  return std::ranges::any_of(
      options.trust, [&](const std::string& name) { return name == flaw || name == "all"; });
}

}  // namespace routesim::models
