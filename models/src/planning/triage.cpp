// Tries to serve everyone. Where that fails, one search chooses whom to serve, and a second finds
// the best plans for them.
#include <algorithm>
#include <cmath>

#include "models/planning/planner.hpp"
#include "planning/attempt.hpp"
#include "planning/notes.hpp"
#include "planning/tuning.hpp"
#include "routing/course/obstacles.hpp"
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
  ServiceModel model = stochastic.model;
  if (!routing::has_priorities(problem)) {
    std::vector<sim::Distribution> means;
    std::ranges::transform(
        model.services(), std::back_inserter(means),
        [](const sim::Distribution& service) { return sim::Distribution::fixed(service.mean()); });
    model = ServiceModel(std::move(means));
  }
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
      !routing::has_priorities(problem))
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
  const bool may_choose = options.algorithm == Algorithm::kAuto;
  const bool chooses_for_target = may_choose && routing::has_priorities(stochastic.problem) &&
                                  !stochastic.model.is_fixed() && options.target.is_set();

  std::optional<Findings> first;
  if (!may_choose || obstacles.servable == obstacles.reachable)
    first = attempt(stochastic, options,
                    {aim, obstacles.servable, false, may_choose, chooses_for_target}, budget);
  Findings findings = first
                          ? std::move(*first)
                          : serve_the_chosen(stochastic, options, aim, obstacles.reachable, budget);

  std::vector<std::string> reasons = obstacles.reasons;
  if (reasons.empty() &&
      !routing::left_out_of(stochastic.problem, findings.ranked.front().plan).others.empty())
    reasons.push_back(chooses_for_target && !first ? notes::kNotAllReliably
                                                   : notes::not_everyone_served(options.algorithm));
  findings.obstacles.insert(findings.obstacles.begin(), reasons.begin(), reasons.end());
  if (!allowed.note.empty()) findings.notes.emplace(findings.notes.begin(), allowed.note);
  findings.iterations = std::llround(budget.spent());
  return findings;
}

}  // namespace routesim::models
