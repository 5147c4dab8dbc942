#include "fitting/travel_fit.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "fitting/drift.hpp"
#include "fitting/log_order.hpp"
#include "fitting/logged_trips.hpp"
#include "fitting/rush_hours.hpp"
#include "fitting/trip_ratio.hpp"
#include "models/fitting/flaws.hpp"
#include "models/uncertainty/model_file.hpp"
#include "models/uncertainty/typical.hpp"
#include "sim/distributions/special_functions.hpp"
#include "sim/statistics/intervals.hpp"
#include "support/quantities.hpp"
#include "support/wording.hpp"

namespace routesim::models {
namespace {

constexpr std::size_t kLeastTrips = 10;

sim::Estimate root_of(const sim::Estimate& variance) {
  const auto root = [](double square) {
    return std::min(std::sqrt(std::max(square, 0.0)), kMaxSharedCv);
  };
  return {root(variance.mean), (root(variance.high) - root(variance.low)) / (2 * 1.96),
          root(variance.low), root(variance.high)};
}

/// A trip takes its planned time × the hour's factor × the day's × its own noise, plus any
/// incident.
class TripModel {
 public:
  TripModel(std::vector<LoggedTrip> trips, double minute)
      : trips_(std::move(trips)), minute_(minute) {
    // Incidents stand out only against the rest, and the rest is fitted without them.
    fit_means();
    fit_noise();
    take_out_incidents();
    fit_means();
    fit_noise();
    measure_lengths();
  }

  [[nodiscard]] const TravelFit& fit() const { return fit_; }

  /// The trips' times over what is expected at their hour, for each value of `cell_of`.
  template <class Cell>
  [[nodiscard]] std::map<std::uint32_t, DailyMean> means_by(Cell cell_of) const {
    std::map<std::uint32_t, std::array<double, 3>> sums;
    for (const LoggedTrip& trip : trips_) {
      auto& [driven, expected, variance] = sums[cell_of(trip)];
      driven += trip.driven;
      expected += at_its_hour(trip);
      variance += squared_cv(trip) * std::pow(at_its_hour(trip), 2);
    }
    std::map<std::uint32_t, DailyMean> means;
    for (const auto& [cell, sum] : sums)
      means[cell] = {sum[0] / sum[1], sum[2] / (sum[1] * sum[1])};
    return means;
  }

  /// The variance of a factor that the trips of each cell share.
  template <class Cell>
  [[nodiscard]] std::optional<sim::Component> shared_within(Cell cell_of) const {
    constexpr std::size_t kLeastCells = 3;
    constexpr double kAnyVariance = 0.01;  // a cell's count is that of trips which have it
    std::vector<sim::Cell> cells;
    for (const auto& [cell, mean] : means_by(cell_of))
      cells.push_back({mean.mean, kAnyVariance / std::max(mean.variance, 1e-12)});
    const auto found =
        cells.size() < kLeastCells
            ? std::nullopt
            : sim::fit_components(cells, {kAnyVariance, static_cast<double>(trips_.size()), 0},
                                  {false, false});
    return found ? std::optional(found->cells) : std::nullopt;
  }

 private:
  [[nodiscard]] double at_its_hour(const LoggedTrip& trip) const {
    return trip.planned * (fit_.periods.empty() || !trip.clock
                               ? 1 / fit_.speed_factor.mean
                               : period_of(fit_.periods, trip).factor.mean);
  }
  [[nodiscard]] double expected(const LoggedTrip& trip) const {
    return at_its_hour(trip) * (trip.day < day_factors_.size() ? day_factors_[trip.day] : 1);
  }
  [[nodiscard]] double squared_cv(const LoggedTrip& trip) const {
    return std::pow(fit_.travel_cv.mean, 2) + fit_.variance_per_mean.mean / trip.planned;
  }
  [[nodiscard]] double squared_error(const LoggedTrip& trip) const {
    return std::pow(trip.driven / expected(trip) - 1, 2);
  }

  void fit_means() {
    fit_.trips = trips_.size() + incidents_.size();
    fit_.speed_factor = ratio_over(
        trips_, [](const LoggedTrip& trip) { return std::pair(trip.planned, trip.driven); });
    fit_.periods = fit_periods(trips_);
    day_factors_.clear();
    if (fit_.travel_cv.mean + fit_.variance_per_mean.mean == 0) return;
    const auto day_of = [](const LoggedTrip& trip) { return trip.day; };
    const std::optional<sim::Component> days = shared_within(day_of);
    if (!days) return;
    fit_.day_cv = root_of({days->is_confirmed() ? days->variance : 0, 0, days->low, days->high});
    for (std::size_t cell = 0; const auto& [day, mean] : means_by(day_of)) {
      day_factors_.resize(day + 1, 1);
      if (days->is_confirmed()) day_factors_[day] = days->factors.at(cell++);
    }
  }

  // The squared errors are regressed on 1 / planned. Long trips count for more, as they do in a
  // route's variance.
  void fit_noise() {
    const auto mean_of = [&](auto value) {
      return ratio_over(trips_, [&](const LoggedTrip& trip) {
        return std::pair(trip.planned * value(trip), trip.planned);
      });
    };
    const double centre = mean_of([](const LoggedTrip& trip) { return 1 / trip.planned; }).mean;
    const double usual = mean_of([&](const LoggedTrip& trip) { return squared_error(trip); }).mean;
    fit_.variance_per_mean = ratio_over(trips_, [&](const LoggedTrip& trip) {
      const double x = 1 / trip.planned - centre;
      return std::pair(trip.planned * x * (squared_error(trip) - usual),
                       trip.planned * x * x + 1e-9 * centre);
    });
    sim::Estimate& slope = fit_.variance_per_mean;
    slope.mean = slope.mean > 3 * slope.std_error && slope.low > 0 ? slope.mean : 0;
    slope.low = slope.mean > 0 ? slope.low : 0;
    slope.high = std::max(slope.high, 0.0);
    // What is left is chosen so that the variance of all the driving together is right.
    const sim::Estimate constant = ratio_over(trips_, [&](const LoggedTrip& trip) {
      return std::pair(trip.planned * (trip.planned * squared_error(trip) - slope.mean),
                       trip.planned * trip.planned);
    });
    fit_.travel_cv = root_of(constant);
    if (constant.mean < 0)
      slope = ratio_over(trips_, [&](const LoggedTrip& trip) {
        return std::pair(trip.planned * trip.planned * squared_error(trip), trip.planned);
      });
  }

  // A trip is suspect if the noise would make it so long only once in some thousands. Suspects are
  // incidents if they are clearly too many for that.
  void take_out_incidents() {
    constexpr double kSuspect = 3.5;
    constexpr double kImpossible = 5;
    std::vector<double> errors;
    const auto deviation = [&](const LoggedTrip& trip) {
      return std::sqrt(std::log1p(squared_cv(trip)));
    };
    const auto score = [&](const LoggedTrip& trip) {
      return std::log(trip.driven / expected(trip)) / std::max(deviation(trip), 1e-9);
    };
    std::ranges::transform(trips_, std::back_inserter(errors), score);
    std::ranges::sort(errors);
    const double median = errors[errors.size() / 2];
    const double scale = (errors[9 * errors.size() / 10] - median) / sim::normal_tail_quantile(0.1);
    const auto is_beyond = [&](double limit) {
      return [&, limit](const LoggedTrip& trip) {
        return score(trip) > median + limit * scale && trip.driven > 1.5 * expected(trip);
      };
    };
    const auto suspects =
        static_cast<std::uint64_t>(std::ranges::count_if(trips_, is_beyond(kSuspect)));
    if (suspects < 3 ||
        sim::lower_bound(suspects, trips_.size(), 0.005) < sim::normal_tail(kSuspect)) {
      fit_.left_out = std::erase_if(trips_, is_beyond(kImpossible));
      fit_.incident_chance = {0, 0, sim::proportion(suspects, trips_.size() + fit_.left_out).high};
      return;
    }
    // The mildest suspects stay, as many as the noise would give.
    const auto count = static_cast<std::ptrdiff_t>(suspects) -
                       std::lround(sim::normal_tail(kSuspect) * static_cast<double>(trips_.size()));
    fit_.incident_chance = sim::proportion(count, trips_.size());
    std::ranges::sort(trips_, {}, [&](const LoggedTrip& trip) {
      return std::pair(is_beyond(kSuspect)(trip), score(trip));
    });
    incidents_.assign(trips_.end() - count, trips_.end());
    trips_.resize(trips_.size() - incidents_.size());
    fit_.incident_length = ratio_over(incidents_, [&](const LoggedTrip& trip) {
      return std::pair(trip.driven - expected(trip), 1.0);
    });
  }

  void measure_lengths() {
    std::vector<LoggedTrip> all = trips_;
    all.insert(all.end(), incidents_.begin(), incidents_.end());
    std::ranges::sort(all, {}, &LoggedTrip::planned);
    for (std::span<const LoggedTrip> rest = all; !rest.empty();) {
      const double end = band_end(rest.front().planned);
      const std::span band =
          rest.first(std::ranges::lower_bound(rest, end, {}, &LoggedTrip::planned) - rest.begin());
      rest = rest.subspan(band.size());
      if (band.size() < 3 * kLeastTrips) continue;
      const auto logarithm = [&](const LoggedTrip& trip) {
        return std::log(trip.driven / expected(trip));
      };
      const double centre = ratio_over(band, [&](const LoggedTrip& trip) {
                              return std::pair(logarithm(trip), 1.0);
                            }).mean;
      fit_.lengths.push_back({band.front().planned, band.back().planned, band.size(),
                              root_of(ratio_over(band, [&](const LoggedTrip& trip) {
                                return std::pair(std::pow(logarithm(trip) - centre, 2), 1.0);
                              }))});
    }
  }

  /// Bands end at 5, 10 and 20 minutes.
  [[nodiscard]] double band_end(double planned) const {
    for (const double minutes : {5, 10, 20}) {
      if (planned < minutes * minute_) return minutes * minute_;
    }
    return routing::kUnlimited;
  }

  std::vector<LoggedTrip> trips_;
  double minute_;
  std::vector<LoggedTrip> incidents_;
  std::vector<double> day_factors_;
  TravelFit fit_;
};

std::optional<double> shortest_break(const StopLog& log, const FitOptions& options) {
  std::optional<double> shortest;
  if (!options.problem) return shortest;
  const auto unit = options.problem->data().time_unit;
  const double scale = unit && log.time_unit ? seconds_in(*unit) / seconds_in(*log.time_unit) : 1;
  for (const routing::VehicleType& type : options.problem->fleet()) {
    for (const routing::Break& rest : type.breaks)
      shortest = std::min(shortest.value_or(routing::kUnlimited), scale * rest.duration);
  }
  return shortest > 0 ? shortest : std::nullopt;
}

/// Scales earlier trips to the latest level. Returns the variance of that level, or nothing.
std::optional<double> follow_drift(const StopLog& log, const FitOptions& options,
                                   const TripModel& model, std::vector<LoggedTrip>& trips,
                                   FitResult& result) {
  const std::map<std::uint32_t, DailyMean> by_day =
      model.means_by([](const LoggedTrip& trip) { return trip.day; });
  std::vector<std::uint32_t> days = days_in_order(log);
  std::erase_if(days, [&](std::uint32_t day) { return !by_day.contains(day); });
  std::vector<DailyMean> means(days.size());
  std::ranges::transform(days, means.begin(), [&](std::uint32_t day) { return by_day.at(day); });
  const std::optional<Drift> drift = drift_in(means);
  if (!drift) return std::nullopt;
  const double change = drift->levels.back() / drift->levels.front() - 1;
  result.flaws.emplace_back("drift");
  result.warnings.push_back(fmt::format(
      "{}: there is a {} in the driving: at the end of the log, trips take {} {} than at its "
      "start. {}",
      log.file, drift->step_at ? "step" : "trend", percent(std::abs(change), 0),
      change > 0 ? "longer" : "shorter",
      change < 0 ? kQuickerLately
      : trusts(options, "drift")
          ? "Nothing was done about that, as asked"
          : "The earlier trips are scaled to the latest level; `trust` drift overrules that"));
  if (change < 0 || trusts(options, "drift")) return std::nullopt;
  std::vector<double> factors(log[Label::kDay].names.size(), 1);
  for (std::size_t i = 0; i < days.size(); ++i)
    factors[days[i]] = drift->levels.back() / drift->levels[i];
  for (LoggedTrip& trip : trips) trip.driven *= factors[trip.day];
  return drift->last_variance;
}

/// The variance of a further factor on a day's driving. It holds the errors of the level and of the
/// hours, what days may share without the log confirming it, and what some hours of one day share.
double doubt_on_driving(const TripModel& model) {
  constexpr double kHoursOfARoute = 3;
  const TravelFit& fit = model.fit();
  double variance = std::pow(
      (fit.speed_factor.high - fit.speed_factor.low) / (2 * 1.96) / fit.speed_factor.mean, 2);
  for (const FittedPeriod& period : fit.periods)
    variance += std::pow(period.factor.std_error / period.factor.mean, 2) *
                static_cast<double>(period.trips) / static_cast<double>(fit.trips) / kHoursOfARoute;
  const auto days = model.shared_within([](const LoggedTrip& trip) { return trip.day; });
  const auto hours = model.shared_within([](const LoggedTrip& trip) {
    return 8 * trip.day +
           static_cast<std::uint32_t>(trip.clock.value_or(0) / 3600 / kHoursOfARoute);
  });
  if (!days) return variance;
  const double shared = std::max(days->variance, hours ? hours->variance : 0) *
                        std::pow(sim::student_quantile(std::max(days->freedom, 2.0), 0.95) /
                                     sim::normal_tail_quantile(0.05),
                                 2);
  return variance + shared - (days->is_confirmed() ? days->variance : 0);
}

}  // namespace

void fit_travel(const StopLog& log, const FitOptions& options, FitResult& result) {
  if (log.trips.empty() && !options.problem && !log.observations.empty()) return;
  std::vector<LoggedTrip> trips =
      log.trips.empty() && options.problem ? trips_between_stops(log, *options.problem) : log.trips;
  const auto is_unplanned = [](const LoggedTrip& trip) { return trip.planned <= 0; };
  const bool is_by_distance = std::ranges::all_of(trips, is_unplanned);
  if (is_by_distance) plan_by_distance(trips);
  const std::size_t lunches =
      log.trips.empty() && !trusts(options, "lunches")
          ? take_out_lunches(trips, shortest_break(log, options), log.time_unit)
          : 0;
  std::erase_if(trips, is_unplanned);
  if (trips.size() < kLeastTrips) {
    if (!log.trips.empty() && !log.observations.empty()) return;
    Faults().stop(
        log.file,
        fmt::format(
            "it shows {} {}, and {} are needed. That takes {}", counted(trips.size(), "trip"),
            log.observations.empty() ? "with a planned time or a distance"
                                     : "between stops of the `problem`",
            kLeastTrips,
            log.observations.empty()
                ? "a column \"planned\" or \"distance\", or \"from\" and \"to\" with a `problem`"
                : "arrival times, the stops' ids, and a route, or a date with a driver or a "
                  "vehicle"));
  }

  double usual = 0;
  for (const LoggedTrip& trip : trips) usual += trip.planned / static_cast<double>(trips.size());
  const double minute = 60 / seconds_in(log.time_unit.value_or(likely_unit_for(usual)));
  TripModel model(trips, minute);
  const std::optional<double> after_drift = follow_drift(log, options, model, trips, result);
  if (after_drift) model = TripModel(trips, minute);
  TravelFit& travel = result.travel.emplace(model.fit());
  travel.left_out += lunches;
  travel.is_by_distance = is_by_distance;
  // A problem's own traffic is in the logged times already, so the table that replaces it has the
  // level.
  if (travel.periods.empty() && options.problem &&
      !options.problem->data().traffic.periods.empty()) {
    const auto [mean, error, low, high] = travel.speed_factor;
    travel.periods = {{0, travel.trips, {1 / mean, error / (mean * mean), 1 / high, 1 / low}}};
  }
  if (!options.plain)
    result.uncertainty.travel_cv =
        std::min(kMaxSharedCv, std::sqrt(doubt_on_driving(model) + after_drift.value_or(0)));
}

}  // namespace routesim::models
