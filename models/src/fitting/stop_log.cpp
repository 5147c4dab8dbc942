#include "models/fitting/stop_log.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include "fitting/log_columns.hpp"
#include "fitting/log_labels.hpp"
#include "support/numbers.hpp"
#include "support/times.hpp"
#include "support/timestamps.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::models {
namespace {

std::vector<ColumnSpec> columns_to_know(const std::string& column, const std::string& by) {
  std::vector<ColumnSpec> specs = {{column, ""}};
  if (column.empty()) specs.assign(kLogTimeColumns.begin(), kLogTimeColumns.end());
  if (!by.empty()) specs.push_back({by, ""});
  return specs;
}

/// "stop_id", "Customer no." and the like.
bool names_a_thing(const Column& column) {
  constexpr auto kWords = std::to_array<std::string_view>(
      {"id", "no", "nr", "number", "code", "index", "customer", "vehicle", "route", "driver"});
  return std::ranges::find(kWords, last_word(column.heading)) != kWords.end();
}

/// Seconds since 1970, from the year 2001 to 2286.
bool is_unix_time(std::optional<double> value) { return value >= 1e9 && value < 1e10; }

/// "0855" or "1420".
bool is_clock_without_colon(std::string_view cell) {
  return cell.size() == 4 && clock_time(fmt::format("{}:{}", cell.substr(0, 2), cell.substr(2))) &&
         cell < "2400";
}

class LogReader {
 public:
  LogReader(const TextFile& file, const FitOptions& options, Faults& faults)
      : faults_(faults),
        options_(options),
        column_name_(canonical_name(options.column)),
        by_name_(canonical_name(options.by)),
        table_(file, columns_to_know(column_name_, by_name_), faults),
        times_(options.time_unit),
        log_{.file = file.name} {}

  StopLog read() {
    choose_columns();
    refuse_clocks_without_colons();
    counts_days_ = counts_days();
    if (counts_days_)
      faults_.warn(table_.where_header(),
                   "the times are read as a spreadsheet's days, so 0.5 is noon");
    const Column* arrival = second_ ? &first_ : measured(table_, "arrival");
    take_columns(arrival);
    LabelReader labels(table_, options_, arrival, log_, faults_);

    for (const CsvRow& row : table_.rows()) {
      if (means_nothing(Table::text(row, &first_)) ||
          (second_ && means_nothing(Table::text(row, &*second_)))) {
        Observation& blank = log_.blanks.emplace_back(Observation{0, row.line});
        labels.read(row, blank);
        if (options_.problem || second_) blank.arrival = time_of(row, arrival);
      } else if (const auto time =
                     second_ ? stay(row, *second_)
                             : times_.time(table_, row, &first_, TimeScale::Kind::kShortDuration)) {
        Observation& observation = log_.observations.emplace_back(Observation{*time, row.line});
        labels.read(row, observation);
        if (options_.problem || second_) observation.arrival = time_of(row, arrival);
      }
    }
    log_.time_unit = times_.unit(faults_);
    faults_.raise_if_any();
    const auto ungrouped = std::ranges::count(
        log_.observations, 0U, [](const Observation& row) { return row[Label::kBy]; });
    if (!log_[Label::kBy].heading.empty() && ungrouped > 0) {
      faults_.warn(log_.file,
                   fmt::format("{} with no {} count only towards the fit to all",
                               counted(ungrouped, "row"), quoted(log_[Label::kBy].heading)));
    }
    log_.columns = table_.uses();
    if (!log_.time_unit && !options_.spread_only)
      faults_.warn(table_.where_header(),
                   "the times name no unit, so a problem will take the model to be in its own; "
                   "give `time_unit`");
    if (log_.observations.size() < 2)
      faults_.stop(log_.file, "a fit needs at least 2 observed times");
    return std::move(log_);
  }

 private:
  /// A spreadsheet keeps a time as a share of the day, and a date as a count of days from 1900.
  [[nodiscard]] bool counts_days() const {
    if (!second_ || !first_.suffix.empty()) return false;
    bool has_any_row = false;
    for (const CsvRow& row : table_.rows()) {
      const auto from = number_with_either_mark(Table::text(row, &first_));
      const auto to = number_with_either_mark(Table::text(row, &*second_));
      if (!from || !to) continue;
      const bool is_dated = *from > 30'000 && *from < 70'000 && std::abs(*to - *from) < 0.2;
      if (!is_dated &&
          (std::max(*from, *to) >= 1 || times_.plain_unit() == routing::TimeUnit::kHours))
        return false;
      has_any_row = has_any_row || *to != *from;
    }
    return has_any_row;
  }

  void choose_columns() {
    if (!column_name_.empty()) {
      first_ = table_.require(column_name_);
    } else if (const auto [arrival, departure] =
                   std::pair(measured(table_, "arrival"), measured(table_, "departure"));
               arrival != nullptr && departure != nullptr &&
               (table_.find("duration") == nullptr || table_.find("duration")->doubt > 0)) {
      first_ = *arrival;
      second_ = *departure;
    } else if (table_.find("duration") != nullptr) {
      first_ = table_.require("duration");
      if (table_.find("arrival") != nullptr && table_.find("departure") != nullptr) {
        faults_.warn(
            table_.where_header(),
            fmt::format("{} is fitted, not the time from arrival to departure; remove that "
                        "column if it holds planned times",
                        quoted(first_.heading)));
      }
    } else {
      first_ = only_column_of_numbers();
    }
    // A heading such as "seconds" or "dwell_min" ends in its unit.
    if (const std::string word = last_word(first_.heading); time_unit_named(word))
      first_.suffix = word;
    log_.what =
        second_ ? fmt::format("{} to {}", first_.heading, second_->heading) : first_.heading;
  }

  void take_columns(const Column* arrival) {
    for (const Column& column : table_.columns()) table_.take(column, "");
    if (arrival != nullptr) table_.take(*arrival, "arrival");
    table_.take(second_.value_or(first_), second_ ? "departure" : "duration");
  }

  /// On a scale that only keeps the order of a route's stops and the time between them.
  std::optional<double> time_of(const CsvRow& row, const Column* column) {
    constexpr double kDay = 86400;
    const std::string_view cell = Table::text(row, column);
    if (means_nothing(cell)) return std::nullopt;
    const auto number = number_with_either_mark(cell);
    std::optional<double> seconds;
    if (const auto stamp = timestamp_in(cell)) {
      seconds = kDay * stamp->days[0].value_or(stamp->days[1].value_or(0)) + stamp->seconds +
                stamp->offset.value_or(0);
    } else if (number && (counts_days_ || is_unix_time(number))) {
      seconds = counts_days_ ? kDay * *number : *number;
    } else {
      return times_.time(table_, row, column);
    }
    return *seconds * times_.factor(routing::TimeUnit::kSeconds, "a timestamp");
  }

  void refuse_clocks_without_colons() {
    const auto looks_so = [&](const CsvRow& row) {
      return is_clock_without_colon(Table::text(row, &first_)) &&
             is_clock_without_colon(Table::text(row, &*second_));
    };
    if (!second_ || !first_.suffix.empty() || table_.rows().empty() ||
        !std::ranges::all_of(table_.rows(), looks_so))
      return;
    faults_.stop(
        table_.where(table_.rows().front()),
        fmt::format("{} looks like hours and minutes; write it with a colon or, if it is a "
                    "plain number, put its unit in the heading",
                    quoted(Table::text(table_.rows().front(), &first_))));
  }

  Column only_column_of_numbers() {
    std::vector<const Column*> numeric;
    std::string headings;
    for (const Column& column : table_.columns()) {
      if (plain_number(column.heading))
        faults_.stop(table_.where_header(), "the file needs a header row, such as \"seconds\"");
      const auto is_number = [&](const CsvRow& row) {
        return plain_number(Table::text(row, &column)).has_value();
      };
      if (column.name != by_name_ && std::ranges::any_of(table_.rows(), is_number))
        numeric.push_back(&column);
      if (headings.size() < 200)
        headings += (headings.empty() ? "" : ", ") + quoted(column.heading);
    }
    // Beside other columns, one of numbers may as well name the stop as time it.
    const std::size_t columns =
        table_.columns().size() - (table_.find(by_name_) == nullptr || by_name_.empty() ? 0 : 1);
    if (numeric.size() == 1 && !names_a_thing(*numeric[0]) &&
        (columns == 1 || time_unit_named(last_word(numeric[0]->heading))))
      return *numeric.front();
    faults_.stop(table_.where_header(),
                 fmt::format("which column holds the stop times? Give `column`, or name two "
                             "columns arrival and departure; the header has {}",
                             headings));
  }

  std::optional<double> stay(const CsvRow& row, const Column& departure) {
    const auto from = timestamp_in(Table::text(row, &first_));
    const auto to = timestamp_in(Table::text(row, &departure));
    std::optional<double> time;
    if (from && to) {
      time = seconds_between(*from, *to);
      if (!time) table_.reject(row, departure, "it must be written the way the arrival is");
      if (time) *time *= times_.factor(routing::TimeUnit::kSeconds, "a timestamp");
    } else if (from || to) {
      table_.reject(row, from ? departure : first_,
                    "it must be a time such as 2026-03-01 08:15:30 or 8:15");
    } else {
      time = stay_between_numbers(row, departure);
    }
    if (time.value_or(0) >= 0) return time;
    table_.reject(row, departure,
                  fmt::format("that is before the arrival, {}", quoted(Table::text(row, &first_))));
    return std::nullopt;
  }

  std::optional<double> stay_between_numbers(const CsvRow& row, const Column& departure) {
    const auto arrived = plain_number(Table::text(row, &first_));
    const auto left = plain_number(Table::text(row, &departure));
    if (const auto from = number_with_either_mark(Table::text(row, &first_)),
        to = number_with_either_mark(Table::text(row, &departure));
        counts_days_ && from && to)
      return std::round(86400 * (*to - *from + (*to - *from < -0.75 ? 1 : 0))) *
             times_.factor(routing::TimeUnit::kSeconds, "a timestamp");
    if (is_unix_time(arrived) && is_unix_time(left))
      return (*left - *arrived) * times_.factor(routing::TimeUnit::kSeconds, "a timestamp");
    const auto from = times_.time(table_, row, &first_);
    const auto to = times_.time(table_, row, &departure);
    if (!from || !to) return std::nullopt;
    return *to - *from;
  }

  Faults& faults_;
  const FitOptions& options_;
  std::string column_name_;
  std::string by_name_;
  Table table_;
  TimeScale times_;
  StopLog log_;
  bool counts_days_ = false;
  Column first_;
  std::optional<Column> second_;
};

}  // namespace

StopLog read_stop_log(const TextFile& file, const FitOptions& options, Faults& faults) {
  return LogReader(file, options, faults).read();
}

}  // namespace routesim::models
