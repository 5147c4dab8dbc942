// Plans as .sol, CSV and JSON files.
#pragma once

#include <string>
#include <string_view>

#include "routesim/routing/plan.hpp"
#include "support/headings.hpp"
#include "support/json_file.hpp"
#include "support/text_file.hpp"

namespace routesim::routing {

bool looks_like_sol(std::string_view text);
Plan read_sol(const TextFile& file, const Problem& problem, Faults& faults);
Plan read_plan_csv(const TextFile& file, const Problem& problem, const Renaming& headings,
                   Faults& faults);
/// The plan of a result that has this rank, or that is called "fewer" or "mean".
Plan read_chosen_plan(const JsonNode& root, std::string_view choice, const Problem& problem,
                      Faults& faults);
/// A VROOM solution, or the first plan of a result.
Plan read_plan_json(const JsonNode& root, const Problem& problem, Faults& faults);

/// Route k is driven by vehicle k, counted down the fleet. The cost is that with mean times.
std::string sol_text(const Problem& problem, const Plan& plan);

}  // namespace routesim::routing
