#include "models/uncertainty/fit_findings.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "models/uncertainty/model_file.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::models {

double joint_cv(double first, double second) {
  if (first == 0 || second == 0) return first + second;
  return std::min(kMaxSharedCv, std::sqrt((1 + first * first) * (1 + second * second) - 1));
}

bool FitFindings::is_uncertain(const std::vector<routing::VehicleType>& fleet) const {
  return mean_uncertainty + route_uncertainty + travel_uncertainty > 0 ||
         std::ranges::any_of(fleet, [&](const routing::VehicleType& type) {
           return route_cv(crew(type)) != plain_route_cv(crew(type));
         });
}

std::vector<std::string> FitFindings::unknown_crews(
    const std::vector<routing::VehicleType>& fleet) const {
  std::vector<std::string> names;
  for (const routing::VehicleType& type : fleet) {
    if (names_crews() && crew(type) == nullptr)
      names.push_back(type.driver.empty() ? type.name : type.driver);
  }
  return names;
}

const CrewFactor* FitFindings::crew(std::string_view driver, std::string_view vehicle) const {
  const auto named = [](const auto& crews, std::string_view name) -> const CrewFactor* {
    const auto found = crews.find(caseless(name));
    return found == crews.end() ? nullptr : &found->second;
  };
  if (!driver.empty() && !drivers.empty()) return named(drivers, driver);
  const CrewFactor* by_name = named(drivers, vehicle);
  return by_name != nullptr ? by_name : named(vehicles, vehicle);
}

double FitFindings::plain_route_cv(const CrewFactor* crew) const {
  return crew == nullptr ? plain.route_cv : crew->route_cv.value_or(plain.route_cv);
}

double FitFindings::route_cv(const CrewFactor* crew) const {
  return joint_cv(plain_route_cv(crew), crew == nullptr
                                            ? route_uncertainty
                                            : crew->uncertainty.value_or(route_uncertainty));
}

Variation FitFindings::variation() const {
  Variation widened = plain;
  widened.route_cv = route_cv(nullptr);
  widened.day_cv = joint_cv(plain.day_cv, mean_uncertainty);
  widened.travel_day_cv = joint_cv(plain.travel_day_cv, travel_uncertainty);
  return widened;
}

double route_cv_of(const ServiceModel& model, const routing::VehicleType& type) {
  const FitFindings& findings = detail::findings_of(model);
  if (const auto own = findings.route_cv_by_type.find(type.name);
      own != findings.route_cv_by_type.end())
    return own->second;
  return findings.route_cv(findings.names_crews() ? findings.crew(type) : nullptr);
}

void detail::Paces::apply_to(routing::VehicleType& type) const {
  type.speed_factor *= found.speed_factor;
  if (const CrewFactor* crew = found.crew(type)) type.service_factor *= crew->factor;
}

FitFindings overridden(FitFindings findings, const Variation& plain, const ModelOptions& options) {
  findings.plain = plain;
  if (options.travel_day_cv == 0) findings.travel_uncertainty = 0;
  if (options.day_cv == 0) findings.mean_uncertainty = 0;
  if (options.route_cv == 0) findings.route_uncertainty = 0;
  for (auto* crews : {&findings.drivers, &findings.vehicles}) {
    for (auto& [name, crew] : *crews) {
      if (options.route_cv) crew.route_cv.reset();
      if (options.route_cv == 0) crew.uncertainty.reset();
    }
  }
  return findings;
}

ServiceModel with_options(const ServiceModel& model, const ModelOptions& options) {
  Variation plain = detail::findings_of(model).plain;
  for (const VariationKey& key : kVariationKeys)
    plain.*key.member = (options.*key.option).value_or(plain.*key.member);
  return detail::with_findings(model, overridden(detail::findings_of(model), plain, options));
}

std::string sizes_beyond(double max_size, const routing::Problem& problem) {
  constexpr double kMostRatio = 1.25;
  std::vector<std::string> ids;
  for (const routing::StopIndex stop : problem.customers()) {
    if (max_size > 0 && problem.stops()[stop].demand.front() > kMostRatio * max_size)
      ids.push_back(problem.stops()[stop].id);
  }
  if (ids.empty()) return "";
  return fmt::format(
      "The size of {} is well beyond the largest in the log, {:.6g}: {}. Their times go on along "
      "the log's line, which may not hold; to overrule that, give them a mean under [stops] in the "
      "model file.",
      counted(ids.size(), "order"), max_size, some_of(ids));
}

ServiceModel without_uncertainty(const ServiceModel& model) {
  FitFindings findings = detail::findings_of(model);
  findings.mean_uncertainty = findings.route_uncertainty = findings.travel_uncertainty = 0;
  for (auto* crews : {&findings.drivers, &findings.vehicles}) {
    for (auto& [name, crew] : *crews) crew.uncertainty.reset();
  }
  return detail::with_findings(model, std::move(findings));
}

}  // namespace routesim::models
