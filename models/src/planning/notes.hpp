// What `solve` says about its own search.
#pragma once

#include <string>

#include "models/exact/plan_evaluator.hpp"

namespace routesim::models::notes {

inline constexpr const char* kSearchKeptShort =
    "No plan can serve everyone, so the search was kept short.";
inline constexpr const char* kNotAllReliably =
    "a plan that serves everyone and meets the target was not found, so the priorities decided "
    "whom to leave out";
inline constexpr const char* kUsualBudget =
    "No `time_limit` or `iterations` was given, so the budget was chosen by the problem's size.";

std::string fewer_plans(std::size_t asked_for, std::size_t found);
std::string initial_plan_refused(Algorithm algorithm);
std::string versus_initial_plan(const PlanScore& best, const PlanScore& initial,
                                const Target& target);
std::string served_late(const routing::Problem& problem,
                        const std::vector<routing::StopIndex>& stops);
std::string not_everyone_served(Algorithm algorithm);

}  // namespace routesim::models::notes
