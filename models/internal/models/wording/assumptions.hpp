// What an answer rests on that the user did not say, or may have overlooked.
#pragma once

#include <span>
#include <vector>

#include "routesim/models/service_model.hpp"
#include "routesim/routing/plan.hpp"

namespace routesim::models {

/// The problem has the model's mean service times. `columns` are those of any plans.
std::vector<routing::Assumption> assumptions_of(const routing::Problem& problem,
                                                const ServiceModel& model,
                                                std::span<const routing::ColumnUse> columns);

}  // namespace routesim::models
