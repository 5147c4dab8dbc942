// Where the breaks go that a plan does not place, allowing for slow days.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "models/uncertainty/stochastic_problem.hpp"
#include "routesim/models/options.hpp"
#include "routesim/models/result.hpp"
#include "routesim/routing/plan.hpp"

namespace routesim::models {

void place_missing_breaks(const StochasticProblem& stochastic, Departure departure,
                          routing::Plan& plan);

/// The problem under which plans from the user are judged. If one of them places no break at all,
/// breaks lapse only where the input says that they do.
routing::Problem with_breaks_owed_by(std::span<const routing::Plan> plans,
                                     routing::Problem problem);

/// Says so if that keeps a vehicle out, with mean times.
std::optional<std::string> note_on_waits_for_breaks(const Result& result);

/// The route with its breaks on each choice of legs that is in order and that their loads allow.
std::vector<routing::Route> every_placing_of_breaks(const routing::Problem& problem,
                                                    const routing::Route& route);

}  // namespace routesim::models
