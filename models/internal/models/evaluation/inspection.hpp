// What was understood of a problem, without solving or simulating.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "models/service/stochastic_problem.hpp"
#include "routesim/routing/plan.hpp"

namespace routesim::models {

struct Inspection {
  std::vector<double> total_demand;
  std::vector<double> total_capacity;
  double total_service = 0;
  std::size_t customers_with_windows = 0;

  double mean_travel = 0;
  double asymmetry = 0;  ///< Σ|there − back| over Σ(there + back)/2
  std::size_t impossible_trips = 0;

  std::vector<std::string> obstacles;
  std::optional<std::string> why_not_plannable;

  std::optional<routing::Plan> plan;
  double plan_cost = 0;  ///< with mean times
  std::size_t late_routes = 0;
  std::vector<std::string> violations;
};

Inspection inspect(const StochasticProblem& stochastic, const std::optional<routing::Plan>& plan);

std::string to_json(const StochasticProblem& stochastic, const Inspection& inspection);

}  // namespace routesim::models
