#include "models/running/day_log.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "fitting/log_columns.hpp"
#include "models/fitting/stop_log.hpp"
#include "routing/io/common/stop_finder.hpp"
#include "routing/problem/collections.hpp"
#include "running/log_clock.hpp"
#include "support/numbers.hpp"
#include "support/times.hpp"
#include "support/wording.hpp"
#include "support/workbook.hpp"

namespace routesim::models {
namespace {

constexpr std::size_t kMostLogRows = 200'000;
constexpr std::string_view kStatusHeadings =
    "status state result outcome event activity kind type delivery_status stop_status ergebnis "
    "statut estado";
constexpr std::string_view kFailedWords =
    "failed fail failure refused rejected undelivered unsuccessful aborted absent closed missed "
    "fehlgeschlagen echec fallido mislukt";
constexpr std::string_view kBreakWords = "break lunch pause rest pauze descanso";
constexpr std::string_view kDepotWords = "depot base hub warehouse start end return home";

LogTime moment_of_now(const LogClock& clock, const routing::Problem& problem,
                      std::string_view now) {
  const auto moment = clock.read(trimmed(now));
  if (moment) return *moment;
  throw routing::InputError(fmt::format(
      "`now` is {}; it must be {}", quoted(now),
      problem.data().time_unit
          ? "a time such as 11:00 or 2026-03-03 11:00"
          : "a plain number, since the problem has no unit of time; or give `time_unit`"));
}

class DayLogReader {
 public:
  DayLogReader(const TextFile& file, const routing::Problem& problem, Faults& faults)
      : problem_(problem),
        faults_(faults),
        table_(file, kLogTimeColumns, faults),
        find_stop_(problem.stops()),
        clock_(problem),
        lengths_(problem.data().time_unit),
        log_{.source = file.name} {}

  DayLog read(std::string_view now) {
    if (table_.rows().size() > kMostLogRows)
      faults_.stop(log_.source, fmt::format("it has {} rows; the limit for `progress` is {}",
                                            grouped(static_cast<double>(table_.rows().size())),
                                            grouped(static_cast<double>(kMostLogRows))));
    choose_columns();
    for (const CsvRow& row : table_.rows()) {
      for (const Column* column : {date_, arrival_, departure_})
        clock_.survey(Table::text(row, column));
    }
    std::ranges::for_each(table_.rows(), [&](const CsvRow& row) { read_row(row); });
    faults_.raise_if_any();
    tell_of_unknown_stops();
    number_the_days(now.empty() ? std::nullopt
                                : std::optional(moment_of_now(clock_, problem_, now)));
    log_.columns = table_.uses();
    return std::move(log_);
  }

 private:
  void choose_columns() {
    arrival_ = measured(table_, "arrival");
    departure_ = measured(table_, "departure");
    if (arrival_ == nullptr && departure_ == nullptr) table_.require("arrival");
    if (departure_ == nullptr) duration_ = table_.find("duration");
    for (const Column& column : table_.columns()) table_.take(column, "");
    for (const auto& [column, use] :
         {std::pair(arrival_, "arrival"), std::pair(departure_, "departure"),
          std::pair(duration_, "duration")}) {
      if (column != nullptr) table_.take(*column, use);
    }
    date_ = take_label("date");
    for (const std::string_view name : {"vehicle", "driver", "route"}) {
      if (const Column* column = take_label(name)) names_.push_back(column);
    }
    for (const Column& column : table_.columns()) {
      if (!is_among(canonical_name(column.heading), kStatusHeadings)) continue;
      statuses_.push_back(&column);
      table_.take(column, "status");
    }
    choose_stop_column();
    refuse_what_only_looks_like_a_time();
  }

  const Column* take_label(std::string_view name) {
    const Column* best = nullptr;
    std::size_t least_doubt = 0;
    for (const Column& column : table_.columns()) {
      const Column meant = identify(column.heading, kLabelColumns);
      if (!meant.known || meant.name != name || table_.is_taken(column) ||
          table_.is_blank(column) || (name == "date" && !table_.holds_numbers(column)) ||
          (best != nullptr && meant.doubt >= least_doubt))
        continue;
      best = &column;
      least_doubt = meant.doubt;
    }
    if (best != nullptr) table_.take(*best, std::string(name));
    return best;
  }

  /// The one that names the most stops. An order number and an account may both be there.
  void choose_stop_column() {
    std::tuple<std::size_t, bool, int> best;
    for (const Column& column : table_.columns()) {
      const Column meant = identify(column.heading, kLabelColumns);
      if (table_.is_taken(column) || (meant.known && meant.name != "stop")) continue;
      routing::StopFinder find(problem_.stops());
      find.also_by(column.heading);
      std::set<routing::StopIndex> named;
      for (const CsvRow& row : table_.rows()) {
        if (const auto stop = find(Table::text(row, &column))) named.insert(*stop);
      }
      // A column of plain counts can match any numbered stops, so its heading has to say so.
      if (!meant.known && (named.empty() || table_.holds_numbers(column))) named.clear();
      const auto score = std::tuple(named.size(), meant.known, -static_cast<int>(meant.doubt));
      if ((!meant.known && named.empty()) || (stop_ != nullptr && score <= best)) continue;
      best = score;
      stop_ = &column;
    }
    if (stop_ == nullptr)
      faults_.stop(table_.where_header(),
                   "no column names the stops; call the one that has their ids \"stop\"");
    table_.take(*stop_, "stop");
    find_stop_.also_by(stop_->heading);
  }

  /// 0855 and 0.37 are times to a person or a spreadsheet, and numbers to anyone else.
  void refuse_what_only_looks_like_a_time() {
    const Column* column = arrival_ != nullptr ? arrival_ : departure_;
    if (!problem_.data().time_unit || unit_of(*column)) return;
    for (const CsvRow& row : table_.rows()) {
      const std::string_view cell = Table::text(row, column);
      const double count = number_with_either_mark(cell).value_or(0);
      if ((cell.size() == 4 && cell[0] == '0' && count >= 1) ||
          (count > 0 && count < 1 && problem_.data().time_unit != routing::TimeUnit::kHours))
        faults_.stop(table_.where(row),
                     fmt::format("{} looks like a time of day; write it with a colon or, if it is "
                                 "a plain number, put its unit in the heading",
                                 quoted(cell)));
    }
  }

  static std::optional<routing::TimeUnit> unit_of(const Column& column) {
    return time_unit_named(last_word(column.heading));
  }

  std::optional<LogTime> moment_in(const CsvRow& row, const Column* column) {
    const std::string_view cell = Table::text(row, column);
    if (column == nullptr || means_nothing(cell) || cell == "NaT") return std::nullopt;
    const auto moment = clock_.read(cell, unit_of(*column));
    if (!moment)
      table_.reject(row, *column,
                    problem_.data().time_unit
                        ? "it must be a time such as 8:15 or 2026-03-01 08:15:30"
                        : "the problem has no unit of time, so it must be a plain number; or give "
                          "`time_unit`");
    return moment;
  }

  [[nodiscard]] bool status_says(const CsvRow& row, std::string_view words) const {
    return std::ranges::any_of(statuses_, [&](const Column* column) {
      return has_any(words_in(Table::text(row, column)), words);
    });
  }

  /// False if the problem has no such stop.
  bool identify_stop(const CsvRow& row, LogRow& read) const {
    const std::string_view cell = Table::text(row, stop_);
    const std::vector<std::string> words = words_in(cell.substr(0, 100));
    read.stop = find_stop_(cell);
    const auto collection = routing::collection_named(problem_, cell);
    const bool is_a_customer = read.stop && !problem_.stops()[*read.stop].is_depot;
    if (status_says(row, kBreakWords) ||
        (!read.stop && !words.empty() && is_among(words.front(), kBreakWords))) {
      read.kind = LogRow::Kind::kBreak;
      read.stop.reset();
    } else if (is_a_customer) {
      const bool has_failed = status_says(row, kFailedWords) || status_says(row, "not no nobody");
      read.kind = has_failed ? LogRow::Kind::kFailed : LogRow::Kind::kVisit;
    } else if (collection) {
      read.kind = LogRow::Kind::kCollection;
      read.stop = collection->stop;
    } else {
      read.kind = LogRow::Kind::kDepot;
      return read.stop || has_any(words, kDepotWords) ||
             (words.empty() && status_says(row, kDepotWords));
    }
    return true;
  }

  void read_row(const CsvRow& row) {
    LogRow read{.origin = table_.where(row)};
    const bool is_known = identify_stop(row, read);
    std::optional<LogTime> arrival = moment_in(row, arrival_);
    std::optional<LogTime> departure = moment_in(row, departure_);
    if (!arrival && !departure && read.kind != LogRow::Kind::kFailed) return;  // still to come
    if (!is_known) return unknown_.push_back(&row);
    if (arrival) read.arrival = arrival->time;
    if (departure) read.departure = departure->time;
    if (arrival && !means_nothing(Table::text(row, duration_)))
      read.departure =
          arrival->time +
          lengths_.time(table_, row, duration_, TimeScale::Kind::kShortDuration).value_or(0);
    if (arrival && departure && departure->time < arrival->time) {
      if (arrival->time - departure->time > 0.75 * clock_.day() && clock_.day() > 0) {
        read.departure = departure->time + clock_.day();
      } else {
        table_.reject(
            row, *departure_,
            fmt::format("that is before the arrival, {}", quoted(Table::text(row, arrival_))));
      }
    }
    for (const Column* column : names_) {
      if (const std::string_view name = Table::text(row, column); !means_nothing(name))
        read.names.emplace_back(without_formula_guard(name));
    }
    std::optional<double> date = arrival.value_or(departure.value_or(LogTime())).date;
    if (const std::string_view cell = Table::text(row, date_); !date && !means_nothing(cell)) {
      date = clock_.date(cell);
      if (!date) table_.reject(row, *date_, "it must be a date such as 2026-03-01");
    }
    dates_.push_back(date ? date : dates_.empty() ? std::nullopt : dates_.back());
    log_.rows.push_back(std::move(read));
  }

  void tell_of_unknown_stops() const {
    if (unknown_.empty()) return;
    const std::string where = table_.where(*unknown_.front());
    const std::string what =
        fmt::format("the problem has no stop {}", quoted(Table::text(*unknown_.front(), stop_)));
    if (unknown_.size() > log_.rows.size())
      faults_.stop(where, fmt::format("{}, nor those of {} of the log's {} in all; is the log for "
                                      "another problem?",
                                      what, unknown_.size(),
                                      counted(unknown_.size() + log_.rows.size(), "row")));
    faults_.warn(where, unknown_.size() == 1
                            ? what + ", so that row is left out"
                            : fmt::format("{}, so that row and {} like it are left out", what,
                                          unknown_.size() - 1));
  }

  void number_the_days(std::optional<LogTime> now) {
    std::set<double> dates;
    for (const std::optional<double>& date : dates_) {
      if (date) dates.insert(*date);
    }
    const double first = dates.empty() ? 0 : *dates.begin();
    const double last = dates.empty() ? 0 : *dates.rbegin();
    const double today = now && !dates.empty() ? now->date.value_or(last) : last;
    if (!clock_.spans_days() && !dates.empty() && !dates.contains(today))
      throw routing::InputError(
          fmt::format("`now` is on a day for which {} has no rows", printable(log_.source)));
    if (now) log_.now = now->time + (clock_.spans_days() ? (today - first) * clock_.day() : 0);
    for (std::size_t i = 0; i < log_.rows.size(); ++i) {
      LogRow& row = log_.rows[i];
      const double days = dates_[i].value_or(first) - first;
      row.day = clock_.spans_days() ? 0 : static_cast<std::size_t>(days);
      for (std::optional<double>* time : {&row.arrival, &row.departure}) {
        if (clock_.spans_days() && time->has_value()) **time += days * clock_.day();
      }
    }
    std::erase_if(log_.rows,
                  [&](const LogRow& row) { return static_cast<double>(row.day) > today - first; });
  }

  const routing::Problem& problem_;
  Faults& faults_;
  Table table_;
  routing::StopFinder find_stop_;
  LogClock clock_;
  TimeScale lengths_;
  DayLog log_;
  const Column* arrival_ = nullptr;
  const Column* departure_ = nullptr;
  const Column* duration_ = nullptr;
  const Column* date_ = nullptr;
  const Column* stop_ = nullptr;
  std::vector<const Column*> names_;
  std::vector<const Column*> statuses_;
  std::vector<std::optional<double>> dates_;  // of the rows that were kept
  std::vector<const CsvRow*> unknown_;
};

}  // namespace

DayLog day_log_from_text(const TextFile& file, const routing::Problem& problem,
                         std::string_view now, Faults& faults) {
  return DayLogReader(file, problem, faults).read(now);
}

DayLog read_day_log(const std::filesystem::path& path, const routing::Problem& problem,
                    std::string_view now, const routing::WarningHandler& warn) {
  if (path.empty()) {
    if (now.empty())
      throw routing::InputError("give `progress` or `now`, to say how far the day has got");
    return {.now = moment_of_now(LogClock(problem), problem, now).time, .is_in_the_fleet = true};
  }
  Faults faults(warn);
  return day_log_from_text(read_text_or_sheet(path, kLogSheetWords, faults), problem, now, faults);
}

}  // namespace routesim::models
