#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "advice/explain.hpp"
#include "advice/late_drop_trade.hpp"
#include "advice/levers.hpp"
#include "advice/sturdiness.hpp"
#include "evaluation/reporting.hpp"
#include "models/evaluation/run_options.hpp"
#include "models/planning/planner.hpp"
#include "models/uncertainty/day_split.hpp"
#include "models/uncertainty/plan_drivers.hpp"
#include "models/wording/conclusion.hpp"
#include "planning/aftermath.hpp"
#include "planning/fleet_levers.hpp"
#include "revising/differences.hpp"
#include "revising/revise.hpp"
#include "routesim/routesim.hpp"
#include "running/replan.hpp"
#include "support/quantities.hpp"
#include "support/wording.hpp"

namespace routesim::models {
namespace {

constexpr std::size_t kMaxTop = 100;

/// The report may run this far past a time limit before it is cut down.
constexpr double kSecondsOfGrace = 0.12;
/// What a run may take beyond its limit, in seconds and as a share, before that is remarked on.
constexpr double kTolerableSeconds = 0.3;
constexpr double kTolerableShare = 0.1;

void check_search_options(const SolveOptions& options) {
  const auto fail = [](const std::string& message) { throw routing::InputError(message); };
  if (const double limit = options.time_limit.value_or(1);
      std::isnan(limit) || limit <= 0 || limit > kMaxTimeLimit) {
    fail(fmt::format("time_limit is {}; it must be above 0 and at most {:g} seconds", limit,
                     kMaxTimeLimit));
  }
  if (options.iterations == 0U) fail("iterations is 0; it must be 1 or more");
  if (options.top < 1 || options.top > kMaxTop)
    fail(fmt::format("top is {}; it must be from 1 to {}", options.top, kMaxTop));
  if (const bool in_order =
          1e-3 <= options.beta_min && options.beta_min <= options.beta_max && options.beta_max <= 1;
      !in_order) {
    fail(fmt::format("beta runs from {} to {}; it must rise, within 0.001 to 1", options.beta_min,
                     options.beta_max));
  }
}

void note_settings(const SolveOptions& options, Result& result) {
  auto& settings = result.settings;
  settings["command"] = "solve";
  settings["algorithm"] =
      std::string(kAlgorithmNames.at(static_cast<std::size_t>(options.algorithm)));
  settings["departure"] = options.departure == Departure::kEarliest ? "earliest" : "best";
  settings["beta_min"] = options.beta_min;
  settings["beta_max"] = options.beta_max;
  settings["top"] = std::uint64_t{options.top};
  settings["frontier"] = options.frontier;
  if (options.time_limit) settings["time_limit"] = *options.time_limit;
  if (options.iterations) settings["iterations"] = *options.iterations;
  if (options.initial) settings["initial"] = options.initial->source;
  if (options.keep) settings["keep"] = options.keep->plan.source;
  if (options.progress) settings["progress"] = options.progress->source;
  if (options.move_cost) settings["move_cost"] = *options.move_cost;
}

/// Under a time limit, with as many days as there is time for.
RunOptions run_for_report(const StochasticProblem& reported, const SolveOptions& options,
                          const std::vector<routing::Plan>& plans, Deadline deadline,
                          Result& result) {
  constexpr double kShareForSimulating = 0.75;  // the rest is for advice
  RunOptions run = options.run;
  if (!deadline.is_set() || reported.model.is_fixed()) return run;
  const std::optional<std::uint64_t> days =
      ReportingWork(reported, options, plans.front(), plans.size())
          .days_within(kShareForSimulating * deadline.seconds_left());
  if (days.value_or(kDefaultReplications) == kDefaultReplications) return run;
  run.replications = days;
  result.notes.push_back(fmt::format(
      "The time limit left time to simulate {} days, not {}; `replications` sets the number.",
      grouped(static_cast<double>(days.value_or(0))), grouped(kDefaultReplications)));
  return run;
}

void note_a_limit_that_is_too_short(const SolveOptions& options, Result& result) {
  if (!options.time_limit || result.was_cancelled || options.run.levers) return;
  const double limit = *options.time_limit;
  const bool has_barely_searched = options.algorithm == Algorithm::kAuto && !options.iterations &&
                                   !needs_revising(options) &&
                                   result.iterations < result.problem.customers().size();
  if (has_barely_searched || result.seconds > (1 + kTolerableShare) * limit + kTolerableSeconds)
    result.notes.push_back(fmt::format(
        "The time limit is too short for this problem. Setting up and judging a plan left "
        "time for {} of the search, and the run took {:.2f} s.",
        counted(result.iterations, "step"), result.seconds));
}

/// `reported` is the same problem, but with recorded days it has those that are held out.
void report(const StochasticProblem& stochastic, const StochasticProblem& reported,
            const Findings& findings, const SolveOptions& options, Deadline deadline,
            Result& result) {
  std::vector<Candidate> candidates = findings.ranked;
  if (findings.with_fewer_vehicles) candidates.push_back(*findings.with_fewer_vehicles);
  if (findings.with_mean_times) candidates.push_back(*findings.with_mean_times);
  std::vector<routing::Plan> plans;
  plans.reserve(candidates.size());
  for (const Candidate& candidate : candidates) plans.push_back(candidate.plan);

  result.was_cancelled = options.run.cancelled && options.run.cancelled();
  const Simulation simulation = simulate_for_report(
      reported, plans, run_for_report(reported, options, plans, deadline, result), result);
  std::vector<const PlanScore*> scores;
  for (std::size_t i = 0; i < plans.size(); ++i) {
    PlanFigures figures = simulated_figures(reported, simulation, i, plans[i]);
    scores.push_back(&candidates[i].score);

    figures.meets_target = figures.violations.empty() && candidates[i].score.meets(options.target);
    if (stochastic.day.recording() == nullptr) {
      add_exact(stochastic.problem, candidates[i].score, figures);
    } else {
      figures.planned_on_time = candidates[i].score.on_time.value;
      figures.meets_target = figures.meets_target && !simulation.refutes(i, options.target);
    }
    figures.versus_first = simulation.difference(i, 0);
    if (i < findings.ranked.size()) {
      result.plans.push_back(std::move(figures));
    } else if (i == findings.ranked.size() && findings.with_fewer_vehicles) {
      result.fewer_vehicles_plan = std::move(figures);
    } else {
      result.mean_time_plan = std::move(figures);
    }
  }
  compare(result.plans, [&](std::size_t a, std::size_t b) { return simulation.difference(a, b); });
  if (options.run.explain) {
    explain_stops(stochastic, result);
    PlanFigures& first = result.plans.front();
    first.implied_late_fee = implied_late_fee(stochastic, result);
    if (!result.was_cancelled)
      first.sturdiness = find_sturdiness(
          stochastic, first.plan, result.seed,
          deadline.is_set() ? stress_days_in_haste(result.replications) : result.replications);
  }
  advise(stochastic, scores, result, deadline);
}

void take(const Findings& findings, Result& result) {
  result.obstacles = findings.obstacles;
  result.notes.insert(result.notes.end(), findings.notes.begin(), findings.notes.end());
  result.iterations = findings.iterations;
  if (findings.with_mean_times)
    result.settings["mean_time_iterations"] = findings.mean_time_iterations;
}

void report(const StochasticProblem& stochastic, const StochasticProblem& reported,
            Revision revision, const SolveOptions& options, Deadline deadline, Result& result) {
  take(revision.findings, result);
  report(stochastic, reported, revision.findings, options, deadline, result);
  PlanFigures& first = result.plans.front();
  first.violations.insert(first.violations.begin(), revision.broken_pins.begin(),
                          revision.broken_pins.end());
  first.meets_target = first.meets_target && first.violations.empty();
  result.changes = std::move(revision.changes);
  result.balance = revision.balance;
  if (options.keep) {
    first.plan.columns = options.keep->plan.columns;
    compare_promises(stochastic, *options.keep, revision.kept, result);
  }
  if (options.run.levers) first.levers = find_levers(stochastic, first.plan, options.run);
}

/// Where the user names no plan to start from, the problem's own steps are one.
std::optional<routing::Plan> steps_of(const routing::Problem& problem) {
  routing::Plan plan{.source = "the vehicles' steps"};
  for (std::size_t type = 0; type < problem.data().steps.size(); ++type) {
    if (!problem.data().steps[type].empty())
      plan.routes.push_back({type, problem.data().steps[type]});
  }
  return plan.routes.empty() ? std::nullopt : std::optional(plan);
}

/// A start that one vehicle has to itself, and where none ends, may be a place on the road.
void note_vehicles_that_may_be_out(Result& result) {
  const std::vector<routing::VehicleType>& fleet = result.problem.fleet();
  const PlanFigures& plan = result.plans.front();
  for (std::size_t type = 0; type < fleet.size(); ++type) {
    const routing::VehicleType& own = fleet[type];
    const bool is_idle =
        std::ranges::count(plan.plan.routes, type, &routing::Route::vehicle_type) == 0;
    if (!own.start || !own.end || own.count != 1 || own.shift.open == 0 ||
        std::ranges::count(fleet, own.start, &routing::VehicleType::end) > 0 ||
        std::ranges::count(fleet, own.start, &routing::VehicleType::start) > 1 ||
        (!is_idle && plan.violations.empty()))
      continue;
    result.notes.push_back(fmt::format(
        "If {} is already out, give `now`. It then has to come home, and delivers what it has on "
        "board even if that is late.",
        quoted(own.name)));
    return;
  }
}

Result solve_the_rest(const routing::Problem& problem, const ServiceModel& model,
                      const SolveOptions& options) {
  const Deadline watch;
  std::optional<Result> made;
  on_threads(options.run.threads, [&] { made = replan(problem, model, options); });
  Result result = std::move(made).value();
  note_settings(options, result);
  conclude(result);
  result.seconds = watch.elapsed();
  return result;
}

Result solve_with(const routing::Problem& problem, const ServiceModel& model,
                  SolveOptions options) {
  const Deadline end(options.time_limit.value_or(routing::kUnlimited));
  check_options(options.run, options.target);
  check_search_options(options);
  if (options.progress) return solve_the_rest(problem, model, options);
  check_revising_options(options);
  StochasticProblem stochastic(
      options.keep ? with_drivers_that_matter(problem, model, {&options.keep->plan, 1}) : problem,
      model);
  if (options.initial) {
    for (routing::Route& route : options.initial->routes) route.driver.clear();
  }
  StochasticProblem reported = stochastic;
  if (const Recording* recording = stochastic.day.recording()) {
    const DaySplit split(*recording->table);
    reported = on_days(stochastic, split.held_out);
    stochastic = on_days(stochastic, split.planning);
  }
  SolveOptions searching = options;
  if (options.time_limit)
    searching.time_limit = std::max(end.seconds_left(), 0.1 * *options.time_limit);
  const Deadline for_report =
      end.moved_by(kSecondsOfGrace + kTolerableShare / 4 * options.time_limit.value_or(0));
  Result result = empty_result(reported, options.run, options.target);
  note_settings(options, result);
  on_threads(options.run.threads, [&] {
    if (needs_revising(options))
      return report(stochastic, reported, revise(stochastic, searching), options, for_report,
                    result);
    const Findings findings = find_plans(stochastic, searching, Aim::kReport);
    take(findings, result);
    report(stochastic, reported, findings, options, for_report, result);
    note_vehicles_that_may_be_out(result);
    if (!options.run.levers) return;
    std::optional<Levers>& levers = result.plans.front().levers;
    levers = find_levers(stochastic, findings.ranked.front().plan, options.run);
    if (levers) add_fleet_levers(stochastic, findings.ranked.front(), options, *levers);
  });
  conclude(result);
  result.seconds = end.elapsed();
  note_a_limit_that_is_too_short(options, result);
  return result;
}

}  // namespace

Result solve(const routing::Problem& problem, const ServiceModel& model,
             const SolveOptions& options) {
  SolveOptions own = options;
  if (!own.initial && !own.keep && !own.progress) own.initial = steps_of(problem);
  return solve_with(problem, model, std::move(own));
}

}  // namespace routesim::models
