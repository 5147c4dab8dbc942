// A problem together with its service model.
#pragma once

#include <memory>
#include <string>

#include "models/uncertainty/day_model.hpp"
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
  DayModel day;
  std::shared_ptr<sim::TermCache> terms =
      std::make_shared<sim::TermCache>();  ///< for exact figures
};

/// Every service takes its mean, and nothing else varies.
ServiceModel mean_times_of(const ServiceModel& model);

/// The name of a stop's family, or "recorded".
std::string family_of(const ServiceModel& model, routing::StopIndex stop);

/// The model in a few words, such as "lognormal, CV 0.5".
std::string describe(const routing::Problem& problem, const ServiceModel& model);

}  // namespace routesim::models
