// What a result comes to, in sentences.
#pragma once

#include <string>

#include "routesim/models/result.hpp"

namespace routesim::tools {

/// Whether the first plan meets the target, its bad days, its room to grow and what its reliability
/// costs.
std::string conclusion_of(const models::Result& result);

/// The exact chance of being on time where there is one, else the simulated.
double chance_of(const models::PlanFigures& plan);

/// "95%", or "95% and 99% for each route".
std::string words_for(const models::Target& target);

}  // namespace routesim::tools
