#include "io/traffic/traffic_reader.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "io/common/columns.hpp"
#include "io/traffic/pace_columns.hpp"
#include "io/traffic/period_matrices.hpp"
#include "routing/problem/limits.hpp"
#include "routing/problem/traffic.hpp"
#include "support/numbers.hpp"
#include "support/quantities.hpp"
#include "support/wording.hpp"
#include "support/workbook.hpp"

namespace routesim::routing {
namespace {

constexpr double kTrafficDay = 86400;

/// VROOM's times may be seconds since 1970.
bool counts_from_1970(const ProblemData& data) {
  constexpr double kThreeYears = 1e8;
  return data.time_unit == TimeUnit::kSeconds &&
         std::ranges::any_of(data.fleet,
                             [](const VehicleType& type) { return type.shift.open > kThreeYears; });
}

/// When the periods of a table begin and end.
class PeriodTimes {
 public:
  PeriodTimes(Table& table, std::optional<TimeUnit> unit, std::optional<DayTimes::DayZero> day_zero,
              Faults& faults)
      : table_(table), scale_(unit), times_(scale_, faults), to_(table.find("to")) {
    const Column* hour = table.find("hour");
    from_ = hour != nullptr && table.find("from") == nullptr ? hour : &table.require("from");
    if (hour != nullptr && hour != from_) table.take(*hour, "");
    if (day_zero) times_.count_from(*day_zero);
    for (const CsvRow& row : table.rows()) {
      const auto [from, to] = typed_in(row);
      if (from_ != hour) times_.survey(table, *from_, from);
      if (from_ != hour) times_.survey(table, to_ == nullptr ? *from_ : *to_, to);
    }
  }

  TrafficRow read(const CsvRow& row) {
    const auto [from, to] = typed_in(row);
    if (means_nothing(from)) table_.reject(row, *from_, "each period needs the time of its start");
    const auto start = time_in(from, row, *from_, DayTimes::End::kFrom);
    const Column& last = to_ == nullptr ? *from_ : *to_;
    const auto end = time_in(to, row, last, DayTimes::End::kTo);
    TrafficRow period{.where = table_.where(row), .typed = from};
    if (start) period.period.from = start->value;
    if (!start || !end) return period;
    period.until = end->is_clock ? past_the_last_minute(end->value) : end->value;
    const bool passes_midnight = end->is_clock && end->value < start->value;
    if (end->value <= start->value && !passes_midnight)
      table_.reject(row, last, "the period must end after it starts");
    return period;
  }

  /// These hold once every row has been read.
  [[nodiscard]] bool names_a_unit() const { return scale_.unit_so_far().has_value(); }
  [[nodiscard]] bool has_only_plain_numbers() const { return !has_clocks_ && !has_words_; }
  [[nodiscard]] std::optional<double> day() const {
    return has_clocks_ && !has_others_ ? std::optional(times_.day()) : std::nullopt;
  }
  [[nodiscard]] bool mixes_forms() const { return has_clocks_ && has_others_; }

 private:
  /// One cell may hold both ends.
  [[nodiscard]] TypedSpan typed_in(const CsvRow& row) const {
    const std::string_view cell = Table::text(row, from_);
    if (to_ == nullptr && !timestamp_in(cell) && !date_in(cell) && !number_with_either_mark(cell)) {
      if (const auto spans = spans_in(cell); spans && spans->size() == 1)
        return {spans->front().from.empty() ? "0" : spans->front().from, spans->front().to};
    }
    return {std::string(cell), std::string(Table::text(row, to_))};
  }

  std::optional<DayTimes::Time> time_in(std::string_view text, const CsvRow& row,
                                        const Column& column, DayTimes::End end) {
    const auto number = number_with_either_mark(text);
    std::optional<DayTimes::Time> time;
    if (from_->name != "hour" || !number) {
      time = times_.read(text, table_, row, column, end);
    } else if (*number >= 0 && *number <= 24) {
      time = {scale_.convert(3600 * *number, TimeUnit::kSeconds, table_, column), true};
    } else {
      table_.reject(row, column, "it must be an hour from 0 to 24");
    }
    if (!time) return time;
    // A lone 0:00 has not yet shown that it needs a unit.
    if (time->is_clock) scale_.factor(TimeUnit::kSeconds, "the clock");
    has_clocks_ |= time->is_clock;
    has_others_ |= !time->is_clock && time->value != 0;
    has_words_ |= !column.suffix.empty() || !number;
    return time;
  }

  /// A period that is typed to end at 7:59 lasts until 8:00.
  [[nodiscard]] double past_the_last_minute(double time) const {
    const double second = times_.day() / kTrafficDay;
    const double quarter = 900 * std::ceil(time / second / 900);
    const double short_by = std::round(quarter - time / second);
    return short_by == 1 || short_by == 60 ? quarter * second : time;
  }

  Table& table_;
  TimeScale scale_;
  DayTimes times_;
  const Column* from_ = nullptr;
  const Column* to_;
  bool has_clocks_ = false;
  bool has_others_ = false;
  bool has_words_ = false;
};

/// Of a table that does not repeat, and is probably for other hours than the problem's.
void warn_of_a_table_apart(const std::vector<TrafficRow>& rows, bool is_plain,
                           const ProblemData& data, Faults& faults) {
  if (rows.size() < 2 || data.fleet.empty()) return;
  const auto [first, last] =
      std::ranges::minmax_element(rows, {}, [](const TrafficRow& row) { return row.period.from; });
  const double end = last->until.value_or(last->period.from);
  const auto all_shifts = [&](auto is_so) { return std::ranges::all_of(data.fleet, is_so); };
  if (is_plain && end <= 24 && data.time_unit && data.time_unit != TimeUnit::kHours) {
    faults.warn(last->where,
                fmt::format("{0} is read as {0} {1} after midnight; for hours on the clock, write "
                            "them with a colon, or call the column \"hour\"",
                            printable(last->typed), symbol_of(*data.time_unit)));
  } else if (all_shifts([&](const VehicleType& type) { return type.shift.open > end; })) {
    faults.warn(last->where, fmt::format("the last period, from {}, begins before every shift, so "
                                         "traffic never changes during the work",
                                         printable(last->typed)));
  } else if (const double start = first->period.from;
             all_shifts([&](const VehicleType& type) { return type.shift.close < start; })) {
    faults.warn(first->where, fmt::format("the first period, from {}, begins after every shift, so "
                                          "traffic never changes during the work",
                                          printable(first->typed)));
  }
}

}  // namespace

TrafficReader::TrafficReader(const TrafficTable& table, const ProblemData& data, Faults& faults)
    : name_(table.text.name), faults_(faults) {
  if (!has_trips_by_the_hour(table.text)) {
    table_.emplace(table.text, kTrafficColumns, faults, table.columns);
    list_matrices(table, data);
    return;
  }
  LongMatrices tables =
      read_matrices(table.text, &LongMatrices::durations, matrix_rows_of(data), faults);
  if (tables.hours.empty()) tables.hours.push_back({0, tables.durations.value()});
  for (HourMatrix& hour : tables.hours)
    hour.times.unit = unit_of_matrix(hour.times, table.unit, table.text);
  take_hours(std::move(tables.hours));
}

TrafficReader::TrafficReader(std::string name, std::vector<HourMatrix> hours, Faults& faults)
    : name_(std::move(name)), faults_(faults) {
  take_hours(std::move(hours));
}

void TrafficReader::take_hours(std::vector<HourMatrix> hours) {
  for (HourMatrix& hour : hours) {
    hours_.push_back(hour.seconds);
    matrices_.push_back(std::move(hour.times));
  }
}

void TrafficReader::list_matrices(const TrafficTable& table, const ProblemData& data) {
  Table& rows = table_.value();
  if (rows.rows().size() > kMaxTrafficPeriods)
    faults_.stop(name_, fmt::format("there are {} periods; the limit is {}",
                                    grouped(static_cast<double>(rows.rows().size())),
                                    grouped(kMaxTrafficPeriods)));
  const Column* column = rows.find("durations");
  std::vector<std::string> names;
  std::map<std::filesystem::path, std::size_t> known;
  for (const CsvRow& row : rows.rows()) {
    const std::string name(Table::text(row, column));
    matrix_of_row_.emplace_back();
    if (means_nothing(name)) continue;
    if (number_with_either_mark(name) && rows.find("to") != nullptr &&
        rows.find("hour") == nullptr && !rows.holds_numbers(*rows.find("to")))
      faults_.stop(rows.where_header(), "a list of trips needs a column \"hour\" to be traffic");
    const bool is_held = table.held.contains(name);
    const std::filesystem::path path =
        is_held || !table.file ? std::filesystem::path(name) : path_of_matrix(table, name);
    std::error_code ignored;
    if (!is_held &&
        (!table.file || !std::filesystem::is_regular_file(file_and_sheet(path).first, ignored))) {
      rows.reject(
          row, *column,
          fmt::format("it must name a matrix, and there is no file {}", printable(path.string())));
      continue;
    }
    const auto [entry, is_new] = known.emplace(path, names.size());
    if (is_new) names.push_back(name);
    matrix_of_row_.back() = entry->second;
  }
  faults_.raise_if_any();
  matrices_ = read_period_matrices(table, names, data, faults_);
}

double TrafficReader::seconds_a_unit(const ProblemData& data, std::string_view what) const {
  if (!data.time_unit)
    faults_.stop(name_, fmt::format("{}, but the problem's times have no unit; give `time_unit` s, "
                                    "min or h",
                                    what));
  return seconds_in(data.time_unit.value());
}

Matrix TrafficReader::in_unit_of(const ProblemData& data, std::size_t matrix) const {
  const auto& [cells, unit] = matrices_[matrix];
  const auto named = time_unit_named(unit);
  Matrix scaled =
      named ? cells.scaled(seconds_in(*named) / seconds_a_unit(data, "a matrix is in " + unit))
            : cells;
  // Two stops at one place stay as far apart as the problem has them.
  std::vector<double> diagonal(data.durations.size());
  for (std::size_t i = 0; i < diagonal.size(); ++i) diagonal[i] = data.durations(i, i);
  if (std::ranges::count(diagonal, 0) == std::ssize(diagonal)) return scaled;
  return scaled.with_diagonal(std::move(diagonal));
}

Traffic TrafficReader::read(ProblemData& data, std::optional<DayTimes::DayZero> day_zero) {
  if (!day_zero && counts_from_1970(data)) day_zero = {.day = 0, .zone = 0};
  Traffic traffic = table_ ? read_rows(*table_, data, day_zero) : read_hours(data);
  if (traffic.repeats_after && counts_from_1970(data))
    faults_.warn(name_, "the problem's times are seconds since 1970, so this clock is UTC");
  return traffic;
}

Traffic TrafficReader::read_hours(const ProblemData& data) {
  const double unit = seconds_a_unit(data, "the hours are by the clock");
  std::vector<TrafficRow> rows;
  for (std::size_t i = 0; i < hours_.size(); ++i) {
    TrafficRow& row = rows.emplace_back();
    row.period.from = hours_[i] / unit;
    row.period.durations = in_unit_of(data, i);
    row.where = name_;
    row.typed = clock(hours_[i], TimeUnit::kSeconds);
  }
  return timetable_of(std::move(rows), kTrafficDay / unit, data, faults_);
}

Traffic TrafficReader::read_rows(Table& table, ProblemData& data,
                                 std::optional<DayTimes::DayZero> day_zero) {
  PeriodTimes times(table, data.time_unit, day_zero, faults_);
  PaceColumn pace(table, faults_);
  std::vector<Matrix> matrices;
  while (matrices.size() < matrices_.size()) matrices.push_back(in_unit_of(data, matrices.size()));
  std::vector<TrafficRow> rows;
  for (const CsvRow& row : table.rows()) {
    const std::optional<std::size_t> matrix = matrix_of_row_[rows.size()];
    TrafficPeriod& period = rows.emplace_back(times.read(row)).period;
    period.factor = pace.factor_in(row);
    if (matrix) period.durations = matrices[*matrix];
  }
  faults_.raise_if_any();
  std::ranges::move(table.uses(), std::back_inserter(data.columns));
  if (rows.empty()) {
    faults_.warn(name_, "the table has no rows, so there is no traffic");
    return {};
  }
  if (times.names_a_unit()) static_cast<void>(seconds_a_unit(data, "these times name a unit"));
  if (times.mixes_forms())
    faults_.warn(table.where_header(),
                 "only some of the times are by the clock, so all count from the first midnight "
                 "and the table does not start again each day");
  if (!times.day()) {
    for (const TrafficRow& row : rows) {
      if (row.until && *row.until <= row.period.from)
        faults_.stop(row.where, fmt::format("the period from {} must end after it starts",
                                            printable(row.typed)));
    }
    warn_of_a_table_apart(rows, times.has_only_plain_numbers(), data, faults_);
  }
  return timetable_of(std::move(rows), times.day(), data, faults_);
}

void take_traffic(const TrafficTable& table, ProblemData& data,
                  std::optional<DayTimes::DayZero> day_zero, Faults& faults) {
  data.traffic = TrafficReader(table, data, faults).read(data, day_zero);
  for (const TrafficPeriod& period : data.traffic.periods) {
    const double ratio = period.durations ? mean_factor_of(period, data) : 1;
    if (ratio > 0.1 && ratio < 10) continue;
    faults.warn(table.text.name,
                fmt::format("the matrix of the period from {} is {:.3g} times the problem's "
                            "own; if its unit is another, name it in its corner, as in "
                            "\"from (min)\"",
                            start_in_words(period, data), ratio));
    return;
  }
}

}  // namespace routesim::routing
