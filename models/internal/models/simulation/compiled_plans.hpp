// Several plans made ready for the vector path, with each distinct route only once.
#pragma once

#include <span>
#include <vector>

#include "models/simulation/route_program.hpp"

namespace routesim::models {

struct CompiledPlans {
  CompiledPlans(const StochasticProblem& stochastic, std::span<const routing::Plan> plans);

  struct Use {
    std::uint32_t route;
    std::uint32_t plan;
  };

  Sources sources;
  std::vector<RouteProgram> routes;
  std::vector<Use> uses;  ///< of the routes that are random, in their order
  std::vector<std::vector<std::size_t>> routes_of;  ///< for each plan
};

}  // namespace routesim::models
