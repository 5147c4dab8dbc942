#include "models/uncertainty/day_collector.hpp"

#include <cmath>
#include <set>

#include <fmt/format.h>

#include "routing/search/core/random.hpp"
#include "sim/simd/lanes.hpp"
#include "support/limits.hpp"
#include "support/wording.hpp"

namespace routesim::models {
namespace {

/// `ids` are the customers without a column.
void warn_of_unknown(const std::vector<std::string>& unknown, const std::vector<std::string>& ids,
                     const std::string& header, Faults& faults) {
  std::vector<std::string_view> wanted(ids.begin(), ids.end());
  wanted.insert(wanted.end(), {kWeightHeading, "travel_factor"});
  const std::string meant = likely_meaning(unknown.front(), wanted);
  faults.warn(
      header,
      fmt::format("{} {} no stop of the problem, and {} not read{}", some_of(unknown),
                  unknown.size() == 1 ? "names" : "name", unknown.size() == 1 ? "is" : "are",
                  meant.empty() ? ""
                                : fmt::format("; is {} meant for {}?", quoted(unknown.front()),
                                              quoted(meant))));
}

}  // namespace

DayCollector::DayCollector(const routing::Problem& problem, std::string source,
                           std::size_t header_line, const std::vector<std::string>& headings,
                           Faults& faults)
    : problem_(problem),
      source_(std::move(source)),
      faults_(faults),
      headings_(headings),
      builder_({source_}, choose_columns(header_line)) {}

std::vector<DayColumn> DayCollector::choose_columns(std::size_t header_line) {
  using enum DayHeading::Kind;
  const std::string header = header_line == 0 ? source_ : at_line(source_, header_line);
  std::ranges::transform(headings_, std::back_inserter(meanings_), DayHeadings(problem_));
  std::vector<DayColumn> columns;
  std::vector<std::string> unknown;
  std::set<std::tuple<DayHeading::Kind, Quantity, std::string>> seen;
  for (std::size_t i = 0; i < headings_.size(); ++i) {
    const auto& [kind, column, unit] = meanings_[i];
    if (kind == kUnknown) unknown.push_back(headings_[i]);
    if (kind == kUnknown || kind == kLabel) continue;
    if (!seen.emplace(kind, column.quantity, column.stop).second)
      faults_.stop(header,
                   fmt::format("{} is the second column for the same thing", quoted(headings_[i])));
    if (kind == kWeight) {
      weight_heading_ = i;
    } else {
      used_.push_back({i, unit && meanings_[i].is_time() ? factor_from(*unit, i, header_line) : 1});
      columns.push_back(column);
    }
  }

  std::vector<std::string> ids;
  for (const routing::StopIndex stop : problem_.customers()) {
    if (!seen.contains({kColumn, Quantity::kService, problem_.stops()[stop].id}))
      ids.push_back(problem_.stops()[stop].id);
  }
  if (columns.empty() || (ids.size() == problem_.customers().size() && !unknown.empty()))
    faults_.stop(
        header,
        fmt::format("no column is headed by a customer's id, such as {}; the headings are {}",
                    some_of(ids, 2), some_of(headings_, 5)));
  if (!unknown.empty()) warn_of_unknown(unknown, ids, header, faults_);
  return columns;
}

std::string DayCollector::where(std::size_t line) const {
  return line == 0 ? fmt::format("{}, day {}", source_, days_ + empty_rows_ + 1)
                   : at_line(source_, line);
}

double DayCollector::factor_from(routing::TimeUnit unit, std::size_t heading,
                                 std::size_t line) const {
  const auto own = problem_.data().time_unit;
  if (!own)
    faults_.stop(
        line == 0 ? source_ : where(line),
        fmt::format("a time of {} names its unit, but the problem's is not known; give `time_unit`",
                    quoted(headings_[heading])));
  return seconds_in(unit) / seconds_in(*own);
}

float DayCollector::checked(double value, std::size_t heading, std::size_t line) {
  const DayHeading& meaning = meanings_[heading];
  const bool is_stop =
      meaning.kind == DayHeading::Kind::kColumn && meaning.column.quantity == Quantity::kService;
  if (value >= 0 && value <= kMaxValue) return static_cast<float>(value);
  const std::string name = quoted(headings_[heading]);
  if (!std::isnan(value)) {
    faults_.add(where(line),
                fmt::format("{} is {:g}; it must be {}", name, value,
                            value < 0 ? "0 or more" : fmt::format("at most {:g}", kMaxValue)));
  } else if (!is_stop) {
    faults_.add(where(line), fmt::format("{} is blank; it needs a value on every day", name));
  } else {
    if (gaps_++ == 0) first_gap_ = fmt::format("{} at {}", name, where(line));
    return std::nanf("");
  }
  return 0;
}

void DayCollector::expect(std::uint64_t days) const {
  if (days > kMaxRecordedDays)
    faults_.stop(source_, fmt::format("it has more days than the limit of {}", kMaxRecordedDays));
}

void DayCollector::add(std::span<const double> cells, std::size_t line) {
  expect(days_ + empty_rows_ + 1);
  if (std::ranges::all_of(used_,
                          [&](const Used& used) { return std::isnan(cells[used.heading]); })) {
    if (empty_rows_ == 0) first_empty_row_ = where(line);
    ++empty_rows_;
    return;
  }
  for (Used& used : used_) {
    const float value =
        rows_.emplace_back(checked(used.factor * cells[used.heading], used.heading, line));
    if (std::isnan(value)) continue;
    used.sum += value;
    ++used.count;
  }
  weights_.push_back(weight_heading_ ? checked(cells[*weight_heading_], *weight_heading_, line)
                                     : 1);
  has_weight_ = has_weight_ || weights_.back() > 0;
  if (++days_ % sim::kBlockDays == 0) hand_on();
}

// A gap takes the stop's time on some other day, at the pace of its own day. So stops that are slow
// together stay so.
void DayCollector::fill_gaps() {
  const std::size_t width = used_.size();
  const std::size_t days = weights_.size();
  std::vector<double> paces(days);
  for (std::size_t day = 0; day < days; ++day) {
    // One stop's worth of the usual pace keeps a day with few stops from looking extreme.
    double sum = 1;
    double count = 1;
    for (std::size_t column = 0; column < width; ++column) {
      const Used& used = used_[column];
      const float value = rows_[day * width + column];
      if (std::isnan(value) || used.sum == 0 ||
          meanings_[used.heading].column.quantity != Quantity::kService)
        continue;
      sum += value * used.count / used.sum;
      ++count;
    }
    paces[day] = sum / count;
  }
  for (std::size_t column = 0; column < width; ++column) {
    const Used& used = used_[column];
    if (used.count == 0)
      faults_.stop(source_, fmt::format("{} is blank on {}; fill the column, or remove it so that "
                                        "the model gives this stop's times",
                                        quoted(headings_[used.heading]),
                                        days_ % sim::kBlockDays == 0
                                            ? "each of the first " + counted(days_, "day")
                                            : "every day"));
    std::vector<double> usual;
    for (std::size_t day = 0; day < days; ++day) {
      if (const float value = rows_[day * width + column]; !std::isnan(value))
        usual.push_back(value / paces[day]);
    }
    if (usual.empty()) usual.push_back(used.sum / used.count);
    for (std::size_t day = 0; day < days; ++day) {
      if (float& value = rows_[day * width + column]; std::isnan(value))
        value = static_cast<float>(
            paces[day] * usual[routing::scramble((days_ - day) * width + column) % usual.size()]);
    }
  }
}

void DayCollector::hand_on() {
  if (gaps_ > 0) fill_gaps();
  for (std::size_t day = 0; day < weights_.size(); ++day)
    builder_.add(std::span(rows_).subspan(day * used_.size(), used_.size()), weights_[day]);
  rows_.clear();
  weights_.clear();
}

void DayCollector::compare_with_the_problem() const {
  constexpr double kMostRatio = 8;
  double recorded = 0;
  double stated = 0;
  for (const Used& used : used_) {
    const DayColumn& column = meanings_[used.heading].column;
    if (column.quantity == Quantity::kTravelFactor &&
        (used.sum > kMostRatio * used.count || used.count > kMostRatio * used.sum))
      faults_.stop(source_, fmt::format("{} is {:.4g} on average; it must be a factor on travel "
                                        "times, with 1 for those of the matrix",
                                        quoted(headings_[used.heading]), used.sum / used.count));
    if (column.quantity != Quantity::kService) continue;
    recorded += used.sum / used.count;
    stated += problem_.stops()[problem_.find_stop(column.stop).value_or(0)].service;
  }
  if (stated == 0 || (recorded < kMostRatio * stated && stated < kMostRatio * recorded)) return;
  const auto unit = problem_.data().time_unit;
  faults_.warn(
      source_,
      fmt::format("its stops take {:.3g} times as long as the problem says. Plain numbers are read "
                  "in the problem's unit{}; a heading may name another, as in \"17 (min)\"",
                  recorded / stated,
                  unit ? fmt::format(", which is {}", routing::symbol_of(*unit)) : ""));
}

RecordedDays DayCollector::finish() && {
  faults_.raise_if_any();
  if (days_ < 2)
    faults_.stop(source_, fmt::format("it has {}; at least 2 are needed", counted(days_, "day")));
  if (!has_weight_) faults_.stop(source_, "every day has a weight of 0");
  hand_on();
  compare_with_the_problem();
  if (empty_rows_ > 0)
    faults_.warn(first_empty_row_,
                 counted(empty_rows_, "row") +
                     " with no times at all, of which this is the first, cannot be used");
  if (gaps_ > 0)
    faults_.warn("", fmt::format("{} of {} times are blank, the first being {}. Each is taken from "
                                 "another day of that stop, at the pace of its own day",
                                 grouped(static_cast<double>(gaps_)),
                                 grouped(static_cast<double>(days_ * used_.size())), first_gap_));
  return RecordedDays(std::move(builder_).finish(DayTable::Builder::Moments::kMeasure));
}

RecordedDays::RecordedDays(const routing::Problem& problem,
                           const std::vector<std::string>& headings, std::span<const double> cells,
                           const routing::WarningHandler& warn) {
  Faults faults(warn);
  DayCollector collector(
      problem, "the table of days", 0,
      headings.empty() ? usual_headings(problem, problem.customers().size(), "") : headings,
      faults);
  if (cells.size() % collector.meanings().size() != 0)
    faults.stop("the table of days",
                fmt::format("{} do not make whole rows of {}", counted(cells.size(), "cell"),
                            collector.meanings().size()));
  collector.add_rows(cells);
  table_ = std::move(collector).finish().table_;
}

}  // namespace routesim::models
