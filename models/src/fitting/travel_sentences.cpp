#include "fitting/travel_sentences.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include "models/fitting/log_fit.hpp"
#include "support/quantities.hpp"
#include "support/wording.hpp"

namespace routesim::models {
namespace {

std::string with_range(const sim::Estimate& estimate, int decimals = 2) {
  return fmt::format("{0:.{3}f} ({1:.{3}f} to {2:.{3}f})", estimate.mean, estimate.low,
                     estimate.high, decimals);
}

std::string noise_of(const TravelFit& travel, const TimeWording& time) {
  if (travel.variance_per_mean.mean == 0 || travel.lengths.empty())
    return with_range(travel.travel_cv);
  const auto at = [&](double length) {
    return fmt::format(
        "{:.2f} if it was planned at {}",
        std::sqrt(std::pow(travel.travel_cv.mean, 2) + travel.variance_per_mean.mean / length),
        time(length));
  };
  return fmt::format(
      "{}, and {}",
      at(std::midpoint(travel.lengths.front().shortest, travel.lengths.front().longest)),
      at(travel.lengths.back().longest));
}

}  // namespace

std::string tell_travel(const FitResult& fit, const StopLog& log) {
  if (!fit.travel)
    return log.trips.empty() ? ""
                             : "The trips have no planned times and no distances, so they say "
                               "nothing of the roads.";
  const TravelFit& travel = *fit.travel;
  const TimeWording time(fit);
  std::string text = fmt::format("On {}", counted(travel.trips, "trip"));
  text += travel.is_by_distance
              ? ", held against their distances,"
              : fmt::format(" the speed was {} times {}, and", with_range(travel.speed_factor),
                            log.trips.empty() ? "the problem's" : "that planned");
  text += fmt::format(" a trip's time varied with a CV of {}.", noise_of(travel, time));
  if (travel.day_cv && travel.day_cv->mean > 0)
    text += fmt::format(" The trips of one day share a factor with a CV of {}.",
                        with_range(*travel.day_cv, 3));
  if (travel.incident_chance.probability > 0)
    text +=
        fmt::format(" {} of trips met an incident, which cost {} on average.",
                    percent(travel.incident_chance.probability), time(travel.incident_length.mean));
  if (travel.left_out > 0)
    text += fmt::format(
        " {} more, far too long to be driving alone, played no part; a lunch looks like that.",
        travel.left_out);
  return text;
}

std::string tell_hours(const FitResult& fit) {
  if (!fit.travel || fit.travel->periods.size() < 2) return "";
  const auto [quickest, slowest] = std::ranges::minmax(
      fit.travel->periods, {}, [](const FittedPeriod& period) { return period.factor.mean; });
  return fmt::format(
      "Trips take longest from {}:00, at {} times the {}, and least from {}:00, at {}. Write the "
      "hours to a .csv file, and give that as `traffic`.",
      slowest.hour, with_range(slowest.factor), fit.travel->is_by_distance ? "usual" : "planned",
      quickest.hour, with_range(quickest.factor));
}

}  // namespace routesim::models
