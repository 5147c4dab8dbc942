// A problem together with its service model.
#pragma once

#include <cmath>
#include <memory>
#include <string>

#include "routesim/models/service_model.hpp"
#include "sim/convolution/term.hpp"

namespace routesim::models {

/// The problem's mean service times are the model's, so the two never disagree, and its fleet has
/// the model's factors for drivers and speed.
struct StochasticProblem {
  StochasticProblem(const routing::Problem& original, ServiceModel service_model);

  /// With the vehicle's factors, and before the shared ones.
  [[nodiscard]] sim::Distribution service_of(routing::StopIndex stop,
                                             std::size_t vehicle_type) const {
    return model.services()[stop].scaled(problem.work_times(stop, vehicle_type).service_factor);
  }

  routing::Problem problem;
  ServiceModel model;
  std::shared_ptr<sim::TermCache> terms =
      std::make_shared<sim::TermCache>();  ///< for exact figures
};

/// The lognormal with mean 1 and this CV.
sim::Distribution factor_with(double cv);

/// Of the logarithms of the factors that stops share.
struct SharedDeviations {
  double route = 0;
  double day = 0;

  [[nodiscard]] double both() const { return std::hypot(route, day); }
};
/// Without a vehicle type, of the one whose routes vary most.
SharedDeviations shared_deviations(const ServiceModel& model,
                                   std::optional<std::size_t> vehicle_type = {});

/// The model in a few words, such as "lognormal, CV 0.5".
std::string describe(const routing::Problem& problem, const ServiceModel& model);

}  // namespace routesim::models
