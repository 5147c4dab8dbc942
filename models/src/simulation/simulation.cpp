#include "models/simulation/simulation.hpp"

#include <algorithm>
#include <cmath>

#include <tbb/enumerable_thread_specific.h>

#include "routing/problem/rules.hpp"
#include "sim/experiment/blocks.hpp"
#include "simulation/block_worker.hpp"

namespace routesim::models {
namespace {

bool is_late_drop(const routing::Visit& visit) { return visit.past_due > 0; }

sim::Estimate never_below_zero(sim::Estimate amount) {
  amount.low = std::max(0.0, amount.low);
  return amount;
}

}  // namespace

Simulation::Simulation(const StochasticProblem& stochastic, std::span<const routing::Plan> plans,
                       const Days& days, Detail detail, const KeepGoing& keep_going)
    : plans_(stochastic, plans), bases_(plans.size()), counts_(empty_counts(detail)) {
  for (std::size_t plan = 0; plan < plans.size(); ++plan) {
    Base& base = bases_[plan];
    base.cost = routing::standing_cost(stochastic.problem, plans[plan]);
    for (const std::size_t route : plans_.routes_of[plan]) {
      const RouteProgram& program = plans_.routes[route];
      const routing::Schedule& day = program.with_mean_times();
      base.is_random = base.is_random || program.is_random();
      base.cost += program.is_random() ? program.base_cost() : day.cost;
      base.duration += day.duration;
      if (program.is_random()) continue;
      base.overtime += day.overtime;
      base.late_customers += static_cast<double>(std::ranges::count_if(day.visits, is_late_drop));
      base.lateness_cost += day.lateness_cost;
      base.late_routes += day.on_time ? 0 : 1;
    }
  }
  sums_ = {.routes = std::vector<Sums::OfRoute>(plans_.routes.size()),
           .plans = std::vector<Sums::OfPlan>(plans.size()),
           .cost_difference_squares = std::vector<double>(counts_.both_late_days.size())};
  if (plans_.sources.all().empty()) {
    days_ = days.count;
    for (auto& days_with : counts_.days_by_late_routes) days_with[0] = days_;
  }
  if (detail == Detail::kSpreads) place_histograms(counts_, days);
  run(days, detail, keep_going);
  evidence_ = Evidence(stochastic.day, days_);
}

Counts Simulation::empty_counts(Detail detail) const {
  Counts counts{.route_late_days = std::vector<std::uint64_t>(plans_.routes.size())};
  for (const RouteProgram& route : plans_.routes)
    counts.stop_late_days.emplace_back(route.is_walked() ? route.ways_to_be_late() : 0);
  for (const auto& routes : plans_.routes_of)
    counts.days_by_late_routes.emplace_back(routes.size() + 1);
  if (detail != Detail::kScores) counts.both_late_days.resize(pairs_among(plans_.routes_of.size()));
  return counts;
}

// A few hundred days show well enough where each quantity lies.
void Simulation::place_histograms(Counts& counts, const Days& days) const {
  for (const RouteProgram& route : plans_.routes)
    counts.route_durations.emplace_back(route.with_mean_times().duration);
  for (std::size_t plan = 0; plan < bases_.size(); ++plan) {
    const Base& base = bases_[plan];
    // Overtime may be too rare for these days to show, and yet be all that the plan costs.
    double with_overtime = base.cost;
    for (const std::size_t route : plans_.routes_of[plan]) {
      const RouteProgram& program = plans_.routes[route];
      with_overtime = std::max(
          with_overtime, program.rule().overtime_cost * program.with_mean_times().duration / 10);
    }
    counts.plan_costs.emplace_back(with_overtime);
    counts.plan_durations.emplace_back(base.duration);
  }
  BlockWorker pilot(plans_, Detail::kSpreads, counts);
  pilot.simulate({days.seed, Purpose::kPilot, sim::Histogram::kValuesToPlace}, 0);
  const auto cleared = [](std::vector<sim::Histogram> histograms) {
    std::ranges::for_each(histograms, &sim::Histogram::clear);
    return histograms;
  };
  counts.route_durations = cleared(pilot.counts().route_durations);
  counts.plan_costs = cleared(pilot.counts().plan_costs);
  counts.plan_durations = cleared(pilot.counts().plan_durations);
}

void Simulation::run(const Days& days, Detail detail, const KeepGoing& keep_going) {
  if (days_ == days.count) return;
  tbb::enumerable_thread_specific<BlockWorker> workers(
      [&] { return BlockWorker(plans_, detail, counts_); });
  days_ = sim::run_blocks(
      days.count, [&](std::uint32_t block) { return workers.local().simulate(days, block); },
      [&](const Sums& block) { sums_ += block; },
      [&](std::uint64_t done) {
        return !keep_going ||
               keep_going(static_cast<double>(done) / static_cast<double>(days.count));
      });
  for (const BlockWorker& worker : workers) counts_ += worker.counts();
}

sim::Estimate Simulation::cost(std::size_t plan) const {
  return evidence_.mean(sums_.plans[plan].cost, bases_[plan].cost);
}

sim::Estimate Simulation::late_customers(std::size_t plan) const {
  return never_below_zero(
      evidence_.mean(sums_.plans[plan].late_customers, bases_[plan].late_customers));
}

sim::Estimate Simulation::lateness_cost(std::size_t plan) const {
  return never_below_zero(
      evidence_.mean(sums_.plans[plan].lateness_cost, bases_[plan].lateness_cost));
}

std::uint64_t Simulation::days_on_time(std::size_t plan) const {
  return bases_[plan].late_routes > 0 ? 0 : counts_.days_by_late_routes[plan][0];
}

std::uint64_t Simulation::days_on_time(std::size_t plan, std::size_t route) const {
  const std::size_t index = plans_.routes_of[plan][route];
  const RouteProgram& program = plans_.routes[index];
  return program.is_random() || program.with_mean_times().on_time
             ? days_ - counts_.route_late_days[index]
             : 0;
}

std::optional<Simulation::StopDays> Simulation::weakest_stop(std::size_t plan,
                                                             std::size_t route) const {
  const std::size_t index = plans_.routes_of[plan][route];
  const RouteProgram& program = plans_.routes[index];
  std::optional<StopDays> weakest;
  if (counts_.stop_late_days[index].empty()) return weakest;
  for (std::size_t position = 0; position < program.with_mean_times().visits.size(); ++position) {
    const bool is_always_late =
        !program.is_random() && is_late_drop(program.with_mean_times().visits[position]);
    const std::uint64_t on_time =
        is_always_late ? 0 : days_ - counts_.stop_late_days[index][position];
    if (program.is_timed(position) && (!weakest || on_time < weakest->days_on_time))
      weakest = {position, on_time};
  }
  return weakest;
}

sim::Proportion Simulation::on_time(std::size_t plan) const {
  if (bases_[plan].late_routes > 0) return sim::Proportion::exactly(0);
  return bases_[plan].is_random ? evidence_.share(days_on_time(plan)) : sim::Proportion::exactly(1);
}

bool Simulation::refutes(std::size_t plan, const Target& target) const {
  constexpr double kDoubt = 0.00135;  // as of three standard errors
  const auto routes = static_cast<double>(plans_.routes_of[plan].size());
  double customers = 0;
  for (const std::size_t route : plans_.routes_of[plan])
    customers += static_cast<double>(plans_.routes[route].course().customers);
  bool is_refuted = evidence_.upper_bound(days_on_time(plan), kDoubt) < target.reliability;
  for (std::size_t route = 0; route < plans_.routes_of[plan].size(); ++route) {
    const std::optional<StopDays> weakest = weakest_stop(plan, route);
    is_refuted = is_refuted ||
                 evidence_.upper_bound(days_on_time(plan, route), kDoubt / routes) <
                     target.route_reliability ||
                 (weakest && evidence_.upper_bound(weakest->days_on_time, kDoubt / customers) <
                                 target.stop_reliability);
  }
  const sim::Estimate late = late_customers(plan);
  return is_refuted || late.mean - 3 * late.std_error > (1 - target.on_time_share) * customers;
}

Difference Simulation::difference(std::size_t a, std::size_t b) const {
  if (a == b) return {};
  const std::size_t pair = pair_index(a, b);
  const sim::Moments costs{sums_.plans[a].cost.sum - sums_.plans[b].cost.sum,
                           sums_.cost_difference_squares[pair]};
  Difference difference{.cost = evidence_.mean(costs, bases_[a].cost - bases_[b].cost)};
  const std::uint64_t late_a = days_ - days_on_time(a);
  const std::uint64_t late_b = days_ - days_on_time(b);
  const std::uint64_t both =
      std::max(late_a, late_b) == days_ ? std::min(late_a, late_b) : counts_.both_late_days[pair];
  difference.on_time =
      bases_[a].is_random || bases_[b].is_random
          ? evidence_.paired_difference(late_b - both, late_a - both)
          : sim::Estimate::exactly(on_time(a).probability - on_time(b).probability);
  return difference;
}

RouteFigures Simulation::route_figures(std::size_t route) const {
  const RouteProgram& program = plans_.routes[route];
  const routing::Schedule& day = program.with_mean_times();
  if (!program.is_random()) {
    return {.with_mean_times = day,
            .cost = sim::Estimate::exactly(day.cost),
            .duration = sim::Estimate::exactly(day.duration),
            .overtime = sim::Estimate::exactly(day.overtime),
            .on_time = sim::Proportion::exactly(day.on_time ? 1 : 0),
            .duration_spread = sim::constant_spread(day.duration)};
  }
  const Sums::OfRoute& sums = sums_.routes[route];
  RouteFigures figures{.with_mean_times = day,
                       .cost = evidence_.mean(sums.cost, program.base_cost()),
                       .duration = evidence_.mean(sums.duration, day.duration),
                       .overtime = evidence_.mean(sums.overtime, 0),
                       .on_time = evidence_.share(days_ - counts_.route_late_days[route])};
  figures.overtime.low = std::max(0.0, figures.overtime.low);
  if (program.course().vehicle().max_travel_time != routing::kUnlimited) {
    const std::vector<std::uint64_t>& late = counts_.stop_late_days[route];
    figures.drives_too_long = evidence_.share(late.empty() ? 0 : late.back());
  }
  const sim::Histogram& histogram = counts_.route_durations[route];
  figures.duration_spread = histogram.spread(program.origin(), sums.duration.std_dev(days_));
  return figures;
}

std::vector<sim::Proportion> Simulation::late_breaks(std::size_t route) const {
  const RouteProgram& program = plans_.routes[route];
  const routing::Schedule& day = program.with_mean_times();
  std::vector<sim::Proportion> chances;
  for (std::size_t slot = day.visits.size(); slot < program.course().slots(); ++slot) {
    const auto is_late = [&](const routing::Pause& pause) {
      return pause.late && day.visits.size() + pause.index == slot;
    };
    chances.push_back(
        program.is_random() && program.step_in(slot).is_timed
            ? evidence_.share(counts_.stop_late_days[route][slot])
            : sim::Proportion::exactly(std::ranges::any_of(day.pauses, is_late) ? 1 : 0));
  }
  return chances;
}

PlanFigures Simulation::figures(std::size_t plan) const {
  const Base& base = bases_[plan];
  const Sums::OfPlan& sums = sums_.plans[plan];
  PlanFigures figures{.cost = cost(plan),
                      .duration = evidence_.mean(sums.duration, base.duration),
                      .overtime = never_below_zero(evidence_.mean(sums.overtime, base.overtime)),
                      .late_customers = late_customers(plan),
                      .on_time = on_time(plan),
                      .late_routes = std::vector<double>(base.late_routes),
                      .lateness_cost = lateness_cost(plan)};

  for (const std::uint64_t count : counts_.days_by_late_routes[plan]) {
    figures.late_routes.push_back(static_cast<double>(count) / static_cast<double>(days_));
  }
  while (figures.late_routes.back() == 0) figures.late_routes.pop_back();
  if (!base.is_random) {
    figures.cost_spread = sim::constant_spread(base.cost);
    figures.duration_spread = sim::constant_spread(base.duration);
  } else {
    figures.cost_spread = counts_.plan_costs[plan].spread(base.cost, sums.cost.std_dev(days_));
    figures.duration_spread =
        counts_.plan_durations[plan].spread(base.duration, sums.duration.std_dev(days_));
  }
  for (const std::size_t route : plans_.routes_of[plan]) {
    RouteFigures& own = figures.routes.emplace_back(route_figures(route));
    own.late_breaks = late_breaks(route);
    const auto weakest = weakest_stop(plan, figures.routes.size() - 1);
    if (!weakest) continue;
    own.weakest_stop = {own.with_mean_times.visits[weakest->position].stop,
                        plans_.routes[route].is_random()
                            ? evidence_.share(weakest->days_on_time)
                            : sim::Proportion::exactly(weakest->days_on_time > 0 ? 1 : 0)};
  }
  return figures;
}

}  // namespace routesim::models
