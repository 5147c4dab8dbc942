#include "models/uncertainty/stochastic_problem.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "models/uncertainty/fit_findings.hpp"
#include "support/wording.hpp"

namespace routesim::models {
namespace {

routing::Problem with_means_of(const routing::Problem& problem, ServiceModel& model) {
  if (model.services().size() != problem.stops().size()) {
    throw routing::InputError(
        fmt::format("the service model has {} distributions but the problem has {} stops",
                    model.services().size(), problem.stops().size()));
  }
  routing::ProblemData data = problem.data();
  for (const routing::StopIndex stop : problem.customers())
    data.stops[stop].service = model.services()[stop].mean();
  model = detail::move_paces_into(data.fleet, std::move(model));
  return routing::Problem(std::move(data));
}

/// What varies besides service times, as clauses that follow another.
std::string describe_delays(const Variation& variation, std::optional<routing::TimeUnit> unit) {
  const auto time = [&](double value) {
    return fmt::format("{:.5g}{}{}", value, unit ? " " : "", unit ? routing::symbol_of(*unit) : "");
  };
  std::vector<std::string> noise;
  if (variation.travel_cv > 0) noise.push_back(fmt::format("CV {:g}", variation.travel_cv));
  if (variation.travel_variance_per_mean > 0)
    noise.push_back("variance per mean " + time(variation.travel_variance_per_mean));

  std::string text;
  if (!noise.empty()) text += fmt::format("; travel times vary, {}", fmt::join(noise, " and "));
  if (variation.travel_day_cv > 0)
    text += fmt::format("; a factor on each day's travel, CV {:g}", variation.travel_day_cv);
  if (variation.stop_incident_chance > 0) {
    text += fmt::format("; {:g}% of stops take {} longer", 100 * variation.stop_incident_chance,
                        time(variation.stop_incident_length));
  }
  if (variation.leg_incident_chance > 0) {
    text += fmt::format("; {:g}% of trips take {} longer", 100 * variation.leg_incident_chance,
                        time(variation.leg_incident_length));
  }
  if (variation.start_delay > 0) {
    text += fmt::format("; vehicles leave {} late", time(variation.start_delay));
    if (variation.start_delay_cv > 0)
      text += fmt::format(" on average, CV {:g}", variation.start_delay_cv);
  }
  return text;
}

}  // namespace

StochasticProblem::StochasticProblem(const routing::Problem& original, ServiceModel service_model)
    : problem(with_means_of(original, service_model)),
      model(std::move(service_model)),
      day(problem, model) {}

ServiceModel mean_times_of(const ServiceModel& model) {
  std::vector<sim::Distribution> means;
  std::ranges::transform(
      model.services(), std::back_inserter(means),
      [](const sim::Distribution& service) { return sim::Distribution::fixed(service.mean()); });
  return ServiceModel(std::move(means));
}

std::string family_of(const ServiceModel& model, routing::StopIndex stop) {
  const Recording* recording = recording_of(model);
  return recording != nullptr && recording->has_stop(stop)
             ? "recorded"
             : std::string(sim::name_of(model.services()[stop].family()));
}

std::string describe(const routing::Problem& problem, const ServiceModel& model) {
  std::set<std::string_view> families;
  double least_cv = routing::kUnlimited;
  double most_cv = 0;
  const Recording* recording = recording_of(model);
  for (const routing::StopIndex stop :
       recording == nullptr ? problem.customers() : recording->missing_from(problem)) {
    const sim::Distribution& service = model.services()[stop];
    families.insert(sim::name_of(service.family()));
    if (service.is_fixed()) continue;
    least_cv = std::min(least_cv, service.cv());
    most_cv = std::max(most_cv, service.cv());
  }
  std::string text = "fixed (no spread was given)";
  if (most_cv > 0) {
    const std::string range = most_cv - least_cv > 0.005 ? fmt::format(" to {:.2g}", most_cv) : "";
    text = fmt::format("{}, CV {:.2g}{}", fmt::join(families, " and "), least_cv, range);
  }
  if (recording != nullptr)
    text = fmt::format(
        "as on the {} of {}{}", counted(recording->table->origin().given_days, "day"),
        printable(std::filesystem::path(recording->table->origin().source).filename().string()),
        families.empty() ? "" : ", and otherwise " + text);
  const bool has_own_stops = recording == nullptr || !families.empty();
  const FitFindings& findings = detail::findings_of(model);
  const std::vector<routing::VehicleType>& fleet = problem.fleet();
  const double day_cv = findings.plain.day_cv;
  if (findings.names_crews() && findings.unknown_crews(fleet).size() < fleet.size())
    text += findings.drivers.empty() ? "; each vehicle's own pace" : "; each driver's own pace";
  const auto route_cv = [&](const routing::VehicleType& type) {
    return findings.plain_route_cv(findings.crew(type));
  };
  const auto [steadiest, widest] = std::ranges::minmax_element(fleet, {}, route_cv);
  if (route_cv(*widest) > 0 && has_own_stops)
    text +=
        fmt::format("; a factor for each route, CV {}{:g}",
                    route_cv(*steadiest) < route_cv(*widest) ? "up to " : "", route_cv(*widest));
  if (day_cv > 0 && has_own_stops) text += fmt::format("; a factor for each day, CV {:g}", day_cv);
  text += describe_delays(findings.plain, problem.data().time_unit);
  if (findings.speed_factor != 1)
    text += fmt::format("; driving at {:g} times the speed", findings.speed_factor);
  if (findings.is_uncertain(fleet)) text += "; widened for the error of the fit";
  return text;
}

}  // namespace routesim::models
