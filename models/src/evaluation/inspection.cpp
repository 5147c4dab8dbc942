#include "models/evaluation/inspection.hpp"

#include <cmath>

#include "routing/problem/obstacles.hpp"
#include "routing/search/core/network.hpp"

namespace routesim::models {
namespace {

/// Looks at every trip of a matrix, and at a regular sample of those between many coordinates.
void inspect_travel(const routing::Problem& problem, Inspection& inspection) {
  const std::size_t stops = problem.stops().size();
  const std::size_t stride = problem.data().durations.points().empty() ? 1 : 1 + stops / 2000;
  double total = 0;
  double difference = 0;
  double pairs = 0;
  for (routing::StopIndex a = 0; a < stops; a += stride) {
    for (routing::StopIndex b = 0; b < a; b += stride) {
      const double there = problem.travel_time(a, b);
      const double back = problem.travel_time(b, a);
      inspection.impossible_trips +=
          (there == routing::kNoRoad ? 1 : 0) + (back == routing::kNoRoad ? 1 : 0);
      if (there + back == routing::kNoRoad) continue;
      total += (there + back) / 2;
      difference += std::abs(there - back);
      ++pairs;
    }
  }
  if (total == 0) return;
  inspection.mean_travel = total / pairs;
  inspection.asymmetry = difference / total;
}

}  // namespace

Inspection inspect(const StochasticProblem& stochastic, const std::optional<routing::Plan>& plan) {
  const routing::Problem& problem = stochastic.problem;
  Inspection inspection{.total_demand = std::vector<double>(problem.dimensions()),
                        .total_capacity = std::vector<double>(problem.dimensions()),
                        .plan = plan};
  for (const routing::Stop& stop : problem.stops()) {
    for (std::size_t i = 0; i < stop.demand.size(); ++i)
      inspection.total_demand[i] += stop.demand[i];
    inspection.total_service += stop.service;
    inspection.customers_with_windows += stop.windows.empty() ? 0 : 1;
  }
  for (const routing::VehicleType& type : problem.fleet()) {
    for (std::size_t i = 0; i < type.capacity.size() && type.count > 0; ++i) {
      inspection.total_capacity[i] += static_cast<double>(type.count) * type.capacity[i];
    }
  }
  inspect_travel(problem, inspection);
  inspection.obstacles = routing::find_obstacles(problem).reasons;
  try {
    routing::require_plannable(problem);
  } catch (const routing::InputError& refusal) {
    inspection.why_not_plannable = refusal.what();
  }
  if (!plan) return inspection;
  inspection.violations = routing::violations(problem, *plan);
  for (const routing::Route& route : plan->routes) {
    const routing::Schedule day = routing::schedule(problem, route);
    inspection.plan_cost += day.cost;
    inspection.late_routes += day.on_time ? 0 : 1;
  }
  return inspection;
}

}  // namespace routesim::models
