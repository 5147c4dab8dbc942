#include "models/service/log_findings.hpp"

#include <algorithm>
#include <cmath>

#include "models/service/model_file.hpp"
#include "support/words.hpp"

namespace routesim::models {

double joint_cv(double first, double second) {
  if (first == 0 || second == 0) return first + second;
  return std::min(kMaxSharedCv, std::sqrt((1 + first * first) * (1 + second * second) - 1));
}

bool LogFindings::is_uncertain() const {
  return mean_uncertainty + route_uncertainty > 0 || route_cvs != plain_route_cvs;
}

const CrewFactor* LogFindings::crew(std::string_view driver, std::string_view vehicle) const {
  const auto named = [](const auto& crews, std::string_view name) -> const CrewFactor* {
    const auto found = crews.find(caseless(name));
    return found == crews.end() ? nullptr : &found->second;
  };
  if (!driver.empty() && !drivers.empty()) return named(drivers, driver);
  const CrewFactor* by_name = named(drivers, vehicle);
  return by_name != nullptr ? by_name : named(vehicles, vehicle);
}

double LogFindings::plain_route_cv(const CrewFactor* crew) const {
  return crew == nullptr ? plain.route_cv : crew->route_cv.value_or(plain.route_cv);
}

double LogFindings::route_cv(const CrewFactor* crew) const {
  return joint_cv(plain_route_cv(crew), crew == nullptr
                                            ? route_uncertainty
                                            : crew->uncertainty.value_or(route_uncertainty));
}

Variation LogFindings::variation() const {
  return {route_cv(nullptr), joint_cv(plain.day_cv, mean_uncertainty), plain.travel_cv};
}

double route_cv_of(const ServiceModel& model, std::size_t vehicle_type) {
  const std::vector<double>& by_type = detail::findings_of(model).route_cvs;
  return vehicle_type < by_type.size() ? by_type[vehicle_type] : model.variation().route_cv;
}

ServiceModel apply_to_fleet(const ServiceModel& model, std::vector<routing::VehicleType>& fleet) {
  if (detail::findings_of(model).is_applied) return model;
  LogFindings findings = detail::findings_of(model);
  findings.is_applied = true;
  const bool names_crews = !findings.drivers.empty() || !findings.vehicles.empty();
  Variation variation = model.variation();
  for (routing::VehicleType& type : fleet) {
    type.speed_factor *= findings.speed_factor;
    if (!names_crews) continue;
    const CrewFactor* crew = findings.crew(type.driver, type.name);
    if (crew != nullptr) {
      type.service_factor *= crew->factor;
    } else {
      findings.unknown_crews.push_back(type.driver.empty() ? type.name : type.driver);
    }
    findings.route_cvs.push_back(findings.route_cv(crew));
    findings.plain_route_cvs.push_back(findings.plain_route_cv(crew));
  }
  if (!findings.route_cvs.empty()) variation.route_cv = std::ranges::max(findings.route_cvs);
  return detail::with_findings(model, variation, std::move(findings));
}

std::optional<ServiceModel> without_uncertainty(const ServiceModel& model) {
  if (!detail::findings_of(model).is_uncertain()) return std::nullopt;
  LogFindings findings = detail::findings_of(model);
  findings.mean_uncertainty = findings.route_uncertainty = 0;
  findings.route_cvs = findings.plain_route_cvs;
  Variation variation = findings.plain;
  if (!findings.route_cvs.empty()) variation.route_cv = std::ranges::max(findings.route_cvs);
  return detail::with_findings(model, variation, std::move(findings));
}

}  // namespace routesim::models
