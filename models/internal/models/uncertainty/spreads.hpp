// The one account of how a clock's variance and skew grow along a route. Break margins, departures,
// the pricers and the sampler's aim all read it. It is a guide: no reported figure comes from it.
#pragma once

#include <algorithm>
#include <vector>

#include "routing/course/step.hpp"
#include "sim/distributions/shape.hpp"

namespace routesim::models {

/// The second and third central moments of a time.
struct Spread {
  double variance = 0;
  double third = 0;
};

/// The moments of a sum times a lognormal F of mean 1, where E[F²] is `square`.
inline sim::CentralMoments times_shared_factor(const sim::CentralMoments& sum, double square) {
  const double mean = sum.mean;
  const double cube = sum.third + mean * (3 * sum.variance + mean * mean);
  const double variance = square * (sum.variance + mean * mean) - mean * mean;
  return {mean, variance, square * square * square * cube - mean * (3 * variance + mean * mean)};
}

/// What a run of steps adds up to before the shared factors. That of a stretch is the difference
/// between those at its ends.
struct Exposure {
  sim::CentralMoments
      service;                 ///< the spreads of incidents at stops and of a late start count here
  sim::CentralMoments travel;  ///< and those of incidents on legs here
  double delay = 0;            ///< what all those add to the mean, which a day of mean times lacks

  friend Exposure operator-(const Exposure& a, const Exposure& b) {
    const auto less = [](const sim::CentralMoments& x, const sim::CentralMoments& y) {
      return sim::CentralMoments{x.mean - y.mean, x.variance - y.variance, x.third - y.third};
    };
    return {less(a.service, b.service), less(a.travel, b.travel), a.delay - b.delay};
  }

  /// So many delays with these moments.
  void add_delays(sim::CentralMoments& to, const sim::CentralMoments& one, double count = 1) {
    delay += count * one.mean;
    to.variance += count * one.variance;
    to.third += count * one.third;
  }
};

struct Spreads {
  std::vector<Spread> stops;  ///< before the vehicle's service factor and the shared ones
  double leg_variance = 0;    ///< of a trip that takes 1 on average
  double service_square = 1;  ///< E[F²] for the product F of the factors on service times

  double variance_per_mean = 0;  ///< of a trip, on top of that
  double travel_square = 1;      ///< E[F²] for the factor on all trips
  sim::CentralMoments stop_incident;
  sim::CentralMoments leg_incident;
  sim::CentralMoments start_delay;
  /// Whether there is any of the last five. Most models have none, and skip their arithmetic.
  bool has_rarer_kinds = false;

  /// Whether anything varies but the stops, each by itself.
  [[nodiscard]] bool has_more_than_stops() const {
    return service_square > 1 || leg_variance > 0 || has_rarer_kinds;
  }

  /// So many legs of this length.
  void add_legs(Exposure& sums, double time, double count = 1) const {
    double square = leg_variance;  // of its CV
    if (has_rarer_kinds && time > 0) {
      square += variance_per_mean / time;
      sums.travel.mean += count * time;
      sums.add_delays(sums.travel, leg_incident, count);
    }
    // The tail of a very short leg is too thin to matter, however skewed it is.
    const double variance = square * time * time;
    sums.travel.variance += count * variance;
    sums.travel.third += count * variance * square * (3 + std::min(square, 9.0)) * time;
  }

  void add_service(Exposure& sums, const routing::Step& step) const {
    const double square = step.service_factor * step.service_factor;
    sums.service.mean += step.service;
    sums.service.variance += square * stops[step.stop].variance;
    sums.service.third += square * step.service_factor * stops[step.stop].third;
    if (has_rarer_kinds) sums.add_delays(sums.service, stop_incident);
  }

  [[nodiscard]] Spread of(const Exposure& sums) const {
    const sim::CentralMoments service =
        service_square > 1 ? times_shared_factor(sums.service, service_square) : sums.service;
    const sim::CentralMoments travel =
        travel_square > 1 ? times_shared_factor(sums.travel, travel_square) : sums.travel;
    return {service.variance + travel.variance, service.third + travel.third};
  }

  /// Of the lengths of two runs that have `shared` in common. The factors tie together even those
  /// that do not overlap.
  [[nodiscard]] double covariance(const Exposure& one, const Exposure& other,
                                  const Exposure& shared) const {
    const double of_service = service_square * shared.service.variance +
                              (service_square - 1) * one.service.mean * other.service.mean;
    if (!has_rarer_kinds) return of_service + shared.travel.variance;
    return of_service + travel_square * shared.travel.variance +
           (travel_square - 1) * one.travel.mean * other.travel.mean;
  }

  [[nodiscard]] double variance(const Exposure& sums) const { return covariance(sums, sums, sums); }
};

}  // namespace routesim::models
