// A route with windows as the stretches in which it can fail.
//
// Whatever happened before, work at a stop cannot start until its window opens. So a route is late
// exactly when some stretch overruns: one from an anchor (the departure or an opening) to a later
// deadline (a closing or the limit). A stretch has no waiting in it, so its moments add.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <vector>

#include "models/pricing/service_tails.hpp"
#include "routing/search/segments/sequence.hpp"

namespace routesim::models {

/// Points along a route: 0 is the departure, and p the arrival at its p-th gate.
class RouteSpread {
 public:
  /// A stretch with the slack of `reach` normal deviations will count as never overrunning.
  void measure(const routing::Sequence& sequence, const routing::MeanSequencePricer& means,
               const ServiceTails& tails, double reach) {
    squared_reach_ = reach * reach;
    const routing::VehicleRates& rates = means.vehicle(sequence.type).rates;
    tails_ = &tails;
    service_factor_ = rates.service_factor;
    square_ = tails.factor_square();
    const ServiceTails::Spread trip = tails.of_trip();
    const auto drive = [&](Sums& sums, double leg) {
      const double time = leg * rates.pace;
      sums.travel_variance += trip.variance * time * time;
      sums.travel_third += trip.third * time * time * time;
    };
    sums_.resize(sequence.calls.size() + 2);
    auto point = sums_.begin() + 1;
    Sums sums;
    for (const auto [stop, leg] : sequence.calls) {
      drive(sums, leg);
      *point++ = sums;
      const double factor = means.work_times(stop, sequence.type).service_factor;
      sums.mean += factor * means.service(stop);
      sums.variance += factor * factor * tails.of_stop(stop).variance;
      sums.third += factor * factor * factor * tails.of_stop(stop).third;
    }
    drive(sums, sequence.last_leg);
    *point = sums;
  }

  [[nodiscard]] double variance(int from, int to) const { return covariance(from, to, from, to); }

  /// Of two stretches' lengths. The shared factors tie together even those that do not overlap.
  [[nodiscard]] double covariance(int from, int to, int other_from, int other_to) const {
    const Sums& first = sums_[std::max(from, other_from)];
    const Sums& last = sums_[std::max({from, other_from, std::min(to, other_to)})];
    const double means =
        (sums_[to].mean - sums_[from].mean) * (sums_[other_to].mean - sums_[other_from].mean);
    return service_factor_ * service_factor_ *
               (square_ * (last.variance - first.variance) + (square_ - 1) * means) +
           (last.travel_variance - first.travel_variance);
  }

  [[nodiscard]] ServiceTails::Spread spread(int from, int to) const {
    const Sums& a = sums_[from];
    const Sums& b = sums_[to];
    sim::CentralMoments service{b.mean - a.mean, b.variance - a.variance, b.third - a.third};
    if (square_ > 1) service = times_shared_factor(service, square_);
    const double squared_factor = service_factor_ * service_factor_;
    return {squared_factor * service.variance + (b.travel_variance - a.travel_variance),
            squared_factor * service_factor_ * service.third + (b.travel_third - a.travel_third)};
  }

  /// A stretch with no spread is left to the check with mean times.
  [[nodiscard]] ServiceTails::Overrun overrun(int from, int to, double slack) const {
    const ServiceTails::Spread sum = spread(from, to);
    // Cornish and Fisher's quantile, multiplied out to spare a root and a division.
    const double room = slack * sum.variance - (squared_reach_ - 1) / 5 * sum.third;
    const double cubed = sum.variance * sum.variance * sum.variance;
    if (sum.variance < 1e-20 ||
        (room > 0 && room * room > squared_reach_ * cubed && !tails_->has_odd_tails()))
      return {};
    return tails_->overrun(slack, sum, sums_[to].variance - sums_[from].variance, service_factor_);
  }

 private:
  /// Service before the vehicle's factor and the shared ones.
  struct Sums {
    double mean = 0;
    double variance = 0;
    double third = 0;
    double travel_variance = 0;
    double travel_third = 0;
  };

  const ServiceTails* tails_ = nullptr;
  double service_factor_ = 1;
  double square_ = 1;
  double squared_reach_ = 0;
  std::vector<Sums> sums_;
};

/// An anchor or a deadline. Its time is the departure that would reach it just then with mean
/// times and no waiting, so a stretch's slack is the difference between two such times.
struct Mark {
  int point;
  double time;
  int overtaken_at = std::numeric_limits<int>::max();  ///< an anchor does not count past this point
};

struct Stretch {
  int from = 0;
  int to = 0;
  double slack = 0;
  ServiceTails::Overrun overrun;
};

/// About how often `likelier` overruns on the days when `rarer` does: by the regression of its
/// length on the other's, at that one's mean overrun.
inline double overlap_of(const Stretch& rarer, const Stretch& likelier, const RouteSpread& spread) {
  const double deviation = rarer.overrun.deviation;
  const double slope =
      spread.covariance(rarer.from, rarer.to, likelier.from, likelier.to) / (deviation * deviation);
  const double overshoot = rarer.overrun.mean / rarer.overrun.hazard.value;
  const double unexplained = likelier.overrun.deviation * likelier.overrun.deviation +
                             slope * slope * (overshoot * overshoot - deviation * deviation);
  const double z = (slope * (rarer.slack + overshoot) - likelier.slack) /
                   std::sqrt(std::max(unexplained, 1e-6 * deviation * deviation));
  // A cubic in place of the normal distribution function.
  const double x = std::clamp(z / 2.1, -1.0, 1.0);
  return 0.5 + x * (0.75 - 0.25 * x * x);
}

/// That any of the stretches overruns, after Hunter's bound (1976): each adds what it does not
/// share with the likelier one that it overlaps most.
inline Hazard hazard_of_any(std::span<const Stretch> stretches, const RouteSpread& spread) {
  constexpr double kSlight = 0.01;  // of the greatest: not worth working out the overlap
  Hazard greatest;
  for (const Stretch& stretch : stretches) greatest = std::max(greatest, stretch.overrun.hazard);
  Hazard total;
  for (const Stretch& stretch : stretches) {
    const Hazard own = stretch.overrun.hazard;
    if (own <= greatest * kSlight) continue;
    double shared = 0;
    for (const Stretch& other : stretches) {
      if (other.overrun.hazard > own || (other.overrun.hazard == own && &other < &stretch))
        shared = std::max(shared, overlap_of(stretch, other, spread));
    }
    total += (own - greatest * kSlight) * ((1 - shared) / (1 - kSlight));
  }
  return total;
}

}  // namespace routesim::models
