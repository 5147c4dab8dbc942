#include "fitting/log_checks.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "fitting/cells.hpp"
#include "fitting/drift.hpp"
#include "fitting/log_order.hpp"
#include "fitting/stop_means.hpp"
#include "models/fitting/flaws.hpp"
#include "models/uncertainty/fit_findings.hpp"
#include "routing/search/core/random.hpp"
#include "sim/distributions/special_functions.hpp"
#include "sim/statistics/intervals.hpp"
#include "support/quantities.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::models {
namespace {

constexpr std::size_t kLeastRowsToCheck = 30;

double point_of(const std::vector<double>& sorted, double share) {
  return sorted[static_cast<std::size_t>(share * static_cast<double>(sorted.size() - 1))];
}

std::size_t count_up_to(const std::vector<double>& sorted, double time) {
  return std::ranges::upper_bound(sorted, time) - sorted.begin();
}

double score_of_rank(std::size_t rank, std::size_t count) {
  return -sim::normal_tail_quantile((static_cast<double>(rank) + 0.5) / static_cast<double>(count));
}

}  // namespace

LogChecks::LogChecks(StopLog& log, const FitOptions& options) : log_(log), options_(options) {
  for (const std::string& name : options.trust) {
    if (std::ranges::count(kTrustNames, name) == 0)
      throw routing::InputError(unknown_name("flaw to `trust`", name, kTrustNames));
  }
}

bool LogChecks::found(std::string_view flaw, std::size_t line, const std::string& what,
                      const std::string& treatment) {
  const bool is_trusted = trusts(options_, flaw);
  flaws_.emplace_back(flaw);
  warnings_.push_back(
      fmt::format("{}: {}. {}", line == 0 ? log_.file : at_line(log_.file, line), what,
                  is_trusted ? "Nothing was done about that, as asked"
                             : fmt::format("{}; `trust` {} overrules that", treatment, flaw)));
  return !is_trusted;
}

std::string LogChecks::in_words(double time) const {
  return fmt::format("{:.5g}{}{}", time, log_.time_unit ? " " : "",
                     log_.time_unit ? symbol_of(*log_.time_unit) : "");
}

std::vector<double> LogChecks::sorted_times() const {
  std::vector<double> times;
  for (const Observation& row : log_.observations) {
    if (row.time > 0) times.push_back(row.time);
  }
  std::ranges::sort(times);
  return times;
}

void LogChecks::treat_rows() {
  fill_blanks();
  leave_out_lunches();
  leave_out_clock_outs();
  leave_out_near_zeros();
  lift_the_cap();
  drop_unused_names(log_);
}

// Where the next arrival is known, so is how long the stop took, but for the drive.
void LogChecks::fill_blanks() {
  constexpr double kDoubtPerShare =
      0.8;  // puts a blank that took over twice the mean at the 95% point
  if (log_.blanks.empty()) return;
  const VisitOrder order(log_);
  std::vector<double> drives;
  std::vector<Observation> filled;
  for (std::size_t i = 0; log_.has_routes() && i < order.visits.size(); ++i) {
    if (!order.leads_on(i)) continue;
    Observation row = order.visits[i].row;
    row.time = order.visits[i + 1].row.arrival.value_or(0) - row.arrival.value_or(0) - row.time;
    if (order.visits[i].is_blank) {
      filled.push_back(row);
    } else {
      drives.push_back(row.time);
    }
  }
  std::ranges::sort(drives);
  for (Observation& row : filled) row.time -= drives.empty() ? row.time : point_of(drives, 0.5);
  std::erase_if(filled, [](const Observation& row) { return row.time <= 0; });

  const std::size_t unknown = log_.blanks.size() - filled.size();
  std::string treatment =
      filled.empty()
          ? ""
          : fmt::format("For {} the time is taken from the next arrival, less a usual drive",
                        filled.size());
  if (unknown > 0)
    treatment +=
        fmt::format("{}{} left out, and the model is widened in case such stops are long",
                    filled.empty() ? "" : ". ", filled.empty() ? "Blanks are" : "The rest are");
  if (!found(
          "blanks", log_.blanks.front().line,
          counted(log_.blanks.size(), "row") +
              " with no time, of which this is the first; long stops are often the ones left blank",
          treatment))
    return;
  log_.observations.insert(log_.observations.end(), filled.begin(), filled.end());
  std::ranges::stable_sort(log_.observations, {}, &Observation::line);
  doubt_ = joint_cv(doubt_, kDoubtPerShare * static_cast<double>(unknown) /
                                static_cast<double>(log_.observations.size() + unknown));
}

// Their lines, if most routes have one and few stops at other hours are as long.
std::vector<std::size_t> LogChecks::long_stops_at_midday() const {
  constexpr double kLeastSeconds = 20 * 60;
  constexpr double kMostRoutes = 0.6;
  const std::vector<Observation>& rows = log_.observations;
  if (log_.trips.empty() || !log_.time_unit || rows.size() < kLeastRowsToCheck ||
      sorted_times().empty())
    return {};
  const double unit = seconds_in(*log_.time_unit);
  const double least = std::max(kLeastSeconds / unit, 3 * point_of(sorted_times(), 0.5));
  const std::vector<std::uint32_t> rounds = rounds_of(log_, rows);
  std::map<std::uint32_t, const Observation*> longest;
  double long_stops = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double hour = std::fmod(rows[i].arrival.value_or(0) * unit / 3600, 24);
    long_stops += rows[i].time >= least ? 1 : 0;
    if (rows[i].time < least || hour < 10 || hour > 15) continue;
    if (const Observation*& own = longest[rounds[i]]; own == nullptr || own->time < rows[i].time)
      own = &rows[i];
  }
  std::vector<std::size_t> lines;
  if (static_cast<double>(longest.size()) >=
      kMostRoutes *
          std::max<double>({long_stops, 5, static_cast<double>(std::ranges::max(rounds))}))
    std::ranges::transform(longest, std::back_inserter(lines),
                           [](const auto& entry) { return entry.second->line; });
  return lines;
}

// A row may say that it is a lunch. Otherwise it is one long stop about midday on most routes.
void LogChecks::leave_out_lunches() {
  std::vector<Observation>& rows = log_.observations;
  std::vector<std::size_t> lines;
  for (const Label label : {Label::kStop, Label::kGroup}) {
    std::vector<bool> is_lunch;
    for (const std::string& name : log_[label].names)
      is_lunch.push_back(name.size() < 12 &&
                         is_among(canonical_name(name), "lunch break lunch_break pause"));
    for (const Observation& row : rows) {
      if (is_lunch[row[label]]) lines.push_back(row.line);
    }
  }
  if (lines.empty()) lines = long_stops_at_midday();
  std::ranges::sort(lines);
  if (!lines.empty() && lines.size() + 2 <= rows.size() &&
      found("lunches", lines.front(),
            counted(lines.size(), "stop looks", "stops look") +
                " like a lunch, of which this is the first",
            "Lunches are left out, so give the fleet a break"))
    std::erase_if(
        rows, [&](const Observation& row) { return std::ranges::binary_search(lines, row.line); });
}

void LogChecks::leave_out_clock_outs() {
  constexpr double kLeastMedians = 15;
  constexpr double kLeastSeconds = 90 * 60;
  const std::vector<double> times = sorted_times();
  if (times.size() < kLeastRowsToCheck) return;
  // A group of slow customers has its own scale.
  std::vector<std::vector<double>> by_group(log_[Label::kBy].names.size());
  for (const Observation& row : log_.observations) by_group[row[Label::kBy]].push_back(row.time);
  std::vector<double> fences;
  for (std::vector<double>& own : by_group) {
    std::ranges::sort(own);
    const double median = std::max(point_of(times, 0.5), own.empty() ? 0 : point_of(own, 0.5));
    fences.push_back(std::max(
        {kLeastMedians * median,
         point_of(times, 0.75) * std::pow(point_of(times, 0.75) / point_of(times, 0.25), 3),
         log_.time_unit ? kLeastSeconds / seconds_in(*log_.time_unit) : 0}));
  }
  const auto is_forgotten = [&](const Observation& row) {
    return row.time > fences[row[Label::kBy]];
  };
  const auto first = std::ranges::find_if(log_.observations, is_forgotten);
  if (first != log_.observations.end() &&
      found("clock-outs", first->line,
            fmt::format("{} is the first of {} so long that they look like forgotten clock-outs",
                        in_words(first->time),
                        counted(std::ranges::count_if(log_.observations, is_forgotten), "time")),
            "They are left out"))
    std::erase_if(log_.observations, is_forgotten);
}

// Under any usual family, the times up to some limit are fewer than those from there to three times
// it, or hardly more.
void LogChecks::leave_out_near_zeros() {
  constexpr double kMostShareBelow = 0.55;
  const std::vector<double> times = sorted_times();
  if (times.size() < kLeastRowsToCheck) return;
  for (const double medians : {1.0 / 8, 1.0 / 15, 1.0 / 30}) {
    const double limit = medians * point_of(times, 0.5);
    const std::size_t below = count_up_to(times, limit);
    if (100 * below < times.size() ||
        sim::lower_bound(below, count_up_to(times, 3 * limit), 1e-3) < kMostShareBelow)
      continue;
    const auto is_near_zero = [&](const Observation& row) { return row.time <= limit; };
    if (found("near-zero", std::ranges::find_if(log_.observations, is_near_zero)->line,
              fmt::format("{} are near zero, under {}, and this is the first; that happens when "
                          "arrival and departure are tapped together",
                          counted(std::ranges::count_if(log_.observations, is_near_zero), "time"),
                          in_words(limit)),
              "They are left out"))
      std::erase_if(log_.observations, is_near_zero);
    return;
  }
}

// The times at the cap get the quantiles of a lognormal that goes on from the upper half of the
// others.
void LogChecks::lift_the_cap() {
  constexpr std::size_t kLeastValues = 8;
  const std::vector<double> times = sorted_times();
  if (times.size() < kLeastRowsToCheck) return;
  const double cap = times.back();
  const std::size_t below = std::ranges::lower_bound(times, cap) - times.begin();
  const std::size_t pile = times.size() - below;
  std::size_t values = 0;
  std::size_t next_pile = 0;
  for (std::size_t end = below; end > 0 && values < kLeastValues; ++values) {
    const std::size_t start = std::ranges::lower_bound(times, times[end - 1]) - times.begin();
    if (values < 2) next_pile = std::max(next_pile, end - start);
    end = start;
  }
  if (pile < 5 || values < kLeastValues || sim::lower_bound(pile, pile + next_pile, 0.02) < 0.5)
    return;
  const auto first = std::ranges::find(log_.observations, cap, &Observation::time);
  if (!found("cap", first->line,
             fmt::format("{} of {} times equal the maximum of {}, and this is the first; that "
                         "looks like a cap",
                         pile, grouped(static_cast<double>(times.size())), in_words(cap)),
             "They are spread above it, as the tail of the other times suggests"))
    return;

  const double at_cap =
      -sim::normal_tail_quantile(static_cast<double>(below) / static_cast<double>(times.size()));
  double rise = 0;
  double run = 0;
  for (std::size_t rank = below / 2; rank < below; ++rank) {
    rise += std::log(cap / times[rank]);
    run += at_cap - score_of_rank(rank, times.size());
  }
  std::vector<Observation*> capped;
  for (Observation& row : log_.observations) {
    if (row.time == cap) capped.push_back(&row);
  }
  std::ranges::sort(capped, {},
                    [](const Observation* row) { return routing::scramble(row->line); });
  for (std::size_t i = 0; i < pile; ++i)
    capped[i]->time =
        cap * std::exp(rise / run * (score_of_rank(below + i, times.size()) - at_cap));
}

bool LogChecks::treat_drift() {
  std::vector<Observation>& rows = log_.observations;
  if (!log_[Label::kDay].is_there() || rows.size() < kLeastRowsToCheck) return false;
  const std::vector<double> ratios =
      StopMeans(log_, rows, std::vector<double>(rows.size(), 1), options_.min_observations)
          .ratios();
  std::vector<TimeSums> sums(log_[Label::kDay].names.size());
  for (std::size_t i = 0; i < rows.size(); ++i) sums[rows[i][Label::kDay]].add(ratios[i]);
  std::vector<std::uint32_t> days = days_in_order(log_);
  std::erase_if(days, [&](std::uint32_t day) { return sums[day].count == 0; });
  double scatter = 0;
  for (const TimeSums& day : sums)
    scatter += day.scatter() / std::max(1.0, static_cast<double>(rows.size() - days.size()));
  std::vector<DailyMean> means(days.size());
  std::ranges::transform(days, means.begin(), [&](std::uint32_t day) {
    return DailyMean{sums[day].mean(), scatter / sums[day].count};
  });
  const std::optional<Drift> drift = drift_in(means);
  if (!drift) return false;

  const double change = drift->levels.back() / drift->levels.front() - 1;
  const std::string size =
      fmt::format("{} {}", percent(std::abs(change), 0), change > 0 ? "longer" : "shorter");
  const std::size_t step_at = drift->step_at.value_or(0);
  const std::string what =
      step_at > 0
          ? fmt::format(
                "there is a step: on the last {} of {}, from {} on, stops take {} than before",
                days.size() - step_at, counted(days.size(), "day"),
                printable(log_[Label::kDay].names[days[step_at]]), size)
          : fmt::format("there is a trend: at the end of its {}, stops take {} than at the start",
                        counted(days.size(), "day"), size);
  if (change < 0) {
    flaws_.emplace_back("drift");
    warnings_.push_back(fmt::format("{}: {}. {}", log_.file, what, kQuickerLately));
    return false;
  }
  if (!found("drift", 0, what,
             "The earlier times are scaled to the latest level, and the model is widened for the "
             "doubt about that"))
    return false;
  std::vector<double> factors(sums.size(), 1);
  for (std::size_t i = 0; i < days.size(); ++i)
    factors[days[i]] = drift->levels.back() / drift->levels[i];
  for (Observation& row : rows) row.time *= factors[row[Label::kDay]];
  doubt_ = joint_cv(doubt_, std::sqrt(drift->last_variance));
  return true;
}

void LogChecks::add_to(FitResult& result) const {
  result.warnings.insert(result.warnings.begin(), warnings_.begin(), warnings_.end());
  result.flaws.insert(result.flaws.end(), flaws_.begin(), flaws_.end());
  if (!options_.plain) result.uncertainty.mean_cv = joint_cv(result.uncertainty.mean_cv, doubt_);
}

}  // namespace routesim::models
