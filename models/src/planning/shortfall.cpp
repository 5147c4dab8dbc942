#include "planning/shortfall.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "routing/problem/limits.hpp"
#include "routing/problem/obstacles.hpp"
#include "support/wording.hpp"

namespace routesim::models {
namespace {

using routing::VehicleType;

constexpr std::size_t kMostNamed = 5;

/// A customer's best chance: alone, on the best vehicle, by the quickest way. That is a bound only
/// while service times are independent and travel is certain.
std::vector<std::string> customers_too_risky_alone(const StochasticProblem& stochastic,
                                                   double goal) {
  const routing::Problem& problem = stochastic.problem;
  if (const auto [route_cv, day_cv, travel_cv] = stochastic.model.variation();
      route_cv + day_cv + travel_cv > 0)
    return {};
  std::map<std::pair<double, double>, std::vector<double>> least;
  std::vector<std::pair<double, routing::StopIndex>> found;
  for (const routing::StopIndex stop : problem.customers()) {
    const sim::Distribution& service = stochastic.model.services()[stop];
    double best = -1;
    for (const VehicleType& type : problem.fleet()) {
      if (!can_carry(type, problem.stops()[stop].demand) || best >= goal) continue;
      const auto chance = [&](double duration) {
        return service.cdf((type.limit() - duration) / type.service_factor + service.mean());
      };
      const routing::Schedule direct = routing::schedule(
          problem, {static_cast<std::size_t>(&type - problem.fleet().data()), {stop}});
      if (direct.drivable) best = std::max(best, chance(direct.duration));
      if (best >= goal) continue;
      auto& durations = least[{type.speed_factor, type.service_factor}];
      if (durations.empty()) durations = routing::least_durations(problem, type);
      if (durations[stop] != routing::kNoRoad) best = std::max(best, chance(durations[stop]));
    }
    if (best >= 0 && best < goal) found.emplace_back(best, stop);
  }
  std::ranges::sort(found);
  std::vector<std::string> reasons;
  for (const auto& [chance, stop] : std::span(found).first(std::min(found.size(), kMostNamed))) {
    reasons.push_back(
        fmt::format("no plan can meet the target: even alone, on the best vehicle, {} is late "
                    "on {:.3g}% of days",
                    quoted(problem.stops()[stop].id), 100 * (1 - chance)));
  }
  if (found.size() > kMostNamed)
    reasons.push_back(fmt::format("the same holds for {} more", found.size() - kMostNamed));
  return reasons;
}

/// Tries the riskiest route in two halves, if the fleet has no vehicle left for that.
std::optional<std::string> effect_of_another_vehicle(const StochasticProblem& stochastic,
                                                     const Candidate& best,
                                                     PlanEvaluator& evaluator) {
  std::size_t vehicles = 0;
  for (const VehicleType& type : stochastic.problem.fleet()) vehicles += type.count;
  if (best.plan.routes.empty() || best.plan.routes.size() < vehicles) return std::nullopt;
  const auto riskiest = std::ranges::max_element(best.score.routes, {}, &RouteScore::late) -
                        best.score.routes.begin();
  routing::Plan split = best.plan;
  routing::Route half = split.routes[riskiest];
  if (half.stops.size() < 2) return std::nullopt;
  half.stops.erase(half.stops.begin(), half.stops.begin() + std::ssize(half.stops) / 2);
  split.routes[riskiest].stops.resize(split.routes[riskiest].stops.size() - half.stops.size());
  split.routes.push_back(half);
  const double chance = evaluator(split).on_time.value;
  if (chance <= best.score.on_time.value) return std::nullopt;
  return fmt::format(
      "the whole fleet ({}) is in use; one more {} to take half of route {} would raise the chance "
      "from {:.4g} to {:.4g}",
      counted(vehicles, "vehicle"), quoted(stochastic.problem.fleet()[half.vehicle_type].name),
      riskiest + 1, best.score.on_time.value, chance);
}

}  // namespace

std::vector<std::string> explain_shortfall(const StochasticProblem& stochastic,
                                           const Candidate& best, const Target& target,
                                           PlanEvaluator& evaluator) {
  std::vector<std::string> reasons =
      customers_too_risky_alone(stochastic, std::max(target.reliability, target.route_reliability));
  if (!reasons.empty()) return reasons;
  if (auto reason = effect_of_another_vehicle(stochastic, best, evaluator))
    reasons.push_back(std::move(*reason));
  if (!evaluator.is_exact()) {
    reasons.push_back(
        fmt::format("with no exact answer, a plan must meet the target by its lower confidence "
                    "bound on {} days, which here is {:.4g}",
                    grouped(static_cast<double>(evaluator.days())), best.score.on_time.value));
  }
  reasons.emplace_back(
      "a plan that meets the target was not found; that does not prove that there is none");
  return reasons;
}

}  // namespace routesim::models
