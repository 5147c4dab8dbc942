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
#include "models/uncertainty/clock_moments.hpp"
#include "routing/search/segments/sequence.hpp"

namespace routesim::models {

class RouteSpread : public ClockMoments {
 public:
  /// A stretch with the slack of `reach` normal deviations will count as never overrunning.
  void measure(const routing::Course& course, const ServiceTails& tails, double reach) {
    squared_reach_ = reach * reach;
    tails_ = &tails;
    service_factor_ = course.vehicle().service_factor;
    ClockMoments::measure(course, tails.spreads());
  }

  /// A stretch with no spread is left to the check with mean times.
  [[nodiscard]] ServiceTails::Overrun overrun(int from, int to, double slack) const {
    const Exposure sums = between(from, to);
    const Spread sum = tails_->spreads().of(sums);
    slack -= sums.delay;
    // Cornish and Fisher's quantile, multiplied out to spare a root and a division.
    const double room = slack * sum.variance - (squared_reach_ - 1) / 5 * sum.third;
    const double cubed = sum.variance * sum.variance * sum.variance;
    if (sum.variance < 1e-20) {
      if (sums.delay > 0 && slack < 0) return {ServiceTails::kAlwaysLate, -slack, 1e-10};
      return {};
    }
    if ((room > 0 && room * room > squared_reach_ * cubed && !tails_->has_odd_tails())) return {};
    return tails_->overrun(slack, sum, sums.service.variance / (service_factor_ * service_factor_),
                           service_factor_);
  }

 private:
  const ServiceTails* tails_ = nullptr;
  double service_factor_ = 1;

  double squared_reach_ = 0;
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
