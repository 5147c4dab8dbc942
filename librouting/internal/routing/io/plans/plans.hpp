// Plans as .sol, CSV and JSON files.
#pragma once

#include <array>
#include <string>
#include <string_view>

#include "routesim/routing/plan.hpp"
#include "support/headings.hpp"
#include "support/json_file.hpp"
#include "support/text_file.hpp"

namespace routesim::routing {

/// A plan that is kept has its pins and promises read, and may name stops that were cancelled.
enum class PlanUse { kFollow, kKeep };

/// In the order of Pin.
inline constexpr std::array<std::string_view, 3> kPinNames = {"vehicle", "order", "next"};

struct PlanBuilder;

bool looks_like_sol(std::string_view text);
Plan read_sol(const TextFile& file, const Problem& problem, Faults& faults);
void read_plan_csv(const TextFile& file, const Renaming& headings, PlanBuilder& plan);
/// The plan of a result that has this rank, or that is called "fewer" or "mean".
void read_chosen_plan(const JsonNode& root, std::string_view choice, PlanBuilder& plan);
/// A VROOM solution, the steps of a VROOM problem, or the first plan of a result.
void read_plan_json(const JsonNode& root, PlanBuilder& plan);

/// Route k is driven by vehicle k, counted down the fleet. The cost is that with mean times.
std::string sol_text(const Problem& problem, const Plan& plan);

}  // namespace routesim::routing
