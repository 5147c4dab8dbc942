// Evens out a plan's work, and brings in the vehicles that are to work.
#pragma once

#include "revising/wish_search.hpp"

namespace routesim::models {

/// Starts from the workshop's best plan, which must serve these customers.
void even_out(Workshop& workshop, const std::vector<routing::StopIndex>& customers,
              const Evenness& evenness, Budget budget);

}  // namespace routesim::models
