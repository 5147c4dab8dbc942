// Tries to serve everyone in time. Where that fails, one search chooses whom to serve late or not
// at all, and a second finds the best plans for that choice.
#include <algorithm>
#include <cmath>

#include "models/planning/planner.hpp"
#include "planning/attempt.hpp"
#include "planning/notes.hpp"
#include "planning/price_sweep.hpp"
#include "planning/relaxing.hpp"
#include "planning/tuning.hpp"
#include "routing/course/obstacles.hpp"
#include "routing/problem/lateness.hpp"
#include "routing/problem/rules.hpp"

namespace routesim::models {
namespace {

using routing::StopIndex;

/// Without priorities nobody is left out for the sake of the target, so mean times decide.
routing::Plan choose_whom_to_serve(const StochasticProblem& stochastic, SolveOptions options,
                                   const std::vector<StopIndex>& customers, Budget budget) {
  const routing::Problem problem = with_everyone_optional(stochastic.problem, customers);
  const ServiceModel model =
      routing::has_priorities(problem) ? stochastic.model : mean_times_of(stochastic.model);
  options.top = 1;
  options.frontier = false;
  options.initial.reset();
  return attempt({problem, model}, options, {Aim::kPlansAlone, customers, true}, budget)
      .value()
      .ranked.front()
      .plan;
}

Findings serve_the_chosen(const StochasticProblem& stochastic, SolveOptions options, Aim aim,
                          std::vector<StopIndex> customers, Budget& budget) {
  const routing::Plan plan =
      choose_whom_to_serve(stochastic, options, customers, budget.slice(tuning::kChoosingShare));
  const std::vector<StopIndex> dropped = routing::left_out_of(stochastic.problem, plan).others;
  std::erase_if(customers,
                [&](StopIndex stop) { return std::ranges::binary_search(dropped, stop); });
  options.initial.reset();
  return attempt(stochastic, options, {.aim = aim, .customers = customers, .start = plan}, budget)
      .value();
}

/// Where orders were left out only for the target's sake, the user should see what serving them
/// would come to.
void add_the_plan_for_everyone(const StochasticProblem& stochastic, SolveOptions options,
                               const std::vector<StopIndex>& customers, const Budget& budget,
                               Findings& findings) {
  if (routing::left_out_of(stochastic.problem, findings.ranked.front().plan).others.empty()) return;
  options.top = 1;
  options.frontier = false;
  options.initial.reset();
  double seconds = routing::kUnlimited;
  if (budget.is_timed()) seconds = tuning::kSecondsForEveryone;
  Budget brief(seconds, tuning::kHopelessShare * usual_iterations(customers.size(), options),
               options.run.cancelled, [](double) {});
  std::optional<Findings> all =
      attempt(stochastic, options, {Aim::kPlansAlone, customers, false, true}, brief);
  if (!all || !routing::violations(stochastic.problem, all->ranked.front().plan).empty()) return;
  findings.ranked.erase(findings.ranked.begin() + 1, findings.ranked.end());
  findings.ranked.push_back(std::move(all->ranked.front()));
}

enum class Lateness { kMayBeChosen, kIsSettled };

Findings serve_whom_it_can(const StochasticProblem& stochastic, const SolveOptions& options,
                           Aim aim, const routing::Obstacles& obstacles, Budget& budget,
                           Lateness lateness);

/// As few as will do of those whose lateness has a price, by a search with mean times.
std::vector<StopIndex> choose_whom_to_serve_late(const StochasticProblem& stochastic,
                                                 const SolveOptions& options, Budget budget) {
  const routing::Problem& problem = stochastic.problem;
  std::vector<StopIndex> willing;
  std::ranges::copy_if(problem.customers(), std::back_inserter(willing),
                       [&](StopIndex stop) { return may_be_served_late(problem.stops()[stop]); });
  if (willing.empty()) return {};
  const StochasticProblem soft(
      with_soft_closes(problem, willing, worth_of_a_customer(problem, willing) / 10),
      mean_times_of(stochastic.model));
  const Findings findings = serve_whom_it_can(
      soft, {.target = {}, .top = 1, .run = options.run, .departure = options.departure},
      Aim::kPlansAlone, routing::find_obstacles(soft.problem), budget, Lateness::kIsSettled);
  std::vector<StopIndex> late;
  for (const routing::Route& route : findings.ranked.front().plan.routes) {
    for (const routing::Visit& visit : routing::schedule(problem, route).visits) {
      if (visit.late) late.push_back(visit.stop);
    }
  }
  return late;
}

std::optional<Findings> serve_some_late(const StochasticProblem& stochastic, SolveOptions options,
                                        Aim aim, Budget& budget) {
  const std::vector<StopIndex> late =
      choose_whom_to_serve_late(stochastic, options, budget.slice(tuning::kChoosingLateShare));
  if (late.empty()) return std::nullopt;
  const StochasticProblem soft(with_soft_closes(stochastic.problem, late, 0), stochastic.model);
  options.target.stop_reliability = 0;
  Findings findings = serve_whom_it_can(soft, options, aim, routing::find_obstacles(soft.problem),
                                        budget, Lateness::kIsSettled);
  PlanEvaluator evaluator(stochastic);
  for (Candidate& candidate : findings.ranked) candidate.score = evaluator(candidate.plan);
  findings.with_fewer_vehicles = findings.with_mean_times = std::nullopt;
  findings.obstacles.insert(findings.obstacles.begin(),
                            notes::served_late(stochastic.problem, late));
  return findings;
}

Findings serve_whom_it_can(const StochasticProblem& stochastic, const SolveOptions& options,
                           Aim aim, const routing::Obstacles& obstacles, Budget& budget,
                           Lateness lateness) {
  const bool may_choose = options.algorithm == Algorithm::kAuto;
  const bool chooses_for_target = may_choose && routing::has_priorities(stochastic.problem) &&
                                  !stochastic.model.is_fixed() && options.target.is_set();

  std::optional<Findings> first;
  const bool may_be_late = may_choose && lateness == Lateness::kMayBeChosen;
  if (may_be_late && !obstacles.reasons.empty()) {
    if (auto findings = serve_some_late(stochastic, options, aim, budget))
      return std::move(*findings);
  }
  if (!may_choose || obstacles.servable == obstacles.reachable)
    first = attempt(stochastic, options,
                    {aim, obstacles.servable, false, may_choose, chooses_for_target}, budget);
  if (may_be_late && !first && obstacles.reasons.empty()) {
    if (auto findings = serve_some_late(stochastic, options, aim, budget))
      return std::move(*findings);
  }
  Findings findings = first
                          ? std::move(*first)
                          : serve_the_chosen(stochastic, options, aim, obstacles.reachable, budget);

  if (chooses_for_target && !first && obstacles.reasons.empty() && aim == Aim::kReport &&
      options.top > 1)
    add_the_plan_for_everyone(stochastic, options, obstacles.servable, budget, findings);

  std::vector<std::string> reasons = obstacles.reasons;
  if (reasons.empty() &&
      !routing::left_out_of(stochastic.problem, findings.ranked.front().plan).others.empty())
    reasons.push_back(chooses_for_target && !first ? notes::kNotAllReliably
                                                   : notes::not_everyone_served(options.algorithm));
  findings.obstacles.insert(findings.obstacles.begin(), reasons.begin(), reasons.end());
  return findings;
}

struct Allowance {
  double iterations;
  std::string_view note;
};

/// Where someone must be left out and that breaks a rule, the input probably has a mistake.
Allowance iterations_allowed(const routing::Problem& problem, const routing::Obstacles& obstacles,
                             const SolveOptions& options) {
  const double usual = usual_iterations(obstacles.reachable.size(), options);
  const double asked_for =
      options.iterations ? static_cast<double>(*options.iterations) : routing::kUnlimited;
  if (!obstacles.reasons.empty() && !problem.data().allows_leaving_out &&
      !routing::has_priorities(problem) && !routing::has_late_prices(problem))
    return {std::min(asked_for, std::ceil(tuning::kHopelessShare * usual)),
            notes::kSearchKeptShort};
  if (!options.iterations && !options.time_limit && options.algorithm != Algorithm::kCws)
    return {usual, notes::kUsualBudget};
  return {asked_for};
}

}  // namespace

Findings find_plans(const StochasticProblem& stochastic, const SolveOptions& options, Aim aim) {
  const routing::Obstacles obstacles = routing::find_obstacles(stochastic.problem);
  const Allowance allowed = iterations_allowed(stochastic.problem, obstacles, options);
  Budget budget(options.time_limit.value_or(routing::kUnlimited), allowed.iterations,
                options.run.cancelled, [&](double done) {
                  if (options.run.on_progress) options.run.on_progress({"searching", done});
                });
  Findings findings;
  if (sweeps_prices(stochastic.problem, options)) {
    SolveOptions single = options;
    single.frontier = false;
    single.top = 1;
    Budget share = budget.slice(tuning::kTargetShareOfFrontier);
    findings = serve_whom_it_can(stochastic, single, aim, obstacles, share, Lateness::kMayBeChosen);
    add_plans_for_other_prices(stochastic, single, budget, findings);
  } else {
    findings =
        serve_whom_it_can(stochastic, options, aim, obstacles, budget, Lateness::kMayBeChosen);
  }
  if (!allowed.note.empty()) findings.notes.emplace(findings.notes.begin(), allowed.note);
  findings.iterations = std::llround(budget.spent());
  return findings;
}

}  // namespace routesim::models
