// Numbers and times as people and spreadsheets write them.
#pragma once

#include <optional>
#include <string_view>

#include "routesim/routing/problem.hpp"

namespace routesim::routing {

/// A finite number as a program writes it: "12", "-0.5", "1e3".
std::optional<double> plain_number(std::string_view text);

/// What a number is if the decimal mark is a point, and if it is a comma. "1,5" has only the second
/// reading, "15" has the same under both, and "1,234" has two that differ.
struct Readings {
  std::optional<double> by_point;
  std::optional<double> by_comma;
};

/// Understands thousands separators and currency signs.
Readings readings_of(std::string_view text);

/// "s", "sec", "minutes", "hr" and the like, in any letter case.
std::optional<TimeUnit> time_unit_named(std::string_view word);

/// The metres in "m", "km" or "mi", or in their long names.
std::optional<double> metres_in(std::string_view word);

/// "8:00", "08:00:30.5" or "2:30 PM".
struct ClockTime {
  double seconds = 0;  ///< with two parts read as hours and minutes
  bool has_seconds = false;
};
std::optional<ClockTime> clock_time(std::string_view text);

/// Whether a cell says that there is no value: empty, "null", "n/a", "-"…
bool means_nothing(std::string_view text);

/// Whether a cell says "inf", "unlimited" or the like.
bool means_unlimited(std::string_view text);

}  // namespace routesim::routing
