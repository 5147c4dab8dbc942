#include "support/times.hpp"

#include <cmath>

#include <fmt/format.h>

#include "support/numbers.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim {
namespace {

bool names_clock_format(const Column& column) {
  return column.suffix.ends_with("mm") || column.suffix.ends_with("ss");  // h:mm, mm:ss
}

}  // namespace

double TimeScale::factor(std::optional<TimeUnit> named, const std::string& what) {
  std::string& first = named ? first_named_ : first_plain_;
  if (first.empty()) first = what;
  if (!named) return 1;
  if (!unit_) unit_ = preferred_.value_or(*named);
  return seconds_in(*named) / seconds_in(*unit_);
}

double TimeScale::convert(double value, std::optional<TimeUnit> named, const Table& table,
                          const Column& column) {
  if (value == 0) return 0;  // the same in every unit
  const bool is_first = (named ? first_named_ : first_plain_).empty();
  return value * factor(named, is_first ? fmt::format("{} at {}", quoted(column.heading),
                                                      table.where_header())
                                        : "");
}

std::optional<double> TimeScale::time(Table& table, const CsvRow& row, const Column* column,
                                      Kind kind) {
  if (column == nullptr) return std::nullopt;
  return time_in(Table::text(row, column), table, row, *column, kind);
}

std::optional<double> TimeScale::time_in(std::string_view cell, Table& table, const CsvRow& row,
                                         const Column& column, Kind kind) {
  if (means_nothing(cell)) return std::nullopt;
  std::optional<TimeUnit> named = time_unit_named(column.suffix);

  if (const auto clock = clock_time(cell)) {
    if (column.suffix.ends_with("m_ss") && column.suffix.find('h') == std::string::npos &&
        clock->has_seconds && clock->seconds >= 3600 && std::fmod(clock->seconds, 60) == 0) {
      table.reject(row, column,
                   "a spreadsheet takes a typed 5:30 for hours and minutes; type 0:05:30, or give "
                   "plain minutes");
      return std::nullopt;
    }
    auto first_part = first_clock_part(column.suffix);
    if (kind == Kind::kDuration && !column.suffix.ends_with("ss")) first_part = TimeUnit::kHours;
    if (const auto seconds = clock->in_seconds(first_part))
      return convert(*seconds, TimeUnit::kSeconds, table, column);
    table.reject(row, column, ambiguous_clock_advice("the heading"));
    return std::nullopt;
  }

  std::string_view number = cell;
  const auto own_unit = take_time_unit(number);
  const auto [by_point, by_comma] = readings_of(trimmed(number));
  if (const auto seconds = by_point || by_comma ? std::nullopt : spelt_duration(cell))
    return convert(*seconds, TimeUnit::kSeconds, table, column);
  if (own_unit) {
    named = own_unit;
  } else if (!named && !column.suffix.empty() && cell != "0") {
    table.reject(
        row, column,
        names_clock_format(column)
            ? "the heading asks for a time with colons"
            : fmt::format("the heading's unit {} is not s, min or h", quoted(column.suffix)));
    return std::nullopt;
  }
  const auto value = table.amount_in(number, row, column);
  return value ? std::optional(convert(*value, named, table, column)) : std::nullopt;
}

std::optional<double> TimeScale::rate(Table& table, const CsvRow& row, const Column* column) {
  const auto value = table.amount(row, column);
  if (!value || *value == 0) return value;
  const auto named =
      time_unit_named(table.unit_in_heading(*column, time_unit_named, "s, min or h"));
  return *value / convert(1, named, table, *column);
}

std::optional<TimeUnit> TimeScale::unit(Faults& faults) const {
  if (!plain_is_known_ && !first_named_.empty() && !first_plain_.empty()) {
    faults.stop("", fmt::format("{} has a unit of time but {} has none; give `time_unit` s, min or "
                                "h for the plain numbers",
                                first_named_, first_plain_));
  }
  return unit_;
}

}  // namespace routesim
