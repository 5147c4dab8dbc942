// Several plans made ready for the vector path, with each distinct route only once.
#pragma once

#include <span>
#include <vector>

#include "simulation/route_program.hpp"

namespace routesim::models {

struct CompiledPlans {
  CompiledPlans(const Setting& setting, std::span<const routing::Plan> plans);

  Sources sources;
  std::vector<RouteProgram> routes;
  std::vector<std::vector<std::size_t>> plans_with;  ///< for each route
  std::vector<std::vector<std::size_t>> routes_of;   ///< for each plan
};

}  // namespace routesim::models
