#include "io/common/timestamps.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "routing/problem/calendar.hpp"
#include "support/time_zones.hpp"

namespace routesim::routing {
namespace {

constexpr double kSecondsInOneDay = 86400;

/// Periods by the clock are by the zone's, and the problem's days begin at midnight in UTC.
void move_to_utc(Traffic& traffic, double offset) {
  if (!traffic.repeats_after || traffic.periods.empty() || offset == 0) return;
  std::vector<TrafficPeriod>& periods = traffic.periods;
  periods.front().from = 0;
  for (TrafficPeriod& period : periods)
    period.from = std::fmod(period.from - offset + kSecondsInOneDay, kSecondsInOneDay);
  std::ranges::sort(periods, {}, &TrafficPeriod::from);
  if (periods.front().from == 0) return;
  TrafficPeriod night = periods.back();
  night.from = 0;
  periods.insert(periods.begin(), std::move(night));
}

double longest_first_trip(const ProblemData& data, const VehicleType& type) {
  const Matrix& times = type.profile.empty() || !data.profiles.contains(type.profile)
                            ? data.durations
                            : data.profiles.at(type.profile).durations;
  double longest = 0;
  for (StopIndex stop = 0; type.start && stop < data.stops.size(); ++stop) {
    const std::size_t from = data.stops[*type.start].place.value_or(*type.start);
    const std::size_t to = data.stops[stop].place.value_or(stop);
    if (std::max(from, to) < times.size() && times(from, to) != kNoRoad)
      longest = std::max(longest, times(from, to) / type.speed_factor);
  }
  return longest;
}

}  // namespace

bool settle_timestamps(std::string_view time_zone, ProblemData& data) {
  const std::optional<double> first = first_timestamp(data);
  if (!first) return false;
  data.utc_offset = offset_of_zone(time_zone, *first);
  move_to_utc(data.traffic, data.utc_offset);
  const double midnight = dial_of(data).midnight;
  bool lacks_a_start = false;
  for (VehicleType& type : data.fleet) {
    if (type.shift.open > 0 || type.shift.close < *first) continue;
    // Twice the trip leaves room for traffic and a slow day.
    type.shift.open =
        std::max(0.0, std::min(midnight, *first - 2 * longest_first_trip(data, type)));
    type.delays_departure = lacks_a_start = true;
  }
  const double day = (dial_of(data).midnight + data.utc_offset) / kSecondsInOneDay;
  data.assumptions.push_back(
      {"time_zone", fmt::format("Times are shown in {}, and days count from {}{}.",
                                name_of_offset(data.utc_offset), date_text(day),
                                time_zone.empty() ? "; a time zone can be given" : "")});
  if (lacks_a_start)
    data.assumptions.push_back({"no_shift_start",
                                "A vehicle with no start time leaves on the day of the windows, as "
                                "late as saves waiting."});
  return true;
}

}  // namespace routesim::routing
