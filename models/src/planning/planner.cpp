#include "models/planning/planner.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>
#include <tbb/task_arena.h>

#include "evaluation/explain.hpp"
#include "models/simulation/simulation.hpp"
#include "planning/improver.hpp"
#include "planning/runners_up.hpp"
#include "planning/savings_pool.hpp"
#include "planning/screening.hpp"
#include "planning/shortfall.hpp"
#include "routing/problem/obstacles.hpp"
#include "routing/search/core/repair.hpp"
#include "support/wording.hpp"

namespace routesim::models {
namespace {

using routing::Draft;
using routing::kUnlimited;

constexpr std::array kFrontierReliabilities = {0.5, 0.7, 0.8, 0.9, 0.95, 0.98, 0.99, 0.995, 0.999};

/// Past this many customers the list of all savings would take more memory and time than it is
/// worth.
constexpr int kMostForAllSavings = 2000;

// Shares of the budget, each of what is left by then.
constexpr double kBuildingShare = 0.01;
constexpr double kMeanTimesShare = 0.07;
constexpr double kTargetShareOfFrontier = 0.3;

/// Of the usual budget, where no search can give what was asked for.
constexpr double kHopelessShare = 1.0 / 30;

/// A frontier's plan starts from its neighbour's, so it skips part of the hot start.
constexpr double kFrontierHeat = 0.75;

bool lists_all_savings(double customers, const SolveOptions& options) {
  return options.algorithm != Algorithm::kAuto && customers <= kMostForAllSavings;
}

/// One construction, in steps of the annealing search.
double steps_per_construction(double customers, const SolveOptions& options) {
  return 1 + customers *
                 (lists_all_savings(customers, options) ? customers : std::min(customers, 100.0)) /
                 200;
}

class Planner {
 public:
  Planner(const StochasticProblem& stochastic, const SolveOptions& options, Aim aim)
      : stochastic_(stochastic),
        options_(options),
        aim_(aim),
        obstacles_(routing::find_obstacles(stochastic.problem)),
        budget_(choose_budget()),
        network_(stochastic.problem, obstacles_.servable),
        mean_pricer_(stochastic.problem),
        risk_pricer_(stochastic, options.target.route_reliability),
        judge_(stochastic, {options.run.seed, Purpose::kRank, days_to_judge()}),
        archive_(options.top),
        context_{network_,
                 is_random() ? make_pricing(network_, risk_pricer_)
                             : make_pricing(network_, mean_pricer_),
                 make_pricing(network_, mean_pricer_),
                 is_random() ? &risk_pricer_ : nullptr,
                 &judge_,
                 &archive_},
        random_(options.run.seed) {}

  Findings run() {
    if (options_.initial) admit_initial_plan(*options_.initial);
    const std::vector<routing::Tour> last_resort =
        network_.size() > 1 ? search().tours : std::vector<routing::Tour>();
    findings_.obstacles = obstacles_.reasons;
    if (archive_.best(options_.target) == nullptr) settle_for_less(last_resort);
    findings_.ranked = options_.frontier
                           ? archive_.frontier(options_.target, kFrontierReliabilities)
                           : archive_.ranked(options_.target, options_.top);
    if (const Candidate& first = findings_.ranked.front();
        first.verdict.shortfall(options_.target) > 0) {
      std::ranges::move(explain_shortfall(stochastic_, first, options_.target, judge_),
                        std::back_inserter(findings_.obstacles));
    }
    if (!options_.frontier && options_.top > SolveOptions().top &&
        findings_.ranked.size() < options_.top) {
      findings_.notes.push_back(
          fmt::format("Of the {} plans asked for, the search met only {} worth keeping.",
                      options_.top, findings_.ranked.size()));
    }
    if (initial_) compare_with_initial(findings_.ranked.front().verdict, *initial_);
    if (routing::has_shared_setups(stochastic_.problem)) {
      findings_.notes.emplace_back(
          "The search counted the set-up time at every stop, even after one at the same place, so "
          "it may have missed a better plan. The figures count it rightly.");
    }
    findings_.is_exact = judge_.is_exact();
    findings_.days_judged = judge_.is_exact() ? 0 : judge_.days();
    findings_.iterations = std::llround(budget_.spent());
    return std::move(findings_);
  }

 private:
  [[nodiscard]] bool is_random() const { return !stochastic_.model.is_fixed(); }
  [[nodiscard]] double customers() const {
    return std::max(1.0, static_cast<double>(obstacles_.servable.size()));
  }
  [[nodiscard]] double allowance() const { return allowance_for(options_.target.reliability); }

  Budget choose_budget() {
    double iterations =
        options_.iterations ? static_cast<double>(*options_.iterations) : kUnlimited;
    const double usual = usual_iterations(obstacles_.servable.size(), options_);
    if (!obstacles_.reasons.empty()) {
      iterations = std::min(iterations, std::ceil(kHopelessShare * usual));
      findings_.notes.emplace_back("No plan can serve everyone, so the search was kept short.");
    } else if (!options_.iterations && !options_.time_limit &&
               options_.algorithm != Algorithm::kCws) {
      iterations = usual;
      findings_.notes.emplace_back(
          "No --time-limit or --iterations was given, so the budget was chosen by the problem's "
          "size.");
    }
    return {options_.time_limit.value_or(kUnlimited), iterations, options_.run.cancelled,
            [this](double done) {
              if (options_.run.on_progress) options_.run.on_progress({"searching", done});
            }};
  }

  /// Enough to see the target's risk clearly, and more if the budget can afford it.
  [[nodiscard]] std::uint64_t days_to_judge() const {
    const double unit =
        options_.algorithm == Algorithm::kAuto ? 1 : steps_per_construction(customers(), options_);
    const double steps = options_.algorithm == Algorithm::kCws
                             ? 0
                             : unit * budget_.expected_iterations(usual_search_rate() / unit);
    const double strictest =
        std::max(options_.frontier ? kFrontierReliabilities.back() : 0,
                 std::max(options_.target.reliability, options_.target.route_reliability));
    constexpr double kShareOfOnePlan = 0.005;  // of the budget
    constexpr double kLateDaysToSee = 300;
    constexpr double kLeastDays = 20'000;
    constexpr double kMostDays = 2e6;
    const double affordable = kShareOfOnePlan * steps * kDrawsPerStep / customers();
    return static_cast<std::uint64_t>(
        std::clamp(std::max(affordable, kLateDaysToSee / (1 - strictest)), kLeastDays, kMostDays));
  }

  void admit(const routing::Plan& plan) { archive_.add({plan, judge_(plan)}); }

  void admit_initial_plan(routing::Plan plan) {
    std::erase_if(plan.routes, [](const routing::Route& route) { return route.stops.empty(); });
    plan.source.clear();
    if (routing::violations(stochastic_.problem, plan).empty() &&
        context_.keeps_hard_rules(network_.tours_of(plan))) {
      initial_ = judge_(plan);
      archive_.add({plan, *initial_});
    } else {
      findings_.notes.push_back(fmt::format(
          "The initial plan breaks a constraint, or a limit with mean times, so it {}.",
          options_.algorithm == Algorithm::kAuto ? "served only as a start" : "was not used"));
    }
  }

  void compare_with_initial(const PlanScore& best, const PlanScore& initial) {
    if (initial.standing(options_.target) <= best.standing(options_.target)) {
      findings_.notes.emplace_back("No plan better than the initial one was found.");
      return;
    }
    findings_.notes.push_back(fmt::format(
        "The initial plan {} the target: it is on time on {}{:.2f}% of days. Plan 1 is expected to "
        "cost {} {}.",
        initial.shortfall(options_.target) > 0 ? "misses" : "meets",
        judge_.is_exact() ? "" : "at least ", 100 * initial.on_time,
        about_percent(initial.cost > 0 ? std::abs(best.cost / initial.cost - 1) : 0),
        best.cost > initial.cost ? "more" : "less"));
  }

  [[nodiscard]] SavingsPool make_pool(const routing::Pricing& pricing, double allowance,
                                      std::size_t depth) {
    const bool lists_all = lists_all_savings(customers(), options_);
    return {network_,
            pricing,
            {lists_all ? routing::Pairs::kAll : routing::Pairs::kNeighbours, options_.beta_min,
             options_.beta_max, allowance, depth, random_.seed()}};
  }

  /// Fills the archive. Returns the best plan by the search's own prices, within the rules or not.
  Draft search() {
    SavingsPool pool = make_pool(context_.pricing, allowance(), options_.top + 2);
    reserve_time_to_report(pool.best());
    if (options_.algorithm == Algorithm::kAuto) return anneal(pool);
    if (options_.algorithm == Algorithm::kSrGcws) pool.fill(budget_, 1);
    for (const routing::Plan& plan : screen(stochastic_, network_, pool.drafts(), options_))
      admit(plan);
    if (context_.keeps_hard_rules(pool.best().tours)) admit(network_.plan_of(pool.best().tours));
    return pool.best();
  }

  /// Times a short simulation to tell how long the work after the search will take.
  void reserve_time_to_report(const Draft& typical) {
    if (!budget_.is_timed() || !is_random() || aim_ == Aim::kPlansAlone) return;
    const routing::Plan plan = network_.plan_of(typical.tours);
    const auto threads = static_cast<std::uint64_t>(tbb::this_task_arena::max_concurrency());
    const Days trial{options_.run.seed, Purpose::kPilot, threads * sim::kBlockDays};
    const Simulation warm_up(stochastic_, {&plan, 1}, {trial.seed, trial.purpose, 2},
                             Detail::kScores);
    const double before = budget_.elapsed();
    const Simulation simulation(stochastic_, {&plan, 1}, trial, Detail::kSpreads);
    const double per_day = (budget_.elapsed() - before) / static_cast<double>(trial.count);

    const std::uint64_t reported =
        options_.run.precision
            ? std::min(options_.run.replications.value_or(kMaxReplications),
                       sim::trials_for(options_.target.reliability, *options_.run.precision))
            : options_.run.replications.value_or(
                  std::max(kDefaultReplications, judge_.is_exact() ? 0 : judge_.days()));
    const auto plans =
        static_cast<double>(options_.frontier ? kFrontierReliabilities.size() : options_.top);
    // Each step's cost, roughly, in simulated days of one plan.
    double days = static_cast<double>(reported) * (1.5 + 0.3 * plans);
    if (options_.run.explain)
      days += (2 + 0.3 * plans) *
              static_cast<double>(days_to_explain(stochastic_, {.count = reported}).count);
    const double judged = options_.algorithm == Algorithm::kAuto
                              ? 1 + 0.2 * static_cast<double>(std::min(alternatives_to_judge(),
                                                                       kRunnersUpAlwaysJudged))
                              : 2 + 2 * plans;
    if (options_.algorithm != Algorithm::kAuto) days += 0.15 * kMostScreened * kScreeningDays;
    budget_.reserve(per_day * days + judged * judge_.effort(plan) / usual_search_rate());
  }

  Draft anneal(SavingsPool& pool) {
    Budget building = budget_.slice(kBuildingShare);
    pool.fill(building, steps_per_construction(customers(), options_));
    std::vector<routing::Tour> start =
        options_.initial ? network_.tours_of(*options_.initial) : pool.best().tours;
    if (is_random() && obstacles_.reasons.empty() && aim_ == Aim::kReport)
      plan_with_mean_times(start);

    Budget main = budget_.slice(options_.frontier && is_random() ? kTargetShareOfFrontier : 1);
    Draft best =
        Improver(context_, options_.target, main, std::move(start), 1, random_.seed()).run();
    if (options_.frontier && is_random()) trace_frontier(best);
    admit_runners_up(context_, options_.target, alternatives_to_judge(), budget_.spent());
    return best;
  }

  [[nodiscard]] std::size_t alternatives_to_judge() const {
    return options_.frontier ? 0 : 2 * (options_.top - 1);
  }

  void plan_with_mean_times(const std::vector<routing::Tour>& start) {
    const SearchContext context{
        network_, context_.with_mean_times, context_.with_mean_times, nullptr, nullptr, nullptr};
    Budget share = budget_.slice(kMeanTimesShare);
    const Draft draft = Improver(context, {}, share, start, 1, random_.seed()).run();
    if (!draft.score.is_feasible()) return;
    const routing::Plan plan = network_.plan_of(draft.tours);
    findings_.with_mean_times = {plan, judge_(plan)};
    archive_.add(*findings_.with_mean_times);
  }

  /// Works outwards from the target, each reliability starting from its neighbour's plan.
  void trace_frontier(const Draft& centre) {
    std::vector<double> order(kFrontierReliabilities.begin(), kFrontierReliabilities.end());
    const double own = options_.target.reliability;
    std::erase(order, own);
    std::ranges::sort(order, {},
                      [&](double level) { return std::pair(level > own, std::abs(level - own)); });
    std::array<Draft, 2> latest = {centre, centre};  // below the target, and above it
    for (std::size_t i = 0; i < order.size(); ++i) {
      Budget share = budget_.slice(1.0 / static_cast<double>(order.size() - i));
      Draft& start = latest.at(order[i] > own ? 1 : 0);
      start = Improver(context_, {order[i], options_.target.route_reliability}, share, start.tours,
                       kFrontierHeat, random_.seed())
                  .run();
    }
  }

  /// No plan within the rules was found, so some customers are left out.
  void settle_for_less(const std::vector<routing::Tour>& tours) {
    const routing::Plan plan =
        network_.plan_of(routing::without_what_does_not_fit(tours, context_.with_mean_times.score));
    admit(plan);
    std::size_t served = 0;
    for (const routing::Route& route : plan.routes) served += route.stops.size();
    if (served == obstacles_.servable.size() || !obstacles_.reasons.empty()) return;
    findings_.obstacles.push_back(fmt::format(
        "a plan that serves everyone with this fleet was not found; one may exist, and {} may find "
        "it",
        options_.algorithm == Algorithm::kAuto ? "a longer search" : "--algorithm auto"));
  }

  const StochasticProblem& stochastic_;
  const SolveOptions& options_;
  Aim aim_;
  Findings findings_;
  routing::Obstacles obstacles_;
  Budget budget_;
  routing::Network network_;
  routing::MeanPricer mean_pricer_;
  RiskPricer risk_pricer_;
  PlanEvaluator judge_;
  Archive archive_;
  SearchContext context_;
  routing::Random random_;
  std::optional<PlanScore> initial_;
};

}  // namespace

double usual_iterations(std::size_t customers, const SolveOptions& options) {
  const auto size = static_cast<double>(customers);
  const double steps = std::clamp(4000 * size * (options.frontier ? 3 : 1), 30'000.0, 15'000'000.0);
  return options.algorithm == Algorithm::kAuto
             ? steps
             : std::ceil(steps / steps_per_construction(size, options));
}

Findings find_plans(const StochasticProblem& stochastic, const SolveOptions& options, Aim aim) {
  routing::require_plannable(stochastic.problem);
  return Planner(stochastic, options, aim).run();
}

}  // namespace routesim::models
