#include "planning/price_sweep.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "planning/attempt.hpp"
#include "planning/tuning.hpp"
#include "routing/problem/lateness.hpp"

namespace routesim::models {
namespace {

routing::Problem with_prices_times(double factor, const routing::Problem& problem) {
  routing::ProblemData data = problem.data();
  for (routing::Stop& stop : data.stops) {
    stop.late_cost = std::min(kMaxValue, factor * stop.late_cost.value_or(0));
    stop.late_fee = std::min(kMaxValue, factor * stop.late_fee.value_or(0));
  }
  return routing::Problem(std::move(data));
}

}  // namespace

bool sweeps_prices(const routing::Problem& problem, const SolveOptions& options) {
  return options.frontier && !options.target.is_set() && routing::has_late_prices(problem);
}

void add_plans_for_other_prices(const StochasticProblem& stochastic, SolveOptions options,
                                Budget& budget, Findings& findings) {
  if (!findings.obstacles.empty()) return;
  std::vector<Candidate>& ranked = findings.ranked;
  const routing::Plan centre = ranked.front().plan;
  ranked.front().plan.source = "the prices given";
  options.initial.reset();
  PlanEvaluator evaluator(stochastic, Wanted::kAll, Effort::kRough);
  routing::Plan start;
  double last = 0;
  auto left = static_cast<double>(tuning::kFrontierPrices.size());
  for (const double factor : tuning::kFrontierPrices) {
    if (last == 0 || (last < 1) != (factor < 1)) start = centre;
    last = factor;
    // Half a share is left for the report.
    Budget share = budget.slice(1 / (left-- + 0.5));
    const std::optional<Findings> other = attempt(
        {with_prices_times(factor, stochastic.problem), stochastic.model}, options,
        {.aim = Aim::kPlansAlone, .customers = stochastic.problem.customers(), .start = start},
        share);
    if (!other) continue;
    start = other->ranked.front().plan;
    if (std::ranges::any_of(
            ranked, [&](const Candidate& known) { return known.plan.routes == start.routes; }))
      continue;
    ranked.push_back({{start.routes, fmt::format("prices × {:g}", factor)}, evaluator(start)});
  }
  std::ranges::stable_sort(ranked, {}, [](const Candidate& one) { return one.score.cost; });
}

}  // namespace routesim::models
