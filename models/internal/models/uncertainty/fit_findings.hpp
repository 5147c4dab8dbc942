// What a model knows from a log beyond each stop's own times: who is slow, how fast the roads are,
// and how far the log can be trusted.
#pragma once

#include <limits>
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
  std::optional<double> uncertainty;  ///< in place of `FitFindings::route_uncertainty`
};

/// It is what the model file says, whatever the fleet.
struct detail::FitFindings {
  std::map<std::string, CrewFactor> drivers;  ///< by caseless name
  std::map<std::string, CrewFactor> vehicles;
  double speed_factor = 1;

  std::size_t rows = 0;  ///< 0 unless the model was fitted
  /// The mean of the hours' factors, where the log showed that they differ. It stands in for them
  /// in a problem that has no traffic.
  std::optional<double> traffic_factor;
  double max_size = 0;  ///< of the orders in the log, where times grow with them
  std::string typical;  ///< what `ModelOptions::typical` filled in, in words
  /// The CVs of further factors, on a day and on a route, that stand for the error of the fit.
  double mean_uncertainty = 0;
  double route_uncertainty = 0;
  double travel_uncertainty = 0;  ///< on a day's driving
  Variation plain;                ///< without those

  std::string stop_column;           ///< of the stops, by which the model finds some of them
  std::size_t means_overridden = 0;  ///< the stops whose own service time the model replaces

  /// For the rest of a day. The stops from this one on stand for what the vans have in hand, which
  /// no incident or late start can add to.
  routing::StopIndex first_stop_in_hand = std::numeric_limits<routing::StopIndex>::max();
  std::map<std::string, double> route_cv_by_type;  ///< what is left unknown of each van's pace

  [[nodiscard]] bool names_crews() const { return !drivers.empty() || !vehicles.empty(); }

  /// A vehicle's factor stands in for its driver's only where no other driver is known to have it.
  [[nodiscard]] const CrewFactor* crew(std::string_view driver, std::string_view vehicle) const;
  [[nodiscard]] const CrewFactor* crew(const routing::VehicleType& type) const {
    return crew(type.driver, type.name);
  }
  [[nodiscard]] double plain_route_cv(const CrewFactor* crew) const;
  [[nodiscard]] double route_cv(const CrewFactor* crew) const;

  /// With the uncertainty, for a vehicle that has no factor.
  [[nodiscard]] Variation variation() const;

  /// Whether the error of the fit widens the days of this fleet.
  [[nodiscard]] bool is_uncertain(const std::vector<routing::VehicleType>& fleet) const;
  /// The drivers or vehicles without a factor, where the model has some.
  [[nodiscard]] std::vector<std::string> unknown_crews(
      const std::vector<routing::VehicleType>& fleet) const;
};
using detail::FitFindings;

/// The CV of the product of two independent factors.
double joint_cv(double first, double second);

/// The CV of the factor on a route of this vehicle type.
double route_cv_of(const ServiceModel& model, const routing::VehicleType& type);

/// The factors on service and speed that a model has for a fleet. `detail::move_paces_into` hands
/// them over, once, so that a result's problem and model can be used together again.
struct detail::Paces {
  FitFindings found;

  void apply_to(routing::VehicleType& type) const;
};

/// With that variation, which comes from these options. A shared factor that they set to 0 takes
/// its uncertainty with it.
FitFindings overridden(FitFindings findings, const Variation& plain, const ModelOptions& options);

/// With the keys of Variation that these options state, as if they had been given at the start.
ServiceModel with_options(const ServiceModel& model, const ModelOptions& options);

/// A warning if the problem has orders well above the largest of a log; else empty.
std::string sizes_beyond(double max_size, const routing::Problem& problem);

/// The model as if its log had been endless.
ServiceModel without_uncertainty(const ServiceModel& model);

}  // namespace routesim::models
