#include "support/timestamps.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <string>
#include <vector>

#include "support/numbers.hpp"
#include "support/words.hpp"

namespace routesim {
namespace {

constexpr double kDay = 86400;

std::optional<double> day_number(int year, int month, int day) {
  if (month > 12 || day > 31) return std::nullopt;
  const std::chrono::year_month_day date(std::chrono::year(year < 100 ? year + 2000 : year),
                                         std::chrono::month(month), std::chrono::day(day));
  return date.ok() ? std::optional<double>(std::chrono::sys_days(date).time_since_epoch().count())
                   : std::nullopt;
}

bool read_date(std::string_view text, Timestamp& stamp) {
  constexpr std::string_view kMonths = "jan feb mar apr may jun jul aug sep oct nov dec ";
  std::string spaced = canonical_name(text);
  std::ranges::replace(spaced, '_', ' ');
  if (spaced.ends_with('t')) spaced.pop_back();  // ISO 8601's mark before the time
  std::vector<int> numbers;
  int named_month = 0;
  for (const std::string_view word : split_words(spaced)) {
    const double number = plain_number(word).value_or(-1);
    const std::size_t month = word.size() >= 3 ? kMonths.find(std::string(word.substr(0, 3)) + ' ')
                                               : std::string_view::npos;
    if (number > 9999) return false;
    if (number >= 0) numbers.push_back(static_cast<int>(number));
    if (month != std::string_view::npos) named_month = static_cast<int>(month / 4 + 1);
  }
  if (numbers.size() != (named_month > 0 ? 2 : 3)) return false;
  if (named_month > 0) numbers.insert(numbers.begin() + 1, named_month);
  if (numbers[0] > 31) {
    stamp.days.fill(day_number(numbers[0], numbers[1], numbers[2]));
  } else {
    stamp.days = {day_number(numbers[2], numbers[1], numbers[0]),
                  day_number(numbers[2], numbers[0], numbers[1])};
    if (named_month > 0) stamp.days[1] = stamp.days[0];
  }
  stamp.has_date = true;
  return stamp.days[0] || stamp.days[1];
}

/// Takes "Z", "UTC", "+01:00" or "-0500" off the end; returns its seconds, or nothing if it is
/// malformed.
std::optional<double> take_offset(std::string_view& time) {
  for (const std::string_view zone : {"Z", "z", "UTC", "GMT"}) {
    if (time.ends_with(zone)) time = trimmed(time.substr(0, time.size() - zone.size()));
  }
  const std::size_t sign = time.find_first_of("+-");
  if (sign == std::string_view::npos) return 0;
  std::string digits(time.substr(sign + 1));
  std::erase(digits, ':');
  const double direction = time[sign] == '-' ? -1 : 1;
  time = trimmed(time.substr(0, sign));
  const auto value = plain_number(digits.size() == 2 ? digits + "00" : digits);
  if (!value || *value < 0 || *value > 1400) return std::nullopt;
  return direction * (3600 * std::floor(*value / 100) + 60 * std::fmod(*value, 100));
}

}  // namespace

std::optional<Timestamp> timestamp_in(std::string_view text) {
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos || colon == 0 || text.size() > 80) return std::nullopt;
  const std::size_t start = text.find_last_not_of("0123456789", colon - 1) + 1;
  std::string_view time = text.substr(start);
  const std::size_t whole = time.size();
  const auto offset = take_offset(time);
  const auto clock = clock_time(time);
  if (!offset || !clock) return std::nullopt;
  Timestamp stamp{.days = {0, 0}, .seconds = clock->seconds - *offset};
  if (time.size() < whole) stamp.offset = offset;
  if (start > 0 && !read_date(text.substr(0, start), stamp)) return std::nullopt;
  return stamp;
}

std::optional<Timestamp> date_in(std::string_view text) {
  Timestamp stamp;
  if (text.size() > 80 || text.find(':') != std::string_view::npos || !read_date(text, stamp))
    return std::nullopt;
  return stamp;
}

std::optional<double> time_of_day_in(std::string_view text) {
  if (text.size() > 24) return std::nullopt;
  std::string time = lowercase(text);
  if (is_among(time, "noon midday")) return kDay / 2;
  if (time == "midnight") return 0;
  std::string half_day;
  bool is_marked = false;
  for (const std::string_view mark : {"a.m.", "p.m.", "am", "pm", "uhr", "uur", "h", "u"}) {
    if (is_marked || !time.ends_with(mark)) continue;
    time = trimmed(std::string_view(time).substr(0, time.size() - mark.size()));
    if (mark.find('m') != std::string_view::npos) half_day = {mark.front(), 'm'};
    // "8.5h" is a number of hours.
    is_marked = mark != "h" || time.find_first_of(".,") == std::string::npos;
    if (!is_marked) return std::nullopt;
  }
  const std::size_t parting = time.find_first_of(is_marked ? ":hu." : ":hu");
  if (parting != std::string::npos) time[parting] = ':';
  if (parting == std::string::npos && is_marked) time += ":00";
  const auto clock = clock_time(time + half_day);
  return clock ? std::optional(clock->seconds) : std::nullopt;
}

std::optional<double> seconds_between(const Timestamp& from, const Timestamp& to) {
  if (from.has_date != to.has_date) return std::nullopt;
  std::optional<double> shortest;
  for (std::size_t order = 0; order < 2; ++order) {
    const auto [first, second] = std::pair(from.days.at(order), to.days.at(order));
    if (!first || !second) continue;
    const double seconds = (*second - *first) * kDay + to.seconds - from.seconds;
    if (!shortest || std::abs(seconds) < std::abs(*shortest)) shortest = seconds;
  }
  if (shortest && !from.has_date && *shortest < -0.75 * kDay) *shortest += kDay;
  return shortest;
}

}  // namespace routesim
