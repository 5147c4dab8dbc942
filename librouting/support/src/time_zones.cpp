#include "support/time_zones.hpp"

#include <chrono>
#include <cmath>

#include <cctz/time_zone.h>
#include <fmt/format.h>

#include "support/numbers.hpp"
#include "support/public_names.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim {

double offset_of_zone(std::string_view zone, double when) {
  constexpr double kFurthestOffset = 14 * 3600;
  std::string_view rest = trimmed(zone);
  if (is_among(lowercase(rest.substr(0, 3)), "utc gmt")) rest.remove_prefix(3);
  if (rest.empty() || rest == "Z") return 0;
  if (rest.starts_with('+') || rest.starts_with('-')) {
    const auto clock = clock_time(rest.substr(1));
    const double seconds =
        clock ? clock->seconds : 3600 * plain_number(rest.substr(1)).value_or(99);
    if (seconds >= 0 && seconds <= kFurthestOffset) return rest.front() == '-' ? -seconds : seconds;
  }
  cctz::time_zone rules;
  // The library would take a path for a file of rules.
  if (!rest.starts_with('/') && rest.find_first_of(".:") == std::string_view::npos &&
      cctz::load_time_zone(std::string(trimmed(zone)), &rules))
    return rules.lookup(cctz::time_point<cctz::seconds>(cctz::seconds(std::llround(when)))).offset;
  throw InputError(fmt::format(
      "`time_zone` is {}; it must be a zone such as Europe/London, or an offset such as +02:00",
      quoted(zone)));
}

std::string name_of_offset(double seconds) {
  const double minutes = std::round(std::abs(seconds) / 60);
  return minutes == 0 ? "UTC"
                      : fmt::format("UTC{}{:02.0f}:{:02.0f}", seconds < 0 ? '-' : '+',
                                    std::floor(minutes / 60), std::fmod(minutes, 60));
}

std::string date_text(double days) {
  const std::chrono::year_month_day date{
      std::chrono::sys_days(std::chrono::days(std::llround(days)))};
  return fmt::format("{}-{:02}-{:02}", int{date.year()}, unsigned{date.month()},
                     unsigned{date.day()});
}

}  // namespace routesim
