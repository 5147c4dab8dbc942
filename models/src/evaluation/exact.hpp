// Figures without sampling, where stops are independent.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "routesim/routing/plan.hpp"
#include "service/setting.hpp"

namespace routesim::models {

struct ExactRoute {
  double risk = 0;  ///< the chance of being late
  double overtime = 0;
  double cost = 0;
};

/// Why there is no exact answer, or nothing if there is one.
std::optional<std::string> obstacle_to_exact(const Setting& setting);

ExactRoute exact_route(const Setting& setting, const routing::Route& route);

/// On all threads.
std::vector<ExactRoute> exact_routes(const Setting& setting,
                                     const std::vector<routing::Route>& routes);

}  // namespace routesim::models
