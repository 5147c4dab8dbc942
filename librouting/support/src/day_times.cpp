#include "support/day_times.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "support/numbers.hpp"
#include "support/time_zones.hpp"
#include "support/wording.hpp"

namespace routesim {
namespace {

constexpr double kSecondsADay = 86400;

/// Spreadsheets give a bare time the first day of their calendars, in 1899 to 1904.
constexpr double kLastDayOfNoDate = -24000;

/// Of 830 as half past eight.
std::optional<double> seconds_without_colon(double number) {
  const double minutes = std::fmod(std::round(number), 100);
  if (number > 2400 || minutes >= 60) return std::nullopt;
  return 3600 * std::floor(std::round(number) / 100) + 60 * minutes;
}

std::optional<Timestamp> dated(std::string_view text) {
  auto stamp = timestamp_in(text);
  if (!stamp) return date_in(text);
  if (stamp->days[0].value_or(0) < kLastDayOfNoDate) stamp->has_date = false;
  return stamp;
}

bool drops_the_colon(const Column& column) { return column.suffix == "hhmm"; }

}  // namespace

void DayTimes::survey(const Table& table, const Column* column) {
  if (column == nullptr) return;
  for (const CsvRow& row : table.rows()) survey(table, *column, Table::text(row, column));
}

void DayTimes::survey(const Table& table, const Column& column, std::string_view text) {
  const auto stamp = dated(text);
  if (stamp) note_date(*stamp);
  has_clocks_ = has_clocks_ || stamp || time_of_day_in(text);
  const auto number = number_with_either_mark(text);
  if (!number || *number <= 0 || !column.suffix.empty()) return;

  Evidence& evidence = evidence_[&table];
  const std::size_t mark = text.find_first_of(".,");
  const bool is_whole = mark == std::string_view::npos;
  const bool is_padded = text.starts_with('0') && mark != 1;
  if (evidence.example.empty() || (is_padded && !evidence.has_leading_zero))
    evidence.example = text;
  evidence.has_leading_zero |= is_padded;
  evidence.has_fraction |= *number != std::floor(*number);
  evidence.in_spans &= column.name == "window" || column.name == "shift";
  evidence.fits_no_colon &=
      is_whole && text.size() >= 3 && text.size() <= 4 && seconds_without_colon(*number);
  evidence.fits_dotted &=
      !is_whole && mark <= 2 && text.size() == mark + 3 && seconds_without_colon(100 * *number);
  evidence.fits_hours &= *number <= 24;
  evidence.fits_shares &= *number < 1.5 && std::abs(std::remainder(1440 * *number, 1)) < 0.08;
  evidence.is_on_quarters &= *number >= 500 && std::fmod(std::fmod(*number, 100), 15) == 0;
}

void DayTimes::note_date(const Timestamp& stamp) {
  if (!zone_) zone_ = stamp.offset;
  for (std::size_t order = 0; stamp.has_date && order < dates_.size(); ++order) {
    Dates& dates = dates_.at(order);
    const std::optional<double> day = stamp.days.at(order);
    dates = {
        std::min(dates.first, day.value_or(dates.first)),
        std::max(dates.last, day.value_or(dates.last)), dates.are_possible && day,
        std::min(dates.earliest, day && stamp.offset ? *day * kSecondsADay + stamp.seconds : 1e18)};
  }
}

// A plan is for a day or two, so the order that keeps the dates closer is the one meant.
std::size_t DayTimes::date_order() const {
  const auto [day_first, month_first] = dates_;
  if (day_first.are_possible != month_first.are_possible) return month_first.are_possible ? 1 : 0;
  return month_first.last - month_first.first < day_first.last - day_first.first ? 1 : 0;
}

double DayTimes::days_spanned() const {
  const Dates& dates = dates_.at(date_order());
  return std::max(0.0, dates.last - dates.first);
}

std::optional<DayTimes::DayZero> DayTimes::day_zero() const {
  const Dates& dates = dates_.at(date_order());
  return dates.first <= dates.last ? std::optional(DayZero{dates.first, zone_}) : std::nullopt;
}

bool DayTimes::convert_to(std::string_view zone) {
  const double offset =
      offset_of_zone(zone, kSecondsADay * (day_zero().value_or(DayZero()).day + 0.5));
  if (!zone_) return false;
  zone_ = offset;
  // The first day may then be the one before.
  for (Dates& dates : dates_) {
    if (dates.first <= dates.last)
      dates.first = std::min(dates.first, std::floor((dates.earliest + offset) / kSecondsADay));
  }
  return true;
}

double DayTimes::seconds_of(const Timestamp& stamp) const {
  if (given_day_ && stamp.has_date) {
    // Of a date's two readings, the nearer one is meant.
    const auto days_on = [&](std::size_t order) {
      return stamp.days.at(order).value_or(1e9) - *given_day_;
    };
    const double days = days_on(std::abs(days_on(1)) < std::abs(days_on(0)) ? 1 : 0);
    return days * kSecondsADay + stamp.seconds + (stamp.offset ? zone_.value_or(0) : 0);
  }
  const double first = dates_.at(date_order()).first;
  const double days = stamp.has_date ? stamp.days.at(date_order()).value_or(first) - first : 0;
  return std::max(0.0,
                  days * kSecondsADay + stamp.seconds + (stamp.offset ? zone_.value_or(0) : 0));
}

DayTimes::Notation DayTimes::likeliest(const Evidence& evidence, const Table& table) const {
  const auto unit = scale_.plain_unit();
  const bool is_in_hours = unit == TimeUnit::kHours;
  const bool has_a_day = has_clocks_ || (scale_.unit_so_far() && !is_in_hours);
  const std::string example = quoted(evidence.example);
  if (evidence.fits_no_colon && evidence.has_leading_zero) return Notation::kNoColon;
  if (evidence.fits_dotted && evidence.has_leading_zero) return Notation::kDotted;
  if (evidence.fits_shares && evidence.has_fraction && has_a_day) return Notation::kShareOfDay;
  if (evidence.fits_dotted && has_clocks_ && !is_in_hours) return Notation::kDotted;
  if (evidence.fits_hours && !evidence.has_fraction && evidence.in_spans && has_a_day)
    return Notation::kHours;
  if (evidence.fits_no_colon && evidence.is_on_quarters && has_clocks_ && !unit)
    return Notation::kNoColon;

  if (!unit) return Notation::kPlain;
  const bool may_be_clocks = (evidence.fits_no_colon && evidence.is_on_quarters) ||
                             (evidence.fits_dotted && evidence.has_fraction) ||
                             (evidence.fits_hours && has_clocks_ && !is_in_hours);
  if (may_be_clocks) {
    faults_.warn(
        table.where_header(),
        fmt::format("{} is read as so many {} after midnight; if it is a time on the clock, "
                    "write it with a colon, or put (hhmm) or (h) in its heading",
                    example, routing::symbol_of(*unit)));
  }
  return Notation::kPlain;
}

DayTimes::Notation DayTimes::notation_of(const Table& table) {
  Evidence& evidence = evidence_[&table];
  if (evidence.notation) return *evidence.notation;
  const Notation notation =
      evidence.example.empty() ? Notation::kPlain : likeliest(evidence, table);
  evidence.notation = notation;
  if (notation == Notation::kShareOfDay) {
    faults_.warn(
        table.where_header(),
        fmt::format("times such as {} are read as a spreadsheet's shares of a day, so 0.5 is noon",
                    quoted(evidence.example)));
  }
  return notation;
}

std::optional<DayTimes::Time> DayTimes::read(std::string_view text, Table& table, const CsvRow& row,
                                             const Column& column, End end) {
  if (means_nothing(text) || (end == End::kTo && means_unlimited(text))) return std::nullopt;
  const auto at = [&](double seconds, bool is_clock = true) {
    if (seconds == 0 && end == End::kTo) seconds = kSecondsADay;
    return Time{scale_.convert(seconds, TimeUnit::kSeconds, table, column), is_clock};
  };
  if (!column.suffix.ends_with("m_ss") || column.suffix.ends_with("h_mm_ss")) {
    if (const auto seconds = time_of_day_in(text)) return at(*seconds);
    if (const auto stamp = dated(text)) {
      const int whole_days = static_cast<int>(end == End::kTo && date_in(text));
      return at(seconds_of(*stamp) + whole_days * kSecondsADay, !stamp->has_date);
    }
  }
  Notation notation = column.suffix.empty() ? notation_of(table) : Notation::kPlain;
  const bool has_mark = text.find_first_of(".,") != std::string_view::npos;
  if (drops_the_colon(column)) notation = has_mark ? Notation::kDotted : Notation::kNoColon;
  const double number = number_with_either_mark(text).value_or(-1);
  if (number < 0 || notation == Notation::kPlain) {
    const auto value = scale_.time_in(text, table, row, column);
    return value ? std::optional(Time{*value}) : std::nullopt;
  }
  if (notation == Notation::kShareOfDay) return at(60 * std::round(1440 * number));
  if (notation == Notation::kHours) return at(3600 * number);
  if (const auto seconds =
          seconds_without_colon(notation == Notation::kDotted ? 100 * number : number))
    return at(*seconds);
  table.reject(row, column, "it must be hours and minutes, such as 0830");
  return std::nullopt;
}

std::optional<DayTimes::Time> DayTimes::read(Table& table, const CsvRow& row, const Column* column,
                                             End end) {
  return column == nullptr ? std::nullopt
                           : read(Table::text(row, column), table, row, *column, end);
}

double DayTimes::day() const {
  const auto unit = scale_.unit_so_far();
  return unit ? kSecondsADay / routing::seconds_in(*unit) : 0;
}

}  // namespace routesim
