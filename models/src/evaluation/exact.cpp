#include "models/evaluation/exact.hpp"

#include <tbb/parallel_for.h>

#include "routing/problem/cost.hpp"
#include "sim/convolution/convolution.hpp"

namespace routesim::models {

std::optional<std::string> obstacle_to_exact(const StochasticProblem& stochastic) {
  if (stochastic.model.is_fixed()) return std::nullopt;
  const Variation& variation = stochastic.model.variation();
  if (variation.route_cv > 0)
    return "a factor shared by a route (route_cv) makes its stops dependent";
  if (variation.day_cv > 0) return "a factor shared by a day (day_cv) makes all stops dependent";
  if (stochastic.problem.has_windows())
    return "waiting for time windows means that a duration is no longer a sum";
  return std::nullopt;
}

RouteScore exact_route(const StochasticProblem& stochastic, const routing::Route& route) {
  const routing::VehicleType& type = stochastic.problem.fleet()[route.vehicle_type];
  const routing::Schedule day = routing::schedule(stochastic.problem, route);
  if (stochastic.model.is_fixed())
    return {Probability(day.on_time ? 0 : 1), day.overtime, day.cost};

  const sim::Distribution noise = factor_with(stochastic.model.variation().travel_cv);
  std::vector<sim::Distribution> terms = {noise.scaled(day.return_travel)};
  for (const routing::Visit& visit : day.visits) {
    terms.push_back(noise.scaled(visit.travel));
    terms.push_back(sim::Distribution::fixed(visit.setup));
    terms.push_back(stochastic.model.services()[visit.stop].scaled(type.service_factor));
  }
  const sim::Overrun overrun = sim::overrun(terms, day.limit);
  return {Probability(day.drivable ? overrun.probability : 1), overrun.mean,
          day.cost + routing::Tariff(type).of_overtime(overrun.mean - day.overtime)};
}

std::vector<RouteScore> exact_routes(const StochasticProblem& stochastic,
                                     const std::vector<routing::Route>& routes) {
  std::vector<RouteScore> figures(routes.size());
  tbb::parallel_for(std::size_t{0}, routes.size(),
                    [&](std::size_t i) { figures[i] = exact_route(stochastic, routes[i]); });
  return figures;
}

}  // namespace routesim::models
