// What is random about a day. docs/service-times.md describes the model file.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <vector>

#include "routesim/models/days.hpp"
#include "routesim/routing/problem.hpp"
#include "routesim/sim/distribution.hpp"

namespace routesim::sim {
class TableCache;
}

namespace routesim::models {

/// What varies besides each stop's own time. A CV is that of a lognormal factor with mean 1, unless
/// said otherwise. Times are in the problem's unit.
struct Variation {
  double route_cv = 0;   ///< one factor on all the service times of a route
  double day_cv = 0;     ///< one factor on all the service times of a day
  double travel_cv = 0;  ///< an independent factor on each trip's time

  /// Adds this times a trip's time to its variance, so that short trips vary more.
  double travel_variance_per_mean = 0;
  double travel_day_cv = 0;  ///< one factor on all the trips of a day

  /// With that chance a stop, or a trip, takes so much longer. No factor applies to the length.
  double stop_incident_chance = 0;
  double stop_incident_length = 0;  ///< what an incident at a stop adds
  double leg_incident_chance = 0;   ///< on each trip
  double leg_incident_length = 0;   ///< what an incident on a trip adds

  /// The mean and the CV of a gamma: how late each vehicle leaves.
  double start_delay = 0;
  double start_delay_cv = 1;  ///< 0 makes the delay fixed
};

class ServiceModel;

/// For routesim's own use; not part of the stable interface.
namespace detail {
struct FitFindings;
struct Paces;
struct Recording;
const Recording* recording_of(const ServiceModel& model);
ServiceModel with_recording(ServiceModel model, Recording recording);
sim::TableCache& tables_of(const ServiceModel& model);
const FitFindings& findings_of(const ServiceModel& model);
ServiceModel with_findings(ServiceModel model, FitFindings findings);
ServiceModel with_paces(ServiceModel model, Paces paces);
ServiceModel move_paces_into(std::vector<routing::VehicleType>& fleet, ServiceModel model);
}  // namespace detail

/// An immutable value. The means here replace those in the problem's stops.
class ServiceModel {
 public:
  /// A distribution for each of the problem's stops, in order; those of depots are not used.
  /// Throws routing::InputError for a CV that is not from 0 to 3, a chance that is not from 0 to 1,
  /// a negative time, or an incident with only one of its chance and its length.
  explicit ServiceModel(std::vector<sim::Distribution> services, Variation variation = {});

  /// The service time of each stop, in the problem's order.
  [[nodiscard]] const std::vector<sim::Distribution>& services() const { return services_; }
  /// With the uncertainty of a fitted model. Drivers that it knows may have a smaller `route_cv`.
  [[nodiscard]] const Variation& variation() const { return variation_; }

  /// The same variation with other service times. A stop on recorded days keeps its days, stretched
  /// to the new mean and variance.
  [[nodiscard]] ServiceModel with_services(std::vector<sim::Distribution> services) const;

  /// Whether every day is the day with mean times, which has no delay in leaving.
  [[nodiscard]] bool is_fixed() const;

 private:
  friend sim::TableCache& detail::tables_of(const ServiceModel& model);
  friend const detail::FitFindings& detail::findings_of(const ServiceModel& model);
  friend ServiceModel detail::with_findings(ServiceModel model, detail::FitFindings findings);
  friend const detail::Recording* detail::recording_of(const ServiceModel& model);
  friend ServiceModel detail::with_recording(ServiceModel model, detail::Recording recording);
  friend ServiceModel detail::with_paces(ServiceModel model, detail::Paces paces);
  friend ServiceModel detail::move_paces_into(std::vector<routing::VehicleType>& fleet,
                                              ServiceModel model);

  std::vector<sim::Distribution> services_;
  Variation variation_;
  std::shared_ptr<sim::TableCache> tables_;
  std::shared_ptr<const detail::FitFindings> findings_;
  std::shared_ptr<const detail::Paces> paces_;  // null once they are in a fleet
  std::shared_ptr<const detail::Recording> recording_;
};

/// These override the model file, which overrides the problem's own columns, each only in what it
/// states. A spread with no family is lognormal; with no spread anywhere, times are fixed.
struct ModelOptions {
  std::optional<std::filesystem::path> file;  ///< a TOML model file
  std::optional<sim::Family> family;          ///< of every service time
  std::optional<double> cv;                   ///< of every service time
  std::optional<double> mean_service;         ///< for every customer
  std::optional<double> route_cv;             ///< as in Variation
  std::optional<double> day_cv;               ///< as in Variation
  std::optional<double> travel_cv;            ///< as in Variation
  double mean_scale = 1;                      ///< multiplies every service time, last of all
  routing::WarningHandler warn;               ///< hears of what looks wrong

  /// As in Variation. An incident's chance and its length must both be stated, here or in the
  /// file; setting either to 0 switches it off.
  std::optional<double> travel_variance_per_mean;
  std::optional<double> travel_day_cv;         ///< as in Variation
  std::optional<double> stop_incident_chance;  ///< as in Variation
  std::optional<double> stop_incident_length;  ///< as in Variation
  std::optional<double> leg_incident_chance;   ///< as in Variation
  std::optional<double> leg_incident_length;   ///< as in Variation
  std::optional<double> start_delay;           ///< as in Variation
  std::optional<double> start_delay_cv;        ///< as in Variation

  /// What these have replaces the model: no spread, factor or incident is added to a stop that has
  /// a column. Only `mean_scale` still applies.
  std::optional<RecordedDays> days;

  /// Fills whatever is stated nowhere with values from measured data; see docs/sturdiness.md.
  bool typical = false;
};

/// Throws routing::InputError.
ServiceModel make_service_model(const routing::Problem& problem, const ModelOptions& options = {});

}  // namespace routesim::models
