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

/// h:mm where the unit is known, counting on past 24:00.
std::string clock(double time, std::optional<TimeUnit> unit);

/// How a problem's times are shown on a clock.
struct Dial {
  // NOLINTNEXTLINE(google-explicit-constructor): most problems count from a midnight.
  Dial(std::optional<TimeUnit> time_unit, double first_midnight = 0)
      : unit(time_unit), midnight(first_midnight) {}

  std::optional<TimeUnit> unit;
  double midnight;  ///< at which the first day begins
};

/// "8:25", or "8:25 +1d" on the next day.
std::string time_of_day(double time, const Dial& dial);
/// With seconds where it has any, for a message in which a minute may matter.
std::string precise_time_of_day(double time, const Dial& dial);

/// A length of time for a table's cell: "3h05", "0h17".
std::string brief_length(double time, std::optional<TimeUnit> unit);
/// Rounded up, for a time that is to be enough.
std::string brief_length_up(double time, std::optional<TimeUnit> unit);

/// A length of time, which must not be taken for a time of day: "3 h 05 min", "17 min".
std::string length_of_time(double time, std::optional<TimeUnit> unit);
/// Rounded up, for a time that is to be enough.
std::string length_of_time_up(double time, std::optional<TimeUnit> unit);

}  // namespace routesim
