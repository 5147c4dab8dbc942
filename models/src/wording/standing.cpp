#include "wording/standing.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "models/advice/choices.hpp"
#include "models/wording/chance_wording.hpp"
#include "models/wording/conclusion.hpp"
#include "support/wording.hpp"

namespace routesim::models {
namespace {

bool is_safest_for_little(const Result& result, const PlanFigures& plan) {
  const PlanFigures& first = result.plans.front();
  const auto costs_little = [&](const PlanFigures& one) {
    return cost_of(one) <= kMostCostForSafety * cost_of(first);
  };
  return costs_little(plan) && is_clearly_safer(chance_of(plan), chance_of(first)) &&
         std::ranges::none_of(result.plans, [&](const PlanFigures& other) {
           return costs_little(other) && chance_of(other) > chance_of(plan);
         });
}

bool is_most_punctual_for_little(const Result& result, const PlanFigures& plan) {
  const PlanFigures& first = result.plans.front();
  const auto costs_little = [&](const PlanFigures& one) {
    return cost_of(one) <= kMostCostForSafety * cost_of(first);
  };
  return costs_little(plan) && has_clearly_fewer(late_drops_of(plan), late_drops_of(first)) &&
         std::ranges::none_of(result.plans, [&](const PlanFigures& other) {
           return costs_little(other) && late_drops_of(other) < late_drops_of(plan);
         });
}

/// What `solve` offers it for, beside its first plan.
std::vector<std::string> role_of(const Result& result, const PlanFigures& plan) {
  const PlanFigures& first = result.plans.front();
  if (&plan == &first) return {result.plans.size() > 1 && plan.meets_target ? "the cheapest" : ""};
  const std::string vehicles = vehicles_against(plan, first);
  const bool is_safest = is_safest_for_little(result, plan);
  if (is_most_punctual_for_little(result, plan) && (!is_safest || leads_with_drops(result)))
    return {"the fewest late drops within 1% more cost", vehicles};
  if (is_safest) return {"the safest within 1% more cost", vehicles};
  if (!vehicles.empty() || !is_another_design(first.plan, plan.plan)) return {vehicles};
  return {"a different design: " + counted(customers_moved(first.plan, plan.plan), "customer") +
          " moved"};
}

/// Against the next less reliable plan.
std::string step_on_frontier(const Result& result, const PlanFigures& plan) {
  const auto level = [&](const PlanFigures& one) { return leading_figure(result, one); };
  const PlanFigures* below = nullptr;
  for (const PlanFigures& other : result.plans) {
    if (level(other) < level(plan) && (below == nullptr || level(other) > level(*below)))
      below = &other;
  }
  if (below == nullptr || plan.routes.size() <= below->routes.size()) return "";
  const std::size_t added = plan.routes.size() - below->routes.size();
  return added == 1 ? "adds a vehicle" : fmt::format("adds {} vehicles", added);
}

}  // namespace

std::string vehicles_against(const PlanFigures& plan, const PlanFigures& other) {
  const std::ptrdiff_t more = std::ssize(plan.routes) - std::ssize(other.routes);
  if (more == 0) return "";
  return fmt::format("{} {}",
                     std::abs(more) == 1 ? "one vehicle" : counted(std::abs(more), "vehicle"),
                     more > 0 ? "more" : "fewer");
}

std::string standing_of(const Result& result, const PlanFigures& plan, Verdict verdict) {
  const bool is_offered =
      is_solved(result) && (!result.mean_time_plan || &*result.mean_time_plan != &plan);
  std::vector<std::string> words;
  if (verdict == Verdict::kBreaksConstraint) {
    words = {counted(plan.violations.size(), "violation")};
  } else if (is_frontier(result)) {
    words = {&plan != &result.plans.front() || !plan.meets_target ? ""
             : result.target.is_set()                             ? "the plan for the target"
                                                                  : "the cheapest",
             is_offered ? step_on_frontier(result, plan) : ""};
  } else {
    if (is_offered) words = role_of(result, plan);
    if (verdict == Verdict::kMissed) words.emplace_back("misses the target");
    if (verdict == Verdict::kUndecided) words.emplace_back("undecided");
  }
  if (!plan.tied_with.empty())
    words.push_back(fmt::format("tied with {}", fmt::join(plan.tied_with, ",")));
  if (!plan.beaten_by.empty() && !is_offered)
    words.push_back(fmt::format("dearer and less reliable than {}", plan.beaten_by.front()));
  std::erase(words, "");
  return fmt::format("{}", fmt::join(words, "; "));
}

}  // namespace routesim::models
