// What a model knows from a log beyond each stop's own times: who is slow, how fast the roads are,
// and how far the log can be trusted.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "routesim/models/service_model.hpp"

namespace routesim::models {

/// Of a named driver or vehicle.
struct CrewFactor {
  double factor = 1;
  std::optional<double> route_cv;     ///< in place of the model's
  std::optional<double> uncertainty;  ///< in place of `LogFindings::route_uncertainty`
};

struct detail::LogFindings {
  std::map<std::string, CrewFactor> drivers;  ///< by caseless name
  std::map<std::string, CrewFactor> vehicles;
  double speed_factor = 1;
  std::size_t rows = 0;  ///< 0 unless the model was fitted
  /// The CVs of further factors, on a day and on a route, that stand for the error of the fit.
  double mean_uncertainty = 0;
  double route_uncertainty = 0;
  Variation plain;  ///< without those

  /// Set once the factors have been moved into a problem's fleet; the next two are for each type.
  bool is_applied = false;
  std::vector<double> route_cvs;
  std::vector<double> plain_route_cvs;
  std::vector<std::string> unknown_crews;  ///< those without a factor, where the model has some

  [[nodiscard]] bool is_uncertain() const;
  /// A vehicle's factor stands in for its driver's only where no other driver is known to have it.
  [[nodiscard]] const CrewFactor* crew(std::string_view driver, std::string_view vehicle) const;
  [[nodiscard]] double plain_route_cv(const CrewFactor* crew) const;
  [[nodiscard]] double route_cv(const CrewFactor* crew) const;
  /// With the uncertainty, for a vehicle that has no factor.
  [[nodiscard]] Variation variation() const;
};
using detail::LogFindings;

/// The CV of the product of two independent factors.
double joint_cv(double first, double second);

/// The CV of the factor on a route of this vehicle type.
double route_cv_of(const ServiceModel& model, std::size_t vehicle_type);

/// Multiplies the fleet's factors by the model's, and returns a model that will not do so again.
ServiceModel apply_to_fleet(const ServiceModel& model, std::vector<routing::VehicleType>& fleet);

/// The model as if its log had been endless; nothing if it carries no uncertainty.
std::optional<ServiceModel> without_uncertainty(const ServiceModel& model);

}  // namespace routesim::models
