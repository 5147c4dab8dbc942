#include "models/uncertainty/typical.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace routesim::models {

routing::TimeUnit likely_unit_for(double mean_time) {
  constexpr double kMostMinutes = 120;
  return mean_time >= kMostMinutes ? routing::TimeUnit::kSeconds : routing::TimeUnit::kMinutes;
}

routing::TimeUnit likely_unit_of(const routing::Problem& problem) {
  double service = 0;
  for (const routing::StopIndex stop : problem.customers())
    service += problem.stops()[stop].service / static_cast<double>(problem.customers().size());
  return problem.data().time_unit.value_or(likely_unit_for(service));
}

ModelFile with_typical_values(ModelFile file, const routing::Problem& problem,
                              const ModelOptions& options) {
  FitFindings& findings = file.findings;
  Variation& plain = findings.plain;
  std::vector<std::string_view> filled;
  const auto is_open = [&](std::string_view what, std::initializer_list<const char*> keys) {
    const bool is_stated = std::ranges::any_of(keys, [&](const char* key) {
      return file.origins.contains(key) || (options.*variation_key(key).option).has_value();
    });
    if (!is_stated) filled.push_back(what);
    return !is_stated;
  };
  const double second = 1 / seconds_in(likely_unit_of(problem));
  const bool has_hours = !problem.data().traffic.periods.empty();

  if (is_open("slow routes", {"route_cv"})) plain.route_cv = typical::kRouteCv;
  if (is_open("trips that vary", {"travel_cv", "travel_variance_per_mean"}))
    plain.travel_variance_per_mean = typical::kTravelVariancePerMean * second;
  if (is_open("slow days on the roads", {"travel_day_cv"}))
    plain.travel_day_cv = joint_cv(typical::kTravelDayCv, has_hours ? 0 : typical::kHourCv);
  if (is_open("incidents on trips", {"leg_incident_chance", "leg_incident_length"})) {
    plain.leg_incident_chance = typical::kLegIncidentChance;
    plain.leg_incident_length = typical::kLegIncidentLength * second;
  }
  const bool has_speeds = std::ranges::any_of(
      problem.fleet(), [](const routing::VehicleType& type) { return type.speed_factor != 1; });
  if (!has_hours && !has_speeds && !findings.traffic_factor &&
      !file.origins.contains("speed_factor") && !options.days) {
    findings.speed_factor = 1 / typical::kDaytimeFactor;
    filled.emplace_back("daytime traffic");
  }
  findings.typical = fmt::format(
      "Typical values, from London's stops and New York's roads, stand in for {}{}any stop's "
      "spread that is not stated.{}",
      fmt::join(filled, ", "), filled.empty() ? "" : " and ",
      problem.data().time_unit ? ""
                               : fmt::format(" Their times take the problem to be in {}.",
                                             symbol_of(likely_unit_of(problem))));
  return file;
}

}  // namespace routesim::models
