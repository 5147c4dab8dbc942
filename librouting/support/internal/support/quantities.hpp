// Costs, shares and times as a reader is shown them.
#pragma once

#include <optional>
#include <string>

#include "support/public_names.hpp"

namespace routesim {

/// With as many decimals as suit an amount of the size `typical`.
std::string amount(double value, double typical);
inline std::string amount(double value) { return amount(value, value); }
std::string signed_amount(double value, double typical);

/// "95.03%"; never "100%" or "0%" unless it is exactly that.
std::string percent(double probability, int decimals = 2);

/// h:mm where the unit is known.
std::string clock(double time, std::optional<TimeUnit> unit);

/// Rounded up, for a time that is to be enough.
std::string clock_up(double time, std::optional<TimeUnit> unit);

/// As a clock would show it in the night after the first day: 3:00 for 27:00.
std::string time_of_day(double time, std::optional<TimeUnit> unit);

/// A length of time, which must not be taken for a time of day: "3 h 05 min", "17 min".
std::string length_of_time(double time, std::optional<TimeUnit> unit);
/// Rounded up, for a time that is to be enough.
std::string length_of_time_up(double time, std::optional<TimeUnit> unit);

/// With seconds where it has any, for a message in which a minute may matter.
std::string precise_clock(double time, std::optional<TimeUnit> unit);

}  // namespace routesim
