// Planning for a range of targets around the one that was asked for.
#pragma once

#include <functional>

#include "models/planning/archive.hpp"
#include "planning/budget.hpp"
#include "routing/search/core/search_plan.hpp"

namespace routesim::models {

/// Shares of drops where that is the only target, and otherwise reliabilities.
FrontierLevels frontier_levels(const Target& target);

using SearchForLevel =
    std::function<routing::SearchPlan(const Target&, const routing::SearchPlan& start, Budget&)>;

/// Works outwards from `centre`, the plan for `target`. Each level starts from its neighbour's
/// plan.
void trace_frontier(const Target& target, const routing::SearchPlan& centre, Budget& budget,
                    const SearchForLevel& search);

}  // namespace routesim::models
