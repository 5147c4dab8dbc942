// A plan from a file of any format, to be followed as it is or to be kept and changed.
#include <algorithm>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "io/plans/plan_names.hpp"
#include "routesim/routing/files.hpp"
#include "routing/io/files.hpp"
#include "routing/io/plans/plans.hpp"
#include "routing/problem/rules.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"
#include "support/workbook.hpp"

namespace routesim::routing {
namespace {

constexpr std::string_view kPlanSheets =
    "plan plans routes route tours touren tournees rutas ritten planning schedule";

void read_any_plan(const TextFile& file, const Renaming& headings, PlanBuilder& plan) {
  if (looks_like_json(file.text)) {
    const nlohmann::json document = parse_json(file, plan.faults);
    read_plan_json(JsonNode(document, file.name, plan.faults), plan);
  } else if (looks_like_sol(file.text)) {
    for (Route& route : read_sol(file, plan.problem, plan.faults).routes)
      plan.add(std::move(route));
  } else {
    read_plan_csv(file, headings, plan);
  }
}

/// A plan of which most stops are unknown is another day's, and has no cancellations.
void tell_of_cancelled(const PlanBuilder& plan) {
  constexpr std::size_t kMostTold = 10;
  std::size_t known = 0;
  for (const Route& route : plan.kept.plan.routes) known += route.stops.size();
  const std::vector<PlanBuilder::Unknown>& unknown = plan.unknown;
  if (unknown.size() > known && (known == 0 || unknown.size() > kMostTold))
    plan.faults.stop(
        unknown.front().where,
        fmt::format("the problem has no stop {}, nor {} of the plan's {} stops in all; is the plan "
                    "for another problem?",
                    quoted(unknown.front().id), unknown.size(), known + unknown.size()));
  std::vector<std::string_view> added;
  for (const StopIndex stop : left_out_of(plan.problem, plan.kept.plan).others)
    added.emplace_back(plan.problem.stops()[stop].id);
  for (const auto& [id, where] : std::span(unknown).first(std::min(unknown.size(), kMostTold))) {
    const std::string meant = likely_meaning(id, added);
    plan.faults.warn(
        where,
        fmt::format("the problem has no stop {}, so it counts as cancelled{}", quoted(id),
                    meant.empty() ? "" : fmt::format(", and {} as a new order", quoted(meant))));
  }
}

KeptPlan finished(PlanBuilder& plan, const std::filesystem::path& source) {
  plan.faults.raise_if_any();
  tell_of_cancelled(plan);
  plan.kept.plan.source = source.filename().string();
  return std::move(plan.kept);
}

}  // namespace

KeptPlan plan_from_text(const TextFile& file, const Problem& problem, PlanUse use, Faults& faults,
                        const Renaming& headings) {
  PlanBuilder plan{problem, use, faults};
  read_any_plan(file, headings, plan);
  return finished(plan, file.name);
}

KeptPlan read_plan_for(const std::filesystem::path& problem_path, const std::filesystem::path& path,
                       const Problem& problem, PlanUse use, const WarningHandler& warn) {
  Faults faults(warn);
  if (const auto [file, choice] = file_and_sheet(path);
      !choice.empty() && lowercase(file.extension().string()) == ".json") {
    const nlohmann::json document = parse_json(read_text(file, faults), faults);
    PlanBuilder plan{problem, use, faults};
    read_chosen_plan(JsonNode(document, file.string(), faults), choice, plan);
    return finished(plan, path);
  }
  Faults said_before;
  return plan_from_text(read_text_or_sheet(path, kPlanSheets, faults), problem, use, faults,
                        layout_of(problem_path, said_before).plan.columns);
}

Plan read_plan(const std::filesystem::path& path, const Problem& problem,
               const WarningHandler& warn) {
  return read_plan_for({}, path, problem, PlanUse::kFollow, warn).plan;
}

KeptPlan read_kept_plan(const std::filesystem::path& path, const Problem& problem,
                        const WarningHandler& warn) {
  return read_plan_for({}, path, problem, PlanUse::kKeep, warn);
}

}  // namespace routesim::routing
