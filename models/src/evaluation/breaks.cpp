#include "models/evaluation/breaks.hpp"

#include <cmath>

#include "routing/problem/breaks.hpp"
#include "routing/problem/calls.hpp"

namespace routesim::models {
namespace {

std::vector<double> margins_of(const StochasticProblem& stochastic, const routing::Route& route) {
  const auto [route_cv, day_cv, travel_cv] = stochastic.model.variation();
  std::vector<double> margins(routing::leg_count(route));
  double variance = 0;
  double service = 0;
  for (const routing::Call& call : routing::path_of(stochastic.problem, route)) {
    variance += std::pow(travel_cv * call.travel, 2);
    margins[call.leg] =
        kBreakCaution *
        std::sqrt(variance + (route_cv * route_cv + day_cv * day_cv) * service * service);
    if (!call.is_customer()) continue;
    const sim::Distribution own = stochastic.service_of(route.stops[call.slot], route.vehicle_type);
    variance += std::min(own.variance(), 4 * own.mean() * own.mean());
    service += own.mean();
  }
  return margins;
}

}  // namespace

void place_missing_breaks(const StochasticProblem& stochastic, Departure departure,
                          routing::Plan& plan) {
  for (routing::Route& route : plan.routes) {
    routing::require_of_problem(stochastic.problem, route);
    const routing::VehicleType& type = stochastic.problem.fleet()[route.vehicle_type];
    if (type.breaks.empty() || !route.breaks.empty()) continue;
    std::optional<routing::Window> departures;
    if (departure == Departure::kBest) departures = type.shift;
    if (departure == Departure::kEarliest) departures = {type.shift.open, type.shift.open};
    route.breaks =
        routing::place_breaks(stochastic.problem, route, departures, margins_of(stochastic, route));
  }
}

}  // namespace routesim::models
