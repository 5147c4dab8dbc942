#include <algorithm>
#include <chrono>
#include <numeric>

#include <fmt/format.h>

#include "advice/explain.hpp"
#include "advice/headroom.hpp"
#include "advice/late_drop_trade.hpp"
#include "advice/levers.hpp"
#include "advice/sturdiness.hpp"
#include "evaluation/reporting.hpp"
#include "models/evaluation/run_options.hpp"
#include "models/timetable/breaks.hpp"
#include "models/timetable/departures.hpp"
#include "models/timetable/given_plans.hpp"
#include "models/uncertainty/day_split.hpp"
#include "models/wording/chance_wording.hpp"
#include "models/wording/conclusion.hpp"
#include "routesim/routesim.hpp"
#include "routing/problem/rules.hpp"

namespace routesim::models {
namespace {

/// Ranks the figures into the result, with their advice; returns where each ranked plan stood
/// before. Without scores there is no target.
std::vector<std::size_t> rank(const StochasticProblem& stochastic, std::vector<PlanFigures> figures,
                              const std::vector<PlanScore>& scores, Result& result) {
  for (std::size_t i = 0; i < figures.size(); ++i) {
    figures[i].meets_target =
        figures[i].violations.empty() && (scores.empty() || scores[i].meets(result.target));
  }
  std::vector<std::size_t> order(figures.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) {
    const PlanFigures& plan = figures[i];
    const routing::LeftOut left = routing::left_out_of(stochastic.problem, plan.plan);
    return std::tuple(plan.violations.size(), !plan.meets_target, left.priority, left.others.size(),
                      plan.meets_target ? 0
                                        : -(result.target.is_set() ? leading_figure(result, plan)
                                                                   : chance_of(plan)),
                      plan.cost.mean);
  });
  std::vector<const PlanScore*> ranked;
  for (const std::size_t i : order) {
    result.plans.push_back(std::move(figures[i]));
    ranked.push_back(scores.empty() ? nullptr : &scores[i]);
  }
  advise(stochastic, ranked, result);
  return order;
}

void evaluate_exactly(const StochasticProblem& stochastic, const std::vector<routing::Plan>& plans,
                      Result& result) {
  const std::vector<PlanScore> scores = PlanEvaluator(stochastic)(plans);
  std::vector<PlanFigures> figures;
  for (std::size_t i = 0; i < plans.size(); ++i)
    figures.push_back(exact_figures(stochastic, plans[i], scores[i]));
  rank(stochastic, std::move(figures), scores, result);
  compare(result.plans, [&](std::size_t a, std::size_t b) {
    return Difference{sim::Estimate::exactly(result.plans[a].cost.mean - result.plans[b].cost.mean),
                      sim::Estimate::exactly(result.plans[a].on_time.probability -
                                             result.plans[b].on_time.probability)};
  });
}

/// `advising` is the same problem, with perhaps only a sample of its recorded days.
void evaluate_by_simulation(const StochasticProblem& stochastic, const StochasticProblem& advising,
                            const std::vector<routing::Plan>& plans, const RunOptions& run,
                            Result& result) {
  const Simulation simulation = simulate_for_report(stochastic, plans, run, result);
  std::vector<PlanScore> scores;
  if (result.target.is_set() || run.explain || stochastic.day.recording() != nullptr)
    scores = PlanEvaluator(stochastic)(plans);
  std::vector<PlanFigures> figures;
  for (std::size_t i = 0; i < plans.size(); ++i) {
    figures.push_back(simulated_figures(stochastic, simulation, i, plans[i]));
    if (!scores.empty()) add_exact(stochastic.problem, scores[i], figures.back());
  }
  const std::vector<std::size_t> order = rank(advising, std::move(figures), scores, result);
  compare(result.plans,
          [&](std::size_t a, std::size_t b) { return simulation.difference(order[a], order[b]); });
  if (!run.explain || result.was_cancelled) return;

  PlanFigures& first = result.plans.front();
  explain_stops(stochastic, result);
  first.implied_late_fee = implied_late_fee(advising, result);
  first.sturdiness = find_sturdiness(advising, first.plan, result.seed, result.replications);
  first.headroom =
      find_headroom(advising, first.plan, scores[order.front()], aim_of(result.target));
}

void choose_departures(const StochasticProblem& stochastic, const EvaluateOptions& options,
                       std::vector<routing::Plan>& plans, Result& result) {
  for (routing::Plan& plan : plans) place_missing_breaks(stochastic, options.departure, plan);
  if (options.departure == Departure::kPlanned) return;
  const bool is_priced = routing::has_late_prices(stochastic.problem);
  const Target& target = is_priced ? options.target : aim_of(options.target);
  PlanEvaluator evaluator(stochastic, Wanted::kAll, Effort::kRough);
  for (routing::Plan& plan : plans) {
    plan = options.departure == Departure::kBest
               ? with_best_departures(stochastic, std::move(plan), target, evaluator)
               : with_earliest_departures(stochastic.problem, std::move(plan));
  }
  if (options.departure == Departure::kBest && stochastic.day.recording() != nullptr &&
      departures_matter(stochastic.problem))
    result.notes.emplace_back(
        "The departures were chosen on the same days that judge them, so the chance may be too "
        "high.");
  if (options.departure == Departure::kBest && !options.target.is_set() && !is_priced &&
      !stochastic.model.is_fixed() && departures_matter(stochastic.problem))
    result.notes.emplace_back("No target was given, so the departures were chosen for 95%.");
}

}  // namespace

Result evaluate(const routing::Problem& problem, const ServiceModel& model,
                std::vector<routing::Plan> plans, const EvaluateOptions& options) {
  const auto start = std::chrono::steady_clock::now();
  check_options(options.run, options.target);
  if (plans.empty() || plans.size() > kMaxComparedPlans) {
    throw routing::InputError(
        fmt::format("there are {} plans; from 1 to the limit of {} can be compared", plans.size(),
                    kMaxComparedPlans));
  }
  for (routing::Plan& plan : plans)
    std::erase_if(plan.routes, [](const routing::Route& route) { return route.stops.empty(); });
  const StochasticProblem stochastic(problem_for_given_plans(problem, model, plans), model);
  Result result = empty_result(stochastic, options.run, options.target);
  result.settings["command"] = "evaluate";
  result.settings["method"] = options.method == Method::kExact ? "exact" : "simulate";
  result.settings["departure"] =
      std::string(kDepartureNames.at(static_cast<std::size_t>(options.departure)));
  on_threads(options.run.threads, [&] {
    const StochasticProblem advising = for_advice(stochastic);
    choose_departures(advising, options, plans, result);
    RunOptions run = options.run;
    run.explain = run.explain && options.method != Method::kExact;
    if (options.method == Method::kExact && stochastic.day.recording() == nullptr) {
      evaluate_exactly(stochastic, plans, result);
    } else {
      evaluate_by_simulation(stochastic, advising, plans, run, result);
    }
    if (run.levers)
      result.plans.front().levers = find_levers(advising, result.plans.front().plan, run);
  });
  if (auto note = note_on_first_waits(stochastic.problem, result.plans.front()))
    result.notes.push_back(std::move(*note));
  if (auto note = note_on_waits_for_breaks(result)) result.notes.push_back(std::move(*note));
  conclude(result);
  result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return result;
}

}  // namespace routesim::models
