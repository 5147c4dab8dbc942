#include "io/traffic/timetable.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "routing/problem/limits.hpp"
#include "support/wording.hpp"

namespace routesim::routing {
namespace {

double start_of_row(const TrafficRow& row) { return row.period.from; }

bool have_one_pace(const TrafficPeriod& a, const TrafficPeriod& b) {
  return a.factor == b.factor && a.durations.has_value() == b.durations.has_value() &&
         (!a.durations || detail::are_copies(*a.durations, *b.durations));
}

bool works_through_midnight(const ProblemData& data, double day) {
  return std::ranges::any_of(data.fleet, [&](const VehicleType& type) {
    const double end =
        type.shift.close == kUnlimited ? type.shift.open + type.max_duration : type.shift.close;
    return end != kUnlimited && end > (std::floor(type.shift.open / day) + 1) * day;
  });
}

/// Brings every row within one day, so that one from 22:00 to 6:00 becomes two.
void part_at_midnight(std::vector<TrafficRow>& rows, double day) {
  std::vector<TrafficRow> mornings;
  for (TrafficRow& row : rows) {
    row.period.from = std::fmod(row.period.from, day);
    if (!row.until) continue;
    if (*row.until > day) *row.until = std::fmod(*row.until, day);
    if (*row.until > row.period.from) continue;
    if (*row.until > 0) mornings.emplace_back(row).period.from = 0;
    row.until = day;
  }
  rows.insert(rows.end(), mornings.begin(), mornings.end());
}

/// For a night shift, rows typed as 22:00, 2:00, 5:00 mean that the first lasts until 2:00.
void cover_the_small_hours(std::vector<TrafficRow>& rows, Faults& faults) {
  const TrafficRow earliest = std::ranges::min(rows, {}, start_of_row);
  if (rows.size() == 1 || earliest.period.from == 0) return;
  const TrafficRow latest = std::ranges::max(rows, {}, start_of_row);
  const auto morning = std::ranges::is_sorted_until(rows, {}, start_of_row);
  const bool follows_the_night = morning != rows.end() &&
                                 std::ranges::is_sorted(morning, rows.end(), {}, start_of_row) &&
                                 rows.back().period.from < rows.front().period.from;
  if (follows_the_night && !latest.until) {
    rows.emplace_back(latest).period.from = 0;
  } else if (!earliest.until) {
    faults.warn(earliest.where,
                fmt::format("a shift runs past midnight, where the table starts again with this "
                            "period, from {}; add a row for 0:00 if the night is different",
                            printable(earliest.typed)));
  }
}

/// Whether the row may follow the one before it. A row that only repeats it is passed over.
bool follows_on(const TrafficRow& before, const TrafficRow& row, Faults& faults) {
  if (row.period.from == before.period.from) {
    if (!have_one_pace(row.period, before.period) || row.until != before.until)
      faults.add(row.where, fmt::format("the period from {} was given before, differently, at {}",
                                        printable(row.typed), before.where));
    return false;
  }
  if (before.until && exceeds(*before.until, row.period.from))
    faults.add(row.where, fmt::format("the period from {} begins before the one at {} has ended",
                                      printable(row.typed), before.where));
  return true;
}

}  // namespace

Traffic timetable_of(std::vector<TrafficRow> rows, std::optional<double> day,
                     const ProblemData& data, Faults& faults) {
  if (day) part_at_midnight(rows, *day);
  if (day && works_through_midnight(data, *day)) cover_the_small_hours(rows, faults);
  std::ranges::stable_sort(rows, {}, start_of_row);

  Traffic traffic{.repeats_after = day};
  std::vector<TrafficPeriod>& periods = traffic.periods;
  const auto fill_gap = [&](const TrafficRow& row, double next) {
    if (row.until && exceeds(next, *row.until)) periods.push_back({.from = *row.until});
  };
  if (rows.front().until && rows.front().period.from > 0) periods.emplace_back();
  const TrafficRow* before = nullptr;
  for (const TrafficRow& row : rows) {
    if (before != nullptr && !follows_on(*before, row, faults)) continue;
    if (before != nullptr) fill_gap(*before, row.period.from);
    periods.push_back(row.period);
    before = &row;
  }
  if (before != nullptr) fill_gap(*before, day.value_or(kUnlimited));
  faults.raise_if_any();

  // Dates may lie before the problem's first day.
  const auto ahead = std::ranges::upper_bound(periods, 0.0, {}, &TrafficPeriod::from);
  if (ahead != periods.begin()) periods.erase(periods.begin(), ahead - 1)->from = 0;
  return traffic;
}

}  // namespace routesim::routing
