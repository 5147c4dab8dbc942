#include "running/log_clock.hpp"

#include <algorithm>
#include <cmath>

#include "support/numbers.hpp"

namespace routesim::models {
namespace {

constexpr double kOneDay = 86400;
constexpr double kSpreadsheetDaysTo1970 = 25569;

bool is_a_spreadsheet_date(double count) { return count > 30'000 && count < 70'000; }
bool is_unix_seconds(double count) { return count >= 1e9 && count < 1e10; }

std::optional<Timestamp> stamp_or_date_in(std::string_view cell) {
  const auto stamp = timestamp_in(cell);
  return stamp ? stamp : date_in(cell);
}

}  // namespace

LogClock::LogClock(const routing::Problem& problem)
    : unit_(problem.data().time_unit), utc_offset_(problem.data().utc_offset) {
  constexpr double kEarliness = 3 * 3600;
  double first = routing::kUnlimited;
  const auto note = [&](double time) { last_ = std::max(last_, std::isinf(time) ? 0 : time); };
  for (const routing::VehicleType& type : problem.fleet()) {
    first = std::min(first, type.shift.open);
    note(type.shift.open);
    note(type.shift.close);
  }
  for (const routing::Stop& stop : problem.stops()) {
    for (const routing::Window& window : stop.windows) note(window.close);
  }
  if (!unit_) return;
  const double second = 1 / seconds_in(*unit_);
  dawn_ = std::max(0.0, first / second - kEarliness);
  spans_days_ = last_ / second - dawn_ > 1.5 * kOneDay;
}

double LogClock::day() const { return unit_ ? kOneDay / seconds_in(*unit_) : 0; }

void LogClock::survey(std::string_view cell) {
  if (const auto stamp = stamp_or_date_in(cell); stamp && stamp->has_date && !stamp->days[0])
    is_month_first_ = true;
}

std::optional<double> LogClock::date_of(const Timestamp& stamp) const {
  if (!stamp.has_date) return std::nullopt;
  return is_month_first_ && stamp.days[1] ? stamp.days[1]
         : stamp.days[0]                  ? stamp.days[0]
                                          : stamp.days[1];
}

std::optional<double> LogClock::date(std::string_view cell) const {
  if (const auto stamp = stamp_or_date_in(cell)) return date_of(*stamp);
  const auto count = number_with_either_mark(cell);
  if (!count) return std::nullopt;
  return std::floor(is_a_spreadsheet_date(*count) ? *count - kSpreadsheetDaysTo1970 : *count);
}

LogTime LogClock::at(double seconds, std::optional<double> date) const {
  const double unit = seconds_in(unit_.value_or(routing::TimeUnit::kSeconds));
  if (date && is_unix_seconds(dawn_) && spans_days_) return {(*date * kOneDay + seconds) / unit};
  if (spans_days_ && !is_unix_seconds(dawn_)) return {seconds / unit, date};
  const double days = std::ceil((dawn_ - seconds) / kOneDay);
  return {(seconds + days * kOneDay) / unit, date ? std::optional(*date - days) : std::nullopt};
}

double LogClock::seconds_of(const Timestamp& stamp) const {
  if (!is_unix_seconds(dawn_)) return stamp.seconds + stamp.offset.value_or(0);
  return stamp.offset ? stamp.seconds : stamp.seconds - utc_offset_;
}

std::optional<LogTime> LogClock::read(std::string_view cell,
                                      std::optional<routing::TimeUnit> unit) const {
  std::string_view digits = cell;
  if (const auto own = take_time_unit(digits); own && number_with_either_mark(digits)) unit = own;
  if (const auto count = number_with_either_mark(digits)) {
    if (*count < 0 || (unit && !unit_)) return std::nullopt;
    if (unit) return LogTime{*count * seconds_in(*unit) / seconds_in(*unit_)};
    if (!unit_) return LogTime{*count};
    if (is_unix_seconds(*count) && !is_unix_seconds(last_))
      return at(std::fmod(*count, kOneDay), std::floor(*count / kOneDay));
    if (is_a_spreadsheet_date(*count) && *unit_ != routing::TimeUnit::kSeconds &&
        *count > 2 * last_)
      return at(std::round(kOneDay * std::fmod(*count, 1)), date(digits));
    return LogTime{*count};
  }
  if (!unit_) return std::nullopt;
  if (const auto stamp = timestamp_in(cell)) return at(seconds_of(*stamp), date_of(*stamp));
  if (const auto seconds = time_of_day_in(cell)) return at(*seconds - utc_offset_, std::nullopt);
  if (const auto past_midnight = clock_time(cell))
    return LogTime{past_midnight->seconds / seconds_in(*unit_)};
  return std::nullopt;
}

}  // namespace routesim::models
