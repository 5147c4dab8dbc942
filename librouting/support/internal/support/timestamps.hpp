// Dates with times, as logs and spreadsheets write them.
#pragma once

#include <array>
#include <optional>
#include <string_view>

namespace routesim {

struct Timestamp {
  /// Days since 1970 if the day comes before the month, and if it comes after. A date that reads
  /// only one way lacks the other; a bare time of day has 0 for both.
  std::array<std::optional<double>, 2> days;
  double seconds = 0;  ///< into that day; in UTC where an offset is given
  bool has_date = false;
  std::optional<double> offset;  ///< of its zone, in seconds
};

/// "2026-03-01T08:15:30+01:00", "1/3/2026 8:15 AM", "01.03.26 08:15", "1 Mar 2026 08:15", "8:15"…
std::optional<Timestamp> timestamp_in(std::string_view text);

/// A date alone, as the start of that day.
std::optional<Timestamp> date_in(std::string_view text);

/// The seconds after midnight of "8:30", "8 AM", "8.30pm", "8h30", "8.30 Uhr" or "noon".
std::optional<double> time_of_day_in(std::string_view text);

/// The seconds from one to the other. Where day and month could be swapped, the reading that gives
/// the shorter wait counts, since a stop does not last a month. Bare times may pass midnight.
std::optional<double> seconds_between(const Timestamp& from, const Timestamp& to);

}  // namespace routesim
