#include "planning/aftermath.hpp"

#include <algorithm>

#include <tbb/task_arena.h>

#include "advice/explain.hpp"
#include "models/simulation/simulation.hpp"
#include "planning/screening.hpp"
#include "planning/tuning.hpp"

namespace routesim::models {
namespace {

double seconds_for_a_day(const StochasticProblem& stochastic, const routing::Plan& plan,
                         std::uint64_t seed) {
  const auto threads = static_cast<std::uint64_t>(tbb::this_task_arena::max_concurrency());
  const Days trial{seed, Purpose::kPilot, threads * sim::kBlockDays};
  const Simulation warm_up(stochastic, {&plan, 1}, {trial.seed, trial.purpose, 2}, Detail::kScores);
  const Deadline watch;
  const Simulation simulation(stochastic, {&plan, 1}, trial, Detail::kSpreads);
  return watch.elapsed() / static_cast<double>(trial.count);
}

bool states_the_days(const StochasticProblem& stochastic, const RunOptions& run) {
  return run.replications || run.precision || stochastic.day.recording() != nullptr;
}

}  // namespace

ReportingWork::ReportingWork(const StochasticProblem& stochastic, const SolveOptions& options,
                             const routing::Plan& typical, std::size_t plans)
    : stochastic_(stochastic),
      options_(options),
      plans_(static_cast<double>(plans)),
      seconds_for_a_day_(seconds_for_a_day(stochastic, typical, options.run.seed)) {}

// Plans share their draws, so each adds less than the first.
double ReportingWork::seconds_for(std::uint64_t days) const {
  auto work = static_cast<double>(days) * (0.6 + 0.4 * plans_);
  if (options_.run.explain)
    work += (2 + 0.3 * plans_) *
                static_cast<double>(days_to_explain(stochastic_, {.count = days}).count) +
            6.0 * static_cast<double>(stress_days_in_haste(days));
  return work * seconds_for_a_day_;
}

double ReportingWork::seconds() const {
  const RunOptions& run = options_.run;
  const double screening = options_.algorithm == Algorithm::kAuto
                               ? 0
                               : 0.15 * kMostScreened * kScreeningDays * seconds_for_a_day_;
  return screening +
         seconds_for(run.precision
                         ? std::min(run.replications.value_or(kMaxReplications),
                                    sim::trials_for(options_.target.reliability, *run.precision))
                         : run.replications.value_or(kDefaultReplications));
}

std::optional<std::uint64_t> ReportingWork::days_within(double seconds) const {
  if (states_the_days(stochastic_, options_.run)) return std::nullopt;
  for (const std::uint64_t share : {100, 70, 50, 30, 20, 10, 5}) {
    const std::uint64_t days = kDefaultReplications * share / 100;
    if (seconds_for(days) <= seconds) return days;
  }
  return kDefaultReplications / 50;
}

std::uint64_t stress_days_in_haste(std::uint64_t reported) {
  return std::min(reported, std::clamp<std::uint64_t>(reported / 6, 2048, 16'384));
}

Aftermath foresee_aftermath(const StochasticProblem& stochastic, const SolveOptions& options,
                            double limit, const routing::Plan& typical,
                            const PlanEvaluator& evaluator, const Intentions& intended) {
  const std::size_t offered = options.frontier ? tuning::kFrontierReliabilities.size()
                                               : options.top + (intended.seeks_choices ? 1 : 0);
  const auto plans = static_cast<double>(offered);
  const double per_plan = evaluator.seconds_afresh(typical);
  Aftermath aftermath{.reach = departures_tried(Reach::kAnywhere) * per_plan >
                                       tuning::kMostShareForAnyDeparture * limit
                                   ? Reach::kNearby
                                   : intended.reach};
  const double tried =
      departures_matter(stochastic.problem) ? departures_tried(aftermath.reach) : 1;
  aftermath.has_time_for_all_departures = plans * departures_tried(aftermath.reach) * per_plan <
                                          tuning::kMostShareForAllDepartures * limit;

  double scorings = options.algorithm == Algorithm::kAuto ? 1 : 2 + 2 * plans;
  if (intended.refines_departures && tried * per_plan < tuning::kMostShareForFinishing * limit) {
    const double share_of_others = aftermath.reach == Reach::kNearby       ? 0
                                   : aftermath.has_time_for_all_departures ? 1
                                                                           : 0.2;
    scorings += tried * (1 + share_of_others * plans + (intended.seeks_choices ? 1 : 0));
  }
  aftermath.finishing = std::min(scorings * per_plan, tuning::kMostShareForFinishing * limit);
  if (options.target.is_set())
    aftermath.judging = std::min(tuning::kJudgingsInFull * evaluator.seconds_to_sharpen(typical),
                                 tuning::kMostShareForJudging * limit);
  if (!intended.reports) return aftermath;

  const double simulating = ReportingWork(stochastic, options, typical, offered + 1).seconds();
  aftermath.reporting =
      states_the_days(stochastic, options.run) || options.algorithm != Algorithm::kAuto
          ? simulating
          : std::min(simulating, tuning::kMostShareForSimulating * limit);
  if (stochastic.day.needs().has(routing::Need::kServiceFactor))
    aftermath.reporting +=
        std::min(tuning::kScoringsToAdvise * per_plan, tuning::kMostShareForAdvice * limit);
  return aftermath;
}

}  // namespace routesim::models
