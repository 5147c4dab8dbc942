// The few words beside a plan in a ranking.
#pragma once

#include "routesim/models/result.hpp"

namespace routesim::models {

/// `plan` is one of the result's own.
std::string standing_of(const Result& result, const PlanFigures& plan, Verdict verdict);

/// "one vehicle fewer", "2 vehicles more"; empty if they use as many.
std::string vehicles_against(const PlanFigures& plan, const PlanFigures& other);

}  // namespace routesim::models
