// The one account of how a clock's variance and skew grow along a route. Break margins, departures,
// the pricers and the sampler's aim all read it. It is a guide: no reported figure comes from it.
#pragma once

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
  sim::CentralMoments service;
  Spread travel;

  friend Exposure operator-(const Exposure& a, const Exposure& b) {
    return {{a.service.mean - b.service.mean, a.service.variance - b.service.variance,
             a.service.third - b.service.third},
            {a.travel.variance - b.travel.variance, a.travel.third - b.travel.third}};
  }
};

struct Spreads {
  std::vector<Spread> stops;  ///< before the vehicle's service factor and the shared ones
  double leg_variance = 0;    ///< of a trip that takes 1 on average
  double service_square = 1;  ///< E[F²] for the product F of the factors on service times

  /// Whether anything varies but the stops, each by itself.
  [[nodiscard]] bool has_more_than_stops() const { return service_square > 1 || leg_variance > 0; }

  /// So many legs of this length.
  void add_legs(Exposure& sums, double time, double count = 1) const {
    const double variance = leg_variance * time * time;
    sums.travel.variance += count * variance;
    sums.travel.third += count * variance * leg_variance * (3 + leg_variance) * time;
  }

  void add_service(Exposure& sums, const routing::Step& step) const {
    const double square = step.service_factor * step.service_factor;
    sums.service.mean += step.service;
    sums.service.variance += square * stops[step.stop].variance;
    sums.service.third += square * step.service_factor * stops[step.stop].third;
  }

  [[nodiscard]] Spread of(const Exposure& sums) const {
    const sim::CentralMoments service =
        service_square > 1 ? times_shared_factor(sums.service, service_square) : sums.service;
    return {service.variance + sums.travel.variance, service.third + sums.travel.third};
  }

  /// Of the lengths of two runs that have `shared` in common. The factors tie together even those
  /// that do not overlap.
  [[nodiscard]] double covariance(const Exposure& one, const Exposure& other,
                                  const Exposure& shared) const {
    return service_square * shared.service.variance +
           (service_square - 1) * one.service.mean * other.service.mean + shared.travel.variance;
  }

  [[nodiscard]] double variance(const Exposure& sums) const { return covariance(sums, sums, sums); }
};

}  // namespace routesim::models
