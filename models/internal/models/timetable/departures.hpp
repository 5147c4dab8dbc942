// When each vehicle should leave: earlier is safer, and later saves paid waiting.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "models/exact/plan_evaluator.hpp"
#include "routesim/models/result.hpp"

namespace routesim::models {

/// In the order of Departure.
inline constexpr std::array<std::string_view, 3> kDepartureNames = {"planned", "best", "earliest"};

/// How far from a route's own departure to look.
enum class Reach { kAnywhere, kNearby };

/// About how many times `with_best_departures` scores a route whose departure matters.
constexpr double departures_tried(Reach reach) { return reach == Reach::kNearby ? 4 : 20; }

/// The same routes, leaving so as to meet the target most cheaply or, if that cannot be done, to
/// come nearest to it. Departures are whole minutes where the unit is known and times vary. The
/// routes that `stays` marks keep theirs, and all do if the evaluator has no time for others.
routing::Plan with_best_departures(const StochasticProblem& stochastic, routing::Plan plan,
                                   const Target& target, PlanEvaluator& evaluator,
                                   Reach reach = Reach::kAnywhere, std::vector<bool> stays = {});

/// The same routes, with the fewest late drops and missed limits that so much more cost buys.
routing::Plan with_safest_departures(const StochasticProblem& stochastic, const routing::Plan& plan,
                                     const Target& target, double extra_cost,
                                     PlanEvaluator& evaluator, Reach reach);

routing::Plan with_earliest_departures(const routing::Problem& problem, routing::Plan plan);

/// A note for a plan without departures whose figures owe much to waiting at its first stops.
std::optional<std::string> note_on_first_waits(const routing::Problem& problem,
                                               const PlanFigures& figures);

/// Whether any vehicle could gain by leaving later than is safest.
bool departures_matter(const routing::Problem& problem);

}  // namespace routesim::models
