// Tries to serve everyone in time. Where that fails, one search chooses whom to serve late or not
// at all, and a second finds the best plans for that choice.
#include <algorithm>
#include <cmath>

#include "models/planning/planner.hpp"
#include "planning/attempt.hpp"
#include "planning/notes.hpp"
#include "planning/price_sweep.hpp"
#include "planning/tuning.hpp"
#include "routing/course/obstacles.hpp"
#include "routing/problem/lateness.hpp"
#include "routing/problem/rules.hpp"
#include "support/limits.hpp"

namespace routesim::models {
namespace {

using routing::StopIndex;

/// More than serving any one customer can add to a plan's cost.
double worth_of_a_customer(const routing::Problem& problem,
                           const std::vector<StopIndex>& customers) {
  constexpr std::size_t kMostTypes = 20;
  double dearest = 1;
  for (std::size_t type = 0; type < problem.fleet().size();
       type += 1 + problem.fleet().size() / kMostTypes) {
    for (const StopIndex stop : customers) {
      dearest = std::max(
          {dearest, problem.stops()[stop].prize.value_or(0),
           routing::schedule(problem, {type, routing::served_together(problem, stop)}).cost});
    }
  }
  return 10 * dearest;
}

/// With prizes that rank plans by the priority served, then by the customers, then by cost.
routing::Problem with_everyone_optional(const routing::Problem& problem,
                                        const std::vector<StopIndex>& customers) {
  routing::ProblemData data = problem.data();
  const double worth = worth_of_a_customer(problem, customers);
  double step = 1;
  double highest = 1;
  for (const StopIndex stop : customers) {
    if (data.stops[stop].priority > 0) step = std::min(step, data.stops[stop].priority);
    highest = std::max(highest, data.stops[stop].priority);
  }
  const double per_priority =
      std::min(worth * static_cast<double>(customers.size() + 1) / step, kMaxValue / 2 / highest);
  for (const StopIndex index : customers) {
    routing::Stop& stop = data.stops[index];
    if (!stop.prize) stop.prize = std::min(kMaxValue, worth + per_priority * stop.priority);
  }
  return routing::Problem(std::move(data));
}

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

enum class Lateness { kMayBeChosen, kIsSettled };

Findings serve_whom_it_can(const StochasticProblem& stochastic, const SolveOptions& options,
                           Aim aim, const routing::Obstacles& obstacles, Budget& budget,
                           Lateness lateness);

/// These stops are due when they were, but never close.
routing::Problem with_soft_closes(const routing::Problem& problem,
                                  const std::vector<StopIndex>& stops, double extra_fee) {
  routing::ProblemData data = problem.data();
  for (const StopIndex index : stops) {
    routing::Stop& stop = data.stops[index];
    stop.due = routing::LateTerms(stop).due();
    stop.late_fee = std::min(kMaxValue, stop.late_fee.value_or(0) + extra_fee);
    stop.windows.back().close = routing::kUnlimited;
  }
  return routing::Problem(std::move(data));
}

/// As few as will do of those whose lateness has a price, by a search with mean times.
std::vector<StopIndex> choose_whom_to_serve_late(const StochasticProblem& stochastic,
                                                 const SolveOptions& options, Budget budget) {
  const routing::Problem& problem = stochastic.problem;
  std::vector<StopIndex> willing;
  std::ranges::copy_if(problem.customers(), std::back_inserter(willing), [&](StopIndex stop) {
    const routing::LateTerms terms(problem.stops()[stop]);
    return terms.is_priced() && terms.close() != routing::kUnlimited && !terms.turns_away();
  });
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
