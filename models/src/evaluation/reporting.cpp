#include "evaluation/reporting.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "advice/binding_windows.hpp"
#include "advice/limits_needed.hpp"
#include "models/advice/figures.hpp"
#include "models/exact/late_routes.hpp"
#include "models/uncertainty/fit_findings.hpp"
#include "models/wording/conclusion.hpp"
#include "routing/course/timing.hpp"
#include "routing/problem/drivers.hpp"
#include "routing/problem/rules.hpp"
#include "support/wording.hpp"

namespace routesim::models {
namespace {

constexpr std::uint64_t kUsualPrecisionCap = 100'000'000;

void attach_plan(const routing::Problem& problem, const routing::Plan& plan, PlanFigures& figures) {
  figures.plan = plan;
  figures.violations = routing::violations(problem, plan);
  const routing::LeftOut left = routing::left_out_of(problem, plan);
  std::ranges::merge(left.optional, left.others, std::back_inserter(figures.left_out));
  figures.lost_prizes = left.prizes;
  figures.usual_driver_cost = routing::stranger_cost(problem, plan);
}

void work_out_the_share(PlanFigures& figures) {
  const auto share = [&](double late) {
    return share_in_time(late, customers_of(figures.plan)).value;
  };
  const sim::Estimate& late = figures.late_customers;
  figures.on_time_share = {share(late.mean), 1 - share(late.std_error), share(late.high),
                           share(late.low)};
}

void share_out_risk(PlanFigures& figures) {
  const auto own = [](const RouteFigures& route) {
    const double late = 1 - chance_of(route);
    return hazard_of(Probability(std::min(late, 1 - 1e-6))).value;
  };
  double total = 0;
  for (const RouteFigures& route : figures.routes) total += own(route);
  for (RouteFigures& route : figures.routes) route.risk_share = total > 0 ? own(route) / total : 0;
}

/// Leaving out a customer who has no prize saves money and risk, but makes no plan better.
bool serve_unequally(const PlanFigures& plan, const PlanFigures& other) {
  return plan.violations.empty() && plan.lost_prizes == other.lost_prizes &&
         plan.left_out.size() != other.left_out.size();
}

/// The days at which every plan's interval would be narrow enough, were its probability as near to
/// one half as this simulation allows.
std::uint64_t days_needed(const Simulation& simulation, std::size_t plans, double precision) {
  std::uint64_t needed = 1000;
  for (std::size_t plan = 0; plan < plans; ++plan) {
    const sim::Proportion chance = simulation.on_time(plan);
    if (chance.low < chance.high)
      needed =
          std::max(needed, sim::trials_for(std::clamp(0.5, chance.low, chance.high), precision));
  }
  return needed;
}

double widest_half_width(const Simulation& simulation, std::size_t plans) {
  double widest = 0;
  for (std::size_t plan = 0; plan < plans; ++plan) {
    const sim::Proportion chance = simulation.on_time(plan);
    widest = std::max(widest, (chance.high - chance.low) / 2);
  }
  return widest;
}

void try_ignored_windows(const StochasticProblem& stochastic,
                         const std::vector<PlanFigures*>& plans) {
  const auto has_any = [](const routing::Stop& stop) { return !stop.ignored_windows.empty(); };
  if (std::ranges::none_of(stochastic.problem.stops(), has_any)) return;
  routing::ProblemData data = stochastic.problem.data();
  for (routing::Stop& stop : data.stops) {
    if (has_any(stop)) stop.windows = stop.ignored_windows;
  }
  const StochasticProblem with_windows(routing::Problem(std::move(data)), stochastic.model);
  PlanEvaluator evaluator(with_windows, Wanted::kChances);
  for (PlanFigures* plan : plans) plan->on_time_with_windows = evaluator(plan->plan).on_time.value;
}

std::vector<std::string> notes_on_target(const routing::Problem& problem, const Target& target) {
  std::vector<std::string> notes;
  for (const auto& [name, asked] : {std::pair("stop_reliability", target.stop_reliability),
                                    std::pair("on_time_share", target.on_time_share)}) {
    if (asked > 0 && !problem.has_windows() && !routing::has_deadlines(problem))
      notes.push_back(fmt::format("No customer has a window, so `{}` asks for nothing.", name));
  }
  return notes;
}

}  // namespace

Result empty_result(const StochasticProblem& stochastic, const RunOptions& run,
                    const Target& target) {
  Result result{
      .problem = stochastic.problem, .model = stochastic.model, .target = target, .seed = run.seed};
  result.notes = notes_on_target(stochastic.problem, target);
  if (run.precision) result.settings["precision"] = *run.precision;
  return result;
}

// Stopping the moment an interval looks narrow enough would favour lucky runs. So other days choose
// the number of days, and the reported ones are an ordinary sample of fixed size.
Simulation simulate_for_report(const StochasticProblem& stochastic,
                               std::span<const routing::Plan> plans, const RunOptions& run,
                               Result& result) {
  const KeepGoing keep_going = [&](double done) {
    if (run.on_progress) run.on_progress({"simulating", done});
    if (done < 1 && run.cancelled && run.cancelled()) result.was_cancelled = true;
    return !result.was_cancelled;
  };
  if (const Recording* recording = stochastic.day.recording()) {
    if (run.replications || run.precision)
      result.notes.push_back(
          fmt::format("Each recorded day is replayed once, so `{}` has no effect.",
                      run.precision ? "precision" : "replications"));
    result.replications = recording->table->size();
    // A part of them might not be typical, so they are never cut short.
    return {stochastic, plans, reported_days(stochastic.day, run.seed, 0), Detail::kSpreads};
  }
  const std::uint64_t cap =
      run.replications.value_or(run.precision ? kUsualPrecisionCap : kDefaultReplications);
  std::uint64_t days = cap;
  if (run.precision) {
    const auto pilot_days = std::clamp<std::uint64_t>(
        static_cast<std::uint64_t>(std::min(20 / *run.precision, 1e6)), 1000, 1'000'000);
    const Simulation pilot(stochastic, plans,
                           {run.seed, Purpose::kPilot, std::min(cap, pilot_days)}, Detail::kScores,
                           [&](double /*done*/) { return !run.cancelled || !run.cancelled(); });
    days = std::min(cap, days_needed(pilot, plans.size(), *run.precision));
  }
  while (true) {
    Simulation simulation(stochastic, plans, {run.seed, Purpose::kReport, days}, Detail::kSpreads,
                          keep_going);
    result.replications = simulation.days();
    const double reached = run.precision ? widest_half_width(simulation, plans.size()) : 0;
    if (reached <= run.precision.value_or(0) || result.was_cancelled) return simulation;
    if (days == cap) {
      result.notes.push_back(fmt::format(
          "The cap of {} days gave a precision of {:.2g}, not {:g}; raise `replications` for more.",
          grouped(static_cast<double>(cap)), reached, run.precision.value_or(0)));
      return simulation;
    }
    days = std::min(cap, std::max(days + days / 4, days_needed(simulation, plans.size(),
                                                               run.precision.value_or(1))));
  }
}

PlanFigures simulated_figures(const StochasticProblem& stochastic, const Simulation& simulation,
                              std::size_t index, const routing::Plan& plan) {
  PlanFigures figures = simulation.figures(index);
  attach_plan(stochastic.problem, plan, figures);
  work_out_the_share(figures);
  share_out_risk(figures);
  return figures;
}

PlanFigures exact_figures(const StochasticProblem& stochastic, const routing::Plan& plan,
                          const PlanScore& score) {
  const auto estimate = [](double mean, double error) {
    constexpr double kDeviations = 1.96;
    return sim::Estimate{mean, error, std::max(0.0, mean - kDeviations * error),
                         mean + kDeviations * error};
  };
  PlanFigures figures{.on_time = sim::Proportion::exactly(score.on_time.value),
                      .late_routes = late_route_chances(stochastic.day, score.routes)};
  attach_plan(stochastic.problem, plan, figures);
  double duration = 0;
  double overtime = 0;
  double lateness_cost = 0;
  RouteScore::Errors errors;
  for (std::size_t i = 0; i < plan.routes.size(); ++i) {
    const RouteScore& exact = score.routes[i];
    const routing::Schedule day = routing::schedule(stochastic.problem, plan.routes[i]);
    figures.routes.push_back({day, estimate(exact.cost, exact.errors.cost),
                              estimate(exact.duration, exact.errors.duration),
                              estimate(exact.overtime, exact.errors.overtime),
                              sim::Proportion::exactly(1 - exact.late.value)});
    duration += exact.duration;
    overtime += exact.overtime;
    lateness_cost += exact.lateness_cost;
    for (const auto error :
         {&RouteScore::Errors::overtime, &RouteScore::Errors::cost, &RouteScore::Errors::duration,
          &RouteScore::Errors::late_customers, &RouteScore::Errors::lateness_cost})
      errors.*error = std::hypot(errors.*error, exact.errors.*error);
  }
  figures.cost = estimate(score.cost, errors.cost);
  figures.duration = estimate(duration, errors.duration);
  figures.overtime = estimate(overtime, errors.overtime);
  figures.late_customers = estimate(score.late_drops(), errors.late_customers);
  figures.lateness_cost = estimate(lateness_cost, errors.lateness_cost);
  work_out_the_share(figures);
  add_exact(stochastic.problem, score, figures);
  return figures;
}

void add_exact(const routing::Problem& problem, const PlanScore& score, PlanFigures& figures) {
  figures.exact = {score.cost, score.on_time.value, score.doubt, score.late_drops(),
                   score.late_drops_doubt()};
  for (std::size_t i = 0; i < figures.routes.size(); ++i) {
    const RouteScore& exact = score.routes[i];
    figures.routes[i].exact_on_time = exact.late.complement().value;
    std::vector<sim::Proportion>& late_breaks = figures.routes[i].late_breaks;
    late_breaks.assign(problem.fleet()[figures.plan.routes[i].vehicle_type].breaks.size(),
                       sim::Proportion::exactly(0));
    std::ranges::transform(exact.late_breaks, late_breaks.begin(), &sim::Proportion::exactly);
    if (figures.routes[i].drives_too_long || exact.drives_too_long.value > 0)
      figures.routes[i].drives_too_long = sim::Proportion::exactly(exact.drives_too_long.value);
    // Where no stop is ever late, the first with a window stands for all.
    const std::vector<routing::StopIndex>& stops = figures.plan.routes[i].stops;
    const auto weakest =
        std::find_if(stops.begin() + static_cast<std::ptrdiff_t>(exact.weakest_stop), stops.end(),
                     [&](routing::StopIndex stop) {
                       return !problem.stops()[stop].windows.empty() || problem.stops()[stop].due;
                     });
    if (weakest == stops.end()) continue;
    figures.routes[i].weakest_stop = {
        *weakest, sim::Proportion::exactly(exact.weakest_stop_late.complement().value)};
  }
  share_out_risk(figures);
}

void advise(const StochasticProblem& stochastic, std::span<const PlanScore* const> scores,
            Result& result, Deadline deadline) {
  constexpr std::size_t kMostRelieved = 5;
  const Target& target = aim_of(result.target);
  LimitFinder limits(stochastic, target, deadline);
  PlanEvaluator glance(stochastic, Wanted::kChances, Effort::kRough);
  const std::vector<PlanFigures*> plans = every_plan(result);
  for (std::size_t i = 0; i < scores.size(); ++i) {
    PlanFigures& plan = *plans.at(i);
    if (!limits.advise(plan) && i == 0)
      result.notes.emplace_back(
          "The time limit left no time to find the limit that each route needs; evaluating the "
          "plan "
          "does that.");
    if (scores[i] != nullptr) {
      find_binding_windows(stochastic, *scores[i], target, i == 0 ? kMostRelieved : 0, plan,
                           deadline);
    } else if (routing::watches_the_clock(stochastic.problem)) {
      find_binding_windows(stochastic, glance(plan.plan), target, 0, plan, deadline);
    }
  }
  try_ignored_windows(stochastic, plans);
  PlanFigures& first = result.plans.front();
  if (detail::findings_of(stochastic.model).is_uncertain(stochastic.problem.fleet()) &&
      first.exact) {
    const StochasticProblem certain(stochastic.problem, without_uncertainty(stochastic.model));
    PlanEvaluator evaluator(certain, Wanted::kChances);
    evaluator.set_deadline(deadline);
    for (const routing::Route& route : first.plan.routes) {
      if (!evaluator.has_time_for(first.plan)) return;
      if (deadline.is_set()) evaluator.each_of({&route, 1});
    }
    first.plain_fit_on_time = evaluator(first.plan).on_time.value;
  }
}

void compare(std::vector<PlanFigures>& plans,
             const std::function<Difference(std::size_t, std::size_t)>& difference) {
  for (std::size_t a = 0; a < plans.size(); ++a) {
    plans[a].versus_first = difference(a, 0);
    for (std::size_t b = 0; b < plans.size(); ++b) {
      if (a == b || !plans[b].violations.empty() || serve_unequally(plans[a], plans[b])) continue;
      const Difference gap = difference(a, b);
      if (gap.is_tie()) plans[a].tied_with.push_back(b + 1);
      if (gap.cost.low > 0 && gap.on_time.high < 0) plans[a].beaten_by.push_back(b + 1);
    }
  }
}

}  // namespace routesim::models
