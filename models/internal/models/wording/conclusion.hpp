// What a result comes to, in words. It is worked out here alone; the terminal and the page show it.
#pragma once

#include <string_view>

#include "models/advice/figures.hpp"
#include "routesim/models/result.hpp"

namespace routesim::models {

/// The topics whose sentences belong with a table of routes.
inline constexpr std::string_view kRiskiestRouteTopic = "riskiest_route";
inline constexpr std::string_view kLimitNeededTopic = "limit_needed";

/// Gives every plan its conclusion. The figures, the ranks and the settings must be final.
void conclude(Result& result);

/// Whether the plans come from `solve`.
bool is_solved(const Result& result);

/// Whether the plans span a range of reliabilities, so that most are not meant to meet the target.
bool is_frontier(const Result& result);

/// Whether the plan falls short, and this route of it has too little time for its share of the
/// risk.
bool needs_longer_limit(const RouteFigures& route, const PlanFigures& plan, const Target& target);

}  // namespace routesim::models
