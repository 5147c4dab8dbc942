#include "planning/shortfall.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "models/timetable/breaks.hpp"
#include "models/timetable/departures.hpp"
#include "routing/course/obstacles.hpp"
#include "routing/course/timing.hpp"
#include "routing/problem/limits.hpp"
#include "support/quantities.hpp"
#include "support/wording.hpp"

namespace routesim::models {
namespace {

using routing::VehicleType;

constexpr std::size_t kMostInAShortfall = 5;

/// Of being on time, for some customers.
using Chances = std::vector<std::pair<double, routing::StopIndex>>;

/// Whether every plan has the customer, and could have it on a route of its own.
bool is_served_alone(const routing::Problem& problem, routing::StopIndex stop) {
  return !problem.stops()[stop].prize && problem.shipment_of(stop) == nullptr;
}

template <class Sentence>
std::vector<std::string> name_the_worst(Chances chances, Sentence sentence) {
  std::ranges::sort(chances);
  std::vector<std::string> reasons;
  for (const auto& [chance, stop] :
       std::span(chances).first(std::min(chances.size(), kMostInAShortfall)))
    reasons.push_back(sentence(chance, stop));
  if (chances.size() > kMostInAShortfall)
    reasons.push_back(
        fmt::format("the same holds for {} more", chances.size() - kMostInAShortfall));
  return reasons;
}

/// A customer's best chance: alone, on the best vehicle, by the quickest way. That is a bound only
/// while service times are independent and travel is certain.
std::vector<std::string> customers_too_risky_alone(const StochasticProblem& stochastic,
                                                   double goal) {
  const routing::Problem& problem = stochastic.problem;
  if (!stochastic.day.needs().are_within({})) return {};
  std::map<std::size_t, routing::QuickestTrips> quickest;
  Chances found;
  for (const routing::StopIndex stop : problem.customers()) {
    if (!problem.stops()[stop].windows.empty() || !is_served_alone(problem, stop)) continue;
    double best = -1;
    for (std::size_t index = 0; index < problem.fleet().size(); ++index) {
      const VehicleType& type = problem.fleet()[index];
      if (!can_serve(problem, index, stop) || best >= goal) continue;
      const sim::Distribution service = stochastic.service_of(stop, index);
      const auto chance = [&](double duration) {
        return service.cdf(type.limit() - duration + service.mean());
      };
      const routing::Schedule direct = routing::schedule(problem, {index, {stop}});
      if (direct.drivable) best = std::max(best, chance(direct.duration));
      if (best >= goal) continue;
      const double least = quickest.try_emplace(index, problem, index).first->second.duration(stop);
      if (least != routing::kNoRoad) best = std::max(best, chance(least));
    }
    if (best >= 0 && best < goal) found.emplace_back(best, stop);
  }
  return name_the_worst(std::move(found), [&](double chance, routing::StopIndex stop) {
    return fmt::format(
        "no plan can meet the target: even alone, on the best vehicle, {} is late on {:.3g}% of "
        "days",
        quoted(problem.stops()[stop].id), 100 * (1 - chance));
  });
}

/// The customers with windows on routes that fall short by themselves, each as if sure to be late.
std::map<routing::StopIndex, PlanScore> suspects_in(const routing::Problem& problem,
                                                    const Candidate& best, const Target& own) {
  std::map<routing::StopIndex, PlanScore> suspects;
  for (std::size_t i = 0; i < best.plan.routes.size(); ++i) {
    if (PlanScore{.routes = {best.score.routes[i]}}.meets(own)) continue;
    for (const routing::StopIndex stop : best.plan.routes[i].stops) {
      if (!problem.stops()[stop].windows.empty() && is_served_alone(problem, stop))
        suspects[stop] = {.routes = {{.late = kCertain, .weakest_stop_late = kCertain}}};
    }
  }
  return suspects;
}

/// Customers with windows whom no vehicle serves reliably enough when it drives straight there and
/// back, leaving at the best time and with its breaks in the best place.
std::vector<std::string> windows_too_risky_alone(const StochasticProblem& stochastic,
                                                 const Candidate& best, const Target& target,
                                                 PlanEvaluator& evaluator) {
  const routing::Problem& problem = stochastic.problem;
  const Target own{0, std::max(target.reliability, target.route_reliability),
                   target.stop_reliability};
  std::map<routing::StopIndex, PlanScore> suspects = suspects_in(problem, best, own);
  for (std::size_t type = 0; type < problem.fleet().size() && !suspects.empty(); ++type) {
    routing::Plan alone;
    for (const auto& [stop, score] : suspects) {
      if (!can_serve(problem, type, stop)) continue;
      std::ranges::move(every_placing_of_breaks(problem, {type, {stop}}),
                        std::back_inserter(alone.routes));
    }
    alone = with_best_departures(stochastic, std::move(alone), own, evaluator);
    // The claim holds only if every vehicle and every departure was tried.
    if (!evaluator.has_time_for(alone) || evaluator.has_refused()) return {};
    const PlanScore scores = evaluator(alone);
    for (std::size_t i = 0; i < alone.routes.size(); ++i) {
      const routing::StopIndex stop = alone.routes[i].stops.front();
      if (!suspects.contains(stop)) continue;
      if (PlanScore{.routes = {scores.routes[i]}}.meets(own)) {
        suspects.erase(stop);
        continue;
      }
      RouteScore& known = suspects[stop].routes.front();
      known.late = std::min(known.late, scores.routes[i].late);
      known.weakest_stop_late =
          std::min(known.weakest_stop_late, scores.routes[i].weakest_stop_late);
    }
  }
  Chances found;
  for (const auto& [stop, score] : suspects)
    found.emplace_back(score.routes.front().late.complement().value, stop);
  return name_the_worst(std::move(found), [&](double chance, routing::StopIndex stop) {
    return fmt::format(
        "{} cannot be served reliably: even alone, on the best vehicle, its window is missed on {} "
        "of days, and the route is late on {}",
        quoted(problem.stops()[stop].id),
        percent(suspects[stop].routes.front().weakest_stop_late.value), percent(1 - chance));
  });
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
  half.reloads = split.routes[riskiest].reloads = {};
  half.breaks = split.routes[riskiest].breaks = {};
  half.stops.erase(half.stops.begin(), half.stops.begin() + std::ssize(half.stops) / 2);
  split.routes[riskiest].stops.resize(split.routes[riskiest].stops.size() - half.stops.size());
  split.routes.push_back(half);
  const auto faults = [&](const routing::Plan& plan) {
    return routing::violations(stochastic.problem, plan).size();
  };
  if (faults(split) > faults(best.plan) + 1) return std::nullopt;  // one is the vehicle itself
  const double chance = evaluator(split).on_time.value;
  if (chance <= best.score.on_time.value) return std::nullopt;
  return fmt::format(
      "the whole fleet ({}) is in use; one more {} to take half of route {} would raise the chance "
      "from {:.4g} to {:.4g}, and planning again with it may gain much more",
      counted(vehicles, "vehicle"), quoted(stochastic.problem.fleet()[half.vehicle_type].name),
      riskiest + 1, best.score.on_time.value, chance);
}

}  // namespace

std::vector<std::string> explain_shortfall(const StochasticProblem& stochastic,
                                           const Candidate& best, const Target& target,
                                           PlanEvaluator& evaluator) {
  std::vector<std::string> reasons =
      customers_too_risky_alone(stochastic, std::max(target.reliability, target.route_reliability));
  std::ranges::move(windows_too_risky_alone(stochastic, best, target, evaluator),
                    std::back_inserter(reasons));
  if (!reasons.empty()) return reasons;
  if (auto reason = effect_of_another_vehicle(stochastic, best, evaluator))
    reasons.push_back(std::move(*reason));
  reasons.emplace_back(
      "a plan that meets the target was not found; that does not prove that there is none");
  return reasons;
}

}  // namespace routesim::models
