#include "models/service/stochastic_problem.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "models/service/log_findings.hpp"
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
  model = apply_to_fleet(model, data.fleet);
  return routing::Problem(std::move(data));
}

}  // namespace

StochasticProblem::StochasticProblem(const routing::Problem& original, ServiceModel service_model)
    : problem(with_means_of(original, service_model)), model(std::move(service_model)) {}

sim::Distribution factor_with(double cv) {
  const double variance = std::log1p(cv * cv);
  return sim::Distribution::lognormal(-variance / 2, std::sqrt(variance));
}

SharedDeviations shared_deviations(const ServiceModel& model,
                                   std::optional<std::size_t> vehicle_type) {
  const auto deviation = [](double cv) { return std::sqrt(std::log1p(cv * cv)); };
  return {deviation(vehicle_type ? route_cv_of(model, *vehicle_type) : model.variation().route_cv),
          deviation(model.variation().day_cv)};
}

std::string describe(const routing::Problem& problem, const ServiceModel& model) {
  std::set<std::string_view> families;
  double least_cv = routing::kUnlimited;
  double most_cv = 0;
  for (const routing::StopIndex stop : problem.customers()) {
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
  const LogFindings& findings = detail::findings_of(model);
  const auto [route_cv, day_cv, travel_cv] = findings.plain;
  if (findings.unknown_crews.size() < findings.route_cvs.size())
    text += findings.drivers.empty() ? "; each vehicle's own pace" : "; each driver's own pace";
  const double widest =
      findings.plain_route_cvs.empty() ? route_cv : std::ranges::max(findings.plain_route_cvs);
  if (widest > 0)
    text += fmt::format(
        "; a factor for each route, CV {}{:g}",
        std::ranges::count(findings.plain_route_cvs, widest) < std::ssize(findings.plain_route_cvs)
            ? "up to "
            : "",
        widest);
  if (day_cv > 0) text += fmt::format("; a factor for each day, CV {:g}", day_cv);
  if (travel_cv > 0) text += fmt::format("; travel times vary, CV {:g}", travel_cv);
  if (findings.speed_factor != 1)
    text += fmt::format("; driving at {:g} times the speed", findings.speed_factor);
  if (findings.is_uncertain()) text += "; widened for the error of the fit";
  return text;
}

}  // namespace routesim::models
