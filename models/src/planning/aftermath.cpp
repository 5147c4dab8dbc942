#include "planning/aftermath.hpp"

#include <algorithm>
#include <chrono>

#include <tbb/task_arena.h>

#include "advice/explain.hpp"
#include "advice/sturdiness.hpp"
#include "models/simulation/simulation.hpp"
#include "planning/budget.hpp"
#include "planning/screening.hpp"
#include "planning/tuning.hpp"

namespace routesim::models {
namespace {

double seconds_for_a_day(const StochasticProblem& stochastic, const routing::Plan& plan,
                         std::uint64_t seed) {
  const auto threads = static_cast<std::uint64_t>(tbb::this_task_arena::max_concurrency());
  const Days trial{seed, Purpose::kPilot, threads * sim::kBlockDays};
  const Simulation warm_up(stochastic, {&plan, 1}, {trial.seed, trial.purpose, 2}, Detail::kScores);
  const auto before = std::chrono::steady_clock::now();
  const Simulation simulation(stochastic, {&plan, 1}, trial, Detail::kSpreads);
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - before;
  return taken.count() / static_cast<double>(trial.count);
}

/// The work of screening, reporting and explaining, roughly, in simulated days of one plan.
double days_to_report(const StochasticProblem& stochastic, const SolveOptions& options,
                      double plans) {
  const std::uint64_t reported =
      options.run.precision
          ? std::min(options.run.replications.value_or(kMaxReplications),
                     sim::trials_for(options.target.reliability, *options.run.precision))
          : options.run.replications.value_or(kDefaultReplications);
  double days = static_cast<double>(reported) * (1.5 + 0.3 * plans);
  if (options.run.explain)
    days += (2 + 0.3 * plans) *
            static_cast<double>(days_to_explain(stochastic, {.count = reported}).count);
  if (options.run.explain)
    days += 6.0 * static_cast<double>(std::min(reported, kStressDaysInHaste));
  if (options.algorithm != Algorithm::kAuto) days += 0.15 * kMostScreened * kScreeningDays;
  return days;
}

}  // namespace

Aftermath foresee_aftermath(const StochasticProblem& stochastic, const SolveOptions& options,
                            const routing::Plan& plan, const PlanEvaluator& evaluator,
                            const Intentions& intended) {
  const auto plans =
      static_cast<double>(options.frontier ? tuning::kFrontierReliabilities.size()
                                           : options.top + (intended.seeks_choices ? 1 : 0));
  const double per_plan = evaluator.effort(plan) / usual_search_rate();
  const double tried = departures_tried(intended.reach);
  const double limit = options.time_limit.value_or(0);
  Aftermath aftermath{
      .has_time_for_departures = tried * per_plan < tuning::kMostShareForDepartures * limit,
      .has_time_for_all_departures =
          plans * tried * per_plan < tuning::kMostShareForAllDepartures * limit};

  double verified = options.algorithm == Algorithm::kAuto
                        ? 1 + 0.2 * static_cast<double>(std::min(intended.alternatives,
                                                                 tuning::kRunnersUpAlwaysVerified))
                        : 2 + 2 * plans;
  if (stochastic.day.needs().has(routing::Need::kServiceFactor))
    verified += tuning::kScoringsToAdvise;
  if (intended.refines_departures && aftermath.has_time_for_departures) {
    const double share_of_others = intended.reach == Reach::kNearby        ? 0
                                   : aftermath.has_time_for_all_departures ? 1
                                                                           : 0.2;
    verified += (departures_matter(stochastic.problem) ? tried : 1) *
                (1 + share_of_others * plans + (intended.seeks_choices ? 1 : 0));
  }
  aftermath.seconds = verified * per_plan + seconds_for_a_day(stochastic, plan, options.run.seed) *
                                                days_to_report(stochastic, options, plans);
  if (samples_every_route(stochastic) && options.target.is_set() &&
      stochastic.day.recording() == nullptr)
    aftermath.seconds +=
        tuning::kJudgingsInFull * PlanEvaluator(stochastic).effort(plan) / usual_search_rate();
  return aftermath;
}

}  // namespace routesim::models
