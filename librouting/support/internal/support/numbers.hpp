// Numbers and times as people and spreadsheets write them.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "support/public_names.hpp"

namespace routesim {

/// A finite number as a program writes it: "12", "-0.5", "1e3".
std::optional<double> plain_number(std::string_view text);

/// The same, with a decimal comma allowed.
std::optional<double> number_with_either_mark(std::string_view text);

/// What a number is if the decimal mark is a point, and if it is a comma. "1,5" has only the second
/// reading, "15" has the same under both, and "1,234" has two that differ.
struct Readings {
  std::optional<double> by_point;
  std::optional<double> by_comma;
};

/// Understands thousands separators and currency signs.
Readings readings_of(std::string_view text);

/// In the order of TimeUnit.
inline constexpr std::array<std::string_view, 3> kTimeUnitSymbols = {"s", "min", "h"};

/// "s", "sec", "minutes", "hr" and the like, in any letter case.
std::optional<TimeUnit> time_unit_named(std::string_view word);

/// Takes the unit off the end of "90 min" or "1.5h", if there is one.
std::optional<TimeUnit> take_time_unit(std::string_view& text);

/// The metres in "m", "km" or "mi", or in their long names.
std::optional<double> metres_in(std::string_view word);

/// "8:00", "08:00:30.5" or "2:30 PM".
struct ClockTime {
  double seconds = 0;  ///< with two parts read as hours and minutes
  bool has_seconds = false;

  /// Nothing where there are two parts and the unit of the first is not known.
  [[nodiscard]] std::optional<double> in_seconds(std::optional<TimeUnit> first_part) const;
};
std::optional<ClockTime> clock_time(std::string_view text);

/// The seconds in "1h 30m", "1h30", "PT10M" or "0 days 00:10:00".
std::optional<double> spelt_duration(std::string_view text);

/// What a canonical heading that ends in "h_mm", "mm_ss", "h" or "min" says of "8:30" under it.
std::optional<TimeUnit> first_clock_part(std::string_view heading);

std::string ambiguous_clock_advice(std::string_view where_to_say);

/// "eur", "dollars", "€" and the like.
bool is_currency(std::string_view word);

/// Whether a cell says that there is no value: empty, "null", "n/a", "-"…
bool means_nothing(std::string_view text);

/// Whether a cell says "inf", "unlimited" or the like.
bool means_unlimited(std::string_view text);

}  // namespace routesim
