#include "models/evaluation/exact.hpp"

#include <algorithm>

#include <tbb/parallel_for.h>

#include "evaluation/exact_windows.hpp"
#include "routing/problem/cost.hpp"
#include "routing/problem/timing.hpp"
#include "sim/convolution/convolution.hpp"

namespace routesim::models {
namespace {

RouteScore same_every_day(const routing::Schedule& day) {
  const auto late = std::ranges::find_if(day.visits, &routing::Visit::late);
  const bool misses = late != day.visits.end();
  return {Probability(day.on_time ? 0 : 1),
          day.overtime,
          day.cost,
          day.duration,
          static_cast<double>(std::ranges::count_if(day.visits, &routing::Visit::late)),
          Probability(misses ? 1 : 0),
          misses ? static_cast<std::size_t>(late - day.visits.begin()) : 0};
}

/// Without windows a duration is one sum.
RouteScore summed(const StochasticProblem& stochastic, const routing::VehicleType& type,
                  const routing::Schedule& day) {
  const sim::Distribution noise = factor_with(stochastic.model.variation().travel_cv);
  std::vector<sim::Distribution> terms = {noise.scaled(day.return_travel)};
  for (const routing::Visit& visit : day.visits) {
    terms.push_back(noise.scaled(visit.travel));
    terms.push_back(sim::Distribution::fixed(visit.setup));
    terms.push_back(stochastic.model.services()[visit.stop].scaled(type.service_factor));
  }
  const sim::Overrun overrun = sim::overrun(terms, day.limit);
  return {
      .late = Probability(overrun.probability), .overtime = overrun.mean, .duration = day.duration};
}

}  // namespace

std::optional<std::string> obstacle_to_exact(const StochasticProblem& stochastic) {
  if (stochastic.model.is_fixed()) return std::nullopt;
  const Variation& variation = stochastic.model.variation();
  if (variation.route_cv > 0)
    return "a factor shared by a route (route_cv) makes its stops dependent";
  if (variation.day_cv > 0) return "a factor shared by a day (day_cv) makes all stops dependent";
  return std::nullopt;
}

RouteScore exact_route(const StochasticProblem& stochastic, const routing::Route& route) {
  const routing::VehicleType& type = stochastic.problem.fleet()[route.vehicle_type];
  const routing::Schedule day = routing::schedule(stochastic.problem, route);
  if (stochastic.model.is_fixed()) return same_every_day(day);

  RouteScore score = routing::has_windows(stochastic.problem, route)
                         ? follow_the_clock(stochastic, type, day)
                         : summed(stochastic, type, day);
  if (!day.drivable) score.late = kCertain;
  const routing::Tariff tariff(type);
  score.cost = day.cost + tariff.of_overtime(score.overtime - day.overtime) +
               tariff.of_time(score.duration - day.duration);
  return score;
}

std::vector<RouteScore> exact_routes(const StochasticProblem& stochastic,
                                     const std::vector<routing::Route>& routes) {
  std::vector<RouteScore> figures(routes.size());
  tbb::parallel_for(std::size_t{0}, routes.size(),
                    [&](std::size_t i) { figures[i] = exact_route(stochastic, routes[i]); });
  return figures;
}

}  // namespace routesim::models
