// The problem under which plans from the user are judged.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "routesim/models/result.hpp"
#include "routesim/routing/plan.hpp"

namespace routesim::models {

/// If one of the plans places no break at all, breaks lapse only where the input says that they do.
routing::Problem with_breaks_owed_by(std::span<const routing::Plan> plans,
                                     routing::Problem problem);

/// With the breaks that the plans owe, and with their own drivers where it matters who drives.
routing::Problem problem_for_given_plans(const routing::Problem& problem, const ServiceModel& model,
                                         std::span<routing::Plan> plans);

/// Says so if a break that is owed for that reason keeps a vehicle out, with mean times.
std::optional<std::string> note_on_waits_for_breaks(const Result& result);

}  // namespace routesim::models
