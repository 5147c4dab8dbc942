// How much work a problem's size calls for.
#pragma once

#include "models/planning/planner.hpp"

namespace routesim::models {

/// Otherwise only those between near neighbours are listed.
bool lists_all_savings(double customers, const SolveOptions& options);

/// One construction, in steps of the annealing search.
double steps_per_construction(double customers, const SolveOptions& options);

}  // namespace routesim::models
