#include "advice/sturdiness.hpp"

#include <algorithm>

#include "models/simulation/simulation.hpp"
#include "models/uncertainty/typical.hpp"
#include "routing/problem/lateness.hpp"

namespace routesim::models {
namespace {

// These are assumed, where the others are measured.
constexpr double kLonger = 1.05;
constexpr double kStopIncidentChance = 0.005;
constexpr double kStopIncidentSeconds = 30 * 60;
constexpr double kStartDelaySeconds = 5 * 60;

std::vector<Stress> stresses_for(const StochasticProblem& stochastic) {
  const Variation& has = stochastic.model.variation();
  const Recording* recording = stochastic.day.recording();
  const double second = 1 / seconds_in(likely_unit_of(stochastic.problem));
  const auto is_recorded = [&](Quantity quantity) {
    return recording != nullptr && std::ranges::any_of(recording->columns, [&](const auto& entry) {
             return entry.first.first == quantity;
           });
  };
  std::vector<Stress> all;
  if (has.travel_cv + has.travel_variance_per_mean == 0 && !is_recorded(Quantity::kTripTo))
    all.push_back(
        {"driving", {{"travel_variance_per_mean", typical::kTravelVariancePerMean * second}}});
  if (has.route_cv == 0 && !is_recorded(Quantity::kService))
    all.push_back({"drivers", {{"route_cv", typical::kRouteCv}}});
  all.push_back({"longer", {{"mean_scale", kLonger}}});
  if (has.stop_incident_chance + has.leg_incident_chance == 0 && !is_recorded(Quantity::kService))
    all.push_back({"incidents",
                   {{"stop_incident_chance", kStopIncidentChance},
                    {"stop_incident_length", kStopIncidentSeconds * second}}});
  if (has.start_delay == 0 && !is_recorded(Quantity::kStartDelay))
    all.push_back({"late_start", {{"start_delay", kStartDelaySeconds * second}}});
  if (all.size() == 1) return all;
  Stress together{"all"};
  for (const Stress& stress : all)
    together.options.insert(stress.options.begin(), stress.options.end());
  all.push_back(std::move(together));
  return all;
}

ServiceModel under(const ServiceModel& model, const Stress& stress) {
  ModelOptions options;
  std::vector<sim::Distribution> services = model.services();
  for (const auto& [key, value] : stress.options) {
    if (key != "mean_scale") {
      options.*variation_key(key).option = value;
      continue;
    }
    for (sim::Distribution& service : services) service = service.scaled(value);
  }
  return with_options(model.with_services(std::move(services)), options);
}

}  // namespace

std::optional<Sturdiness> find_sturdiness(const StochasticProblem& stochastic,
                                          const routing::Plan& plan, std::uint64_t seed,
                                          std::uint64_t most_days) {
  constexpr std::uint64_t kMostDraws = 25'000'000;
  const routing::Problem& problem = stochastic.problem;
  const auto has_a_limit = [&](const routing::Route& route) {
    const routing::VehicleType& type = problem.fleet()[route.vehicle_type];
    return std::min(type.limit(), type.max_travel_time) != routing::kUnlimited;
  };
  if (plan.routes.empty() ||
      (!routing::has_deadlines(problem) && std::ranges::none_of(plan.routes, has_a_limit)))
    return std::nullopt;

  const Days days = reported_days(
      stochastic.day, seed,
      std::min({most_days, kDefaultReplications,
                std::max<std::uint64_t>(sim::kBlockDays, kMostDraws / problem.stops().size())}));
  Sturdiness sturdiness{stochastic.day.recording() == nullptr
                            ? days.count
                            : stochastic.day.recording()->table->size(),
                        stresses_for(stochastic)};
  for (Stress& stress : sturdiness.stresses) {
    const StochasticProblem stressed(problem, under(stochastic.model, stress));
    const Simulation simulation(stressed, {&plan, 1}, days, Detail::kScores);
    stress.on_time = simulation.on_time(0);
    stress.late_customers = simulation.late_customers(0);
  }
  return sturdiness;
}

}  // namespace routesim::models
