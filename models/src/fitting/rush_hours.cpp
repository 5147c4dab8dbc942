#include "fitting/rush_hours.hpp"

#include <algorithm>

#include <boost/math/distributions/chi_squared.hpp>

#include "fitting/trip_ratio.hpp"

namespace routesim::models {
namespace {

int hour_of(const LoggedTrip& trip) { return static_cast<int>(trip.clock.value_or(0) / 3600); }

/// Each day's own level is taken out first, so that a slow day is no evidence for or against.
bool hours_differ(const std::vector<LoggedTrip>& trips, const std::vector<FittedPeriod>& periods) {
  constexpr double kFalseAlarms = 0.01;
  std::map<std::uint32_t, std::pair<double, double>> days;
  for (const LoggedTrip& trip : trips)
    days[trip.day] = {days[trip.day].first + trip.driven, days[trip.day].second + trip.planned};
  std::map<int, std::array<double, 2>> sums;  // of the surplus and of its square
  for (const LoggedTrip& trip : trips) {
    const double surplus =
        trip.driven - trip.planned * days[trip.day].first / days[trip.day].second;
    auto& [sum, squares] = sums[period_of(periods, trip).hour];
    sum += surplus;
    squares += surplus * surplus;
  }
  double statistic = 0;
  for (const auto& [hour, sum] : sums) statistic += sum[1] > 0 ? sum[0] * sum[0] / sum[1] : 0;
  return statistic >
         boost::math::quantile(boost::math::chi_squared(static_cast<double>(periods.size() - 1)),
                               1 - kFalseAlarms);
}

}  // namespace

const FittedPeriod& period_of(const std::vector<FittedPeriod>& periods, const LoggedTrip& trip) {
  const auto after = std::ranges::upper_bound(periods, hour_of(trip), {}, &FittedPeriod::hour);
  return after == periods.begin() ? *after : *std::prev(after);
}

std::vector<FittedPeriod> fit_periods(std::vector<LoggedTrip> trips) {
  constexpr std::size_t kLeastTrips = 30;
  constexpr double kMostShare = 0.008;  // of all trips, that a period of a long log needs
  constexpr double kEnoughTrips = 150;
  std::erase_if(trips, [](const LoggedTrip& trip) { return !trip.clock; });
  std::ranges::stable_sort(trips, {}, hour_of);
  const auto least =
      std::max(kLeastTrips, static_cast<std::size_t>(std::min(
                                kEnoughTrips, kMostShare * static_cast<double>(trips.size()))));
  std::vector<FittedPeriod> periods;
  for (std::span<const LoggedTrip> rest = trips; rest.size() >= least;) {
    std::size_t count =
        std::ranges::upper_bound(rest, hour_of(rest[least - 1]), {}, hour_of) - rest.begin();
    if (rest.size() - count < least) count = rest.size();
    periods.push_back(
        {hour_of(rest.front()), count, ratio_over(rest.first(count), [](const LoggedTrip& trip) {
           return std::pair(trip.driven, trip.planned);
         })});
    rest = rest.subspan(count);
  }
  if (periods.size() < 2 || !hours_differ(trips, periods)) periods.clear();
  return periods;
}

}  // namespace routesim::models
