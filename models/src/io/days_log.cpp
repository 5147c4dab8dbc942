// Days from a log that has a row for each visit.
#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "io/days_sources.hpp"
#include "models/fitting/stop_log.hpp"
#include "models/uncertainty/day_collector.hpp"
#include "models/uncertainty/model_file.hpp"
#include "support/table.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::models {
namespace {

/// The times of one of the log's stops, by day. Two visits on one day count by their mean.
using Visits = std::map<std::uint32_t, std::pair<double, int>>;

class LogOfDays {
 public:
  LogOfDays(const TextFile& text, const routing::Problem& problem, Faults& faults)
      : problem_(problem), faults_(faults), log_(read_stop_log(text, options_for_days(), faults)) {
    if (!log_[Label::kDay].is_there())
      faults.stop(
          log_.file,
          "a log of days needs a column of dates, to tell which stops were served on the same day");
    if (!log_[Label::kStop].is_there())
      faults.stop(log_.file, "a log of days needs a column \"stop\" with the stops' ids");
    if (log_.time_unit && !problem.data().time_unit)
      faults.stop(log_.file,
                  "its times name their unit, but the problem's is not known; give `time_unit`");
    if (!log_.blanks.empty())
      faults.warn(at_line(log_.file, log_.blanks.front().line),
                  counted(log_.blanks.size(), "row") +
                      " with no time, of which this is the first, cannot be used");
    add_stops();
    add_columns_of_the_day(text);
  }

  RecordedDays days() {
    DayCollector collector(problem_, log_.file, 0, headings_, faults_);
    std::vector<double> row(headings_.size());
    for (const auto& [day, line] : first_lines_) {
      std::ranges::transform(columns_, row.begin(), [day = day](const Visits& visits) {
        const auto found = visits.find(day);
        return found == visits.end() ? std::nan("") : found->second.first / found->second.second;
      });
      collector.add(row, line);
    }
    return std::move(collector).finish();
  }

 private:
  static FitOptions options_for_days() {
    FitOptions options;
    options.spread_only = true;  // plain numbers are in the problem's unit, which needs no warning
    return options;
  }

  void add_stops() {
    constexpr std::size_t kLeastDays = 5;
    const LabelColumn& names = log_[Label::kStop];
    const double to_unit = log_.time_unit
                               ? seconds_in(*log_.time_unit) /
                                     seconds_in(problem_.data().time_unit.value_or(*log_.time_unit))
                               : 1;
    std::vector<Visits> by_name(names.names.size());
    for (const Observation& row : log_.observations) {
      if (row[Label::kDay] == 0) {
        faults_.add(at_line(log_.file, row.line), "the row has no date");
        continue;
      }
      auto& [sum, count] = by_name[row[Label::kStop]][row[Label::kDay]];
      sum += to_unit * row.time;
      ++count;
    }

    std::map<std::string, std::size_t> positions;
    const DayHeadings ids(problem_);
    for (std::size_t i = 1; i < names.names.size(); ++i) {
      const auto stop = ids.stop_named(names.names[i]);
      positions.emplace(caseless(names.names[i]), i);
      if (stop) positions.emplace(caseless(problem_.stops()[*stop].id), i);
    }
    std::vector<bool> is_used(by_name.size());
    for (const routing::StopIndex customer : problem_.customers()) {
      const routing::Stop& stop = problem_.stops()[customer];
      const auto found = positions.find(caseless(name_under(names.heading, stop)));
      if (found == positions.end() ||
          by_name[found->second].size() < std::min(kLeastDays, log_[Label::kDay].names.size() - 1))
        continue;
      headings_.push_back(stop.id);
      columns_.push_back(by_name[found->second]);
      is_used[found->second] = true;
    }
    if (headings_.empty())
      faults_.stop(
          log_.file,
          fmt::format(
              "no customer of the problem is in its column {} on {} days or more; it has {}",
              quoted(names.heading), kLeastDays, some_of(std::span(names.names).subspan(1))));
    for (const Observation& row : log_.observations) {
      if (is_used[row[Label::kStop]]) first_lines_.emplace(row[Label::kDay], row.line);
    }
  }

  /// In a log a bare "weight" is that of the goods.
  void add_columns_of_the_day(const TextFile& text) {
    static constexpr std::array<ColumnSpec, 2> kSpecs = {
        {{"day_weight", ""}, {"travel_factor", ""}}};
    Faults of_cells;
    Table table(text, kSpecs, of_cells);
    for (const ColumnSpec& spec : kSpecs) {
      const Column* column = table.find(spec.name);
      if (column == nullptr) continue;
      headings_.emplace_back(spec.name);
      Visits& values = columns_.emplace_back();
      for (const CsvRow& row : table.rows()) {
        const auto seen =
            std::ranges::lower_bound(log_.observations, row.line, {}, &Observation::line);
        const std::optional<double> value = table.ratio(row, column);
        if (!value || seen == log_.observations.end() || seen->line != row.line) continue;
        if (values.try_emplace((*seen)[Label::kDay], *value, 1).first->second.first != *value)
          table.reject(row, *column, "it must be the same on all rows of one day");
      }
    }
    of_cells.raise_if_any();
  }

  const routing::Problem& problem_;
  Faults& faults_;
  StopLog log_;
  std::vector<std::string> headings_;
  std::vector<Visits> columns_;
  std::map<std::uint32_t, std::size_t> first_lines_;  // of the days that have any of the stops
};

}  // namespace

RecordedDays days_in_log(const TextFile& text, const routing::Problem& problem, Faults& faults) {
  return LogOfDays(text, problem, faults).days();
}

}  // namespace routesim::models
