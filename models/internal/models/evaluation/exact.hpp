// Figures without sampling, where stops are independent.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "models/evaluation/probability.hpp"
#include "models/service/stochastic_problem.hpp"
#include "routesim/routing/plan.hpp"

namespace routesim::models {

struct RouteScore {
  Probability late;
  double overtime = 0;
  double cost = 0;
  double duration = 0;
  double late_customers = 0;
  Probability weakest_stop_late;
  std::size_t weakest_stop = 0;  ///< a position in the route
};

/// Why there is no exact answer, or nothing if there is one.
std::optional<std::string> obstacle_to_exact(const StochasticProblem& stochastic);

RouteScore exact_route(const StochasticProblem& stochastic, const routing::Route& route);

/// On all threads.
std::vector<RouteScore> exact_routes(const StochasticProblem& stochastic,
                                     const std::vector<routing::Route>& routes);

}  // namespace routesim::models
