#include "routesim/models/check.hpp"

#include <cmath>

#include "models/timetable/given_plans.hpp"
#include "models/uncertainty/stochastic_problem.hpp"
#include "models/wording/assumptions.hpp"
#include "routing/course/obstacles.hpp"
#include "routing/problem/rules.hpp"

namespace routesim::models {
namespace {

/// Looks at every trip of a matrix, and at a regular sample of those between many coordinates.
void measure_travel(CheckResult& result) {
  const routing::Problem& problem = result.problem;
  const std::size_t stops = problem.stops().size();
  const std::size_t stride = problem.data().durations.points().empty() ? 1 : 1 + stops / 2000;
  double total = 0;
  double difference = 0;
  double pairs = 0;
  for (routing::StopIndex a = 0; a < stops; a += stride) {
    for (routing::StopIndex b = 0; b < a; b += stride) {
      const double there = problem.travel_time(a, b);
      const double back = problem.travel_time(b, a);
      result.impossible_trips +=
          (there == routing::kNoRoad ? 1 : 0) + (back == routing::kNoRoad ? 1 : 0);
      if (there + back == routing::kNoRoad) continue;
      total += (there + back) / 2;
      difference += std::abs(there - back);
      ++pairs;
    }
  }
  if (total == 0) return;
  result.mean_travel = total / pairs;
  result.asymmetry = difference / total;
}

void add_up_totals(CheckResult& result) {
  result.total_demand.resize(result.problem.dimensions());
  result.total_capacity.resize(result.problem.dimensions());
  for (const routing::Stop& stop : result.problem.stops()) {
    for (std::size_t i = 0; i < stop.demand.size(); ++i) result.total_demand[i] += stop.demand[i];
    result.total_service += stop.service;
  }
  for (const routing::VehicleType& type : result.problem.fleet()) {
    for (std::size_t i = 0; i < type.capacity.size() && type.count > 0; ++i)
      result.total_capacity[i] += static_cast<double>(type.count) * type.capacity[i];
  }
}

CheckedPlan check_plan(const routing::Problem& problem, const routing::Plan& plan) {
  CheckedPlan checked{.routes = plan.routes.size(),
                      .violations = routing::violations(problem, plan)};
  checked.cost = routing::standing_cost(problem, plan);
  for (const routing::Route& route : plan.routes) {
    const routing::Schedule day = routing::schedule(problem, route);
    checked.cost += day.cost;
    checked.routes_late += day.on_time ? 0 : 1;
  }
  return checked;
}

}  // namespace

CheckResult check(const routing::Problem& problem, const ServiceModel& model,
                  const CheckOptions& options) {
  std::vector plans = {options.plan.value_or(routing::Plan())};
  const StochasticProblem stochastic(problem_for_given_plans(problem, model, plans), model);
  CheckResult result{stochastic.problem, stochastic.model};
  add_up_totals(result);
  measure_travel(result);
  result.obstacles = routing::find_obstacles(result.problem).reasons;
  if (options.plan) result.plan = check_plan(result.problem, plans.front());
  const std::vector<routing::ColumnUse>& of_plan = plans.front().columns;
  result.columns = problem.data().columns;
  result.columns.insert(result.columns.end(), of_plan.begin(), of_plan.end());
  result.assumptions = assumptions_of(result.problem, result.model, of_plan);
  return result;
}

}  // namespace routesim::models
