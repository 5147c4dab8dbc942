// The distribution of the clock is carried from stop to stop, twice: over all days, for the waiting
// and each stop's lateness, and over the days with no window missed yet, for the route's.
#include "evaluation/exact_windows.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "routing/problem/limits.hpp"
#include "sim/convolution/running_sum.hpp"

namespace routesim::models {
namespace {

using sim::Distribution;
using sim::kInfinity;

/// From the start of work at one stop to the arrival at the next. Times count from the departure.
struct Stage {
  double setup = 0;
  Distribution service;
  Distribution travel;
  std::vector<routing::Window> windows;
  double horizon = -kInfinity;  // no later window, nor the limit, depends on an arrival after this
};

double with_allowance(double limit) {
  return limit + routing::kRoundingAllowance * std::abs(limit);
}

/// The last is the return, whose only window closes at the limit.
std::vector<Stage> stages_of(const StochasticProblem& stochastic, const routing::VehicleType& type,
                             const routing::Schedule& day) {
  const Distribution noise = factor_with(stochastic.model.variation().travel_cv);
  std::vector<Stage> stages = {{0, Distribution::fixed(0), noise}};
  for (const routing::Visit& visit : day.visits) {
    stages.back().travel = noise.scaled(visit.travel);
    for (const auto [open, close] : stochastic.problem.stops()[visit.stop].windows)
      stages.back().windows.push_back(
          {open - day.departure, with_allowance(close) - day.departure});
    stages.push_back(
        {visit.setup, stochastic.model.services()[visit.stop].scaled(type.service_factor), noise});
  }
  stages.back().travel = noise.scaled(day.return_travel);
  stages.back().windows = {{-kInfinity, with_allowance(day.limit)}};

  double horizon = -kInfinity;
  for (auto stage = stages.rbegin(); stage != stages.rend(); ++stage) {
    for (const auto [open, close] : stage->windows)
      horizon = std::max(horizon, std::isinf(close) ? open : close);
    stage->horizon = horizon;
    horizon -= stage->travel.is_fixed() ? stage->travel.mean() : 0;
  }
  return stages;
}

// The wider term goes first, which leaves the sum smooth enough to take the other on its own grid.
void pass_through(const Stage& stage, sim::RunningSum& clock) {
  const bool is_service_wider = stage.service.variance() >= stage.travel.variance();
  clock.add(Distribution::fixed(stage.setup), stage.horizon);
  clock.add(is_service_wider ? stage.service : stage.travel, stage.horizon);
  clock.add(is_service_wider ? stage.travel : stage.service, stage.horizon);
}

/// Returns the mean wait.
double wait_for(const std::vector<routing::Window>& windows, sim::RunningSum& clock) {
  double waiting = 0;
  double last_close = -kInfinity;
  for (const auto [open, close] : windows) {
    if (open > last_close) waiting += clock.raise(last_close, open);
    last_close = close;
  }
  return waiting;
}

double deadline_of(const Stage& stage) {
  return stage.windows.empty() ? kInfinity : stage.windows.back().close;
}

Probability as_chance(double mass) { return Probability(std::clamp(mass, 0.0, 1.0)); }

}  // namespace

RouteScore follow_the_clock(const StochasticProblem& stochastic, const routing::VehicleType& type,
                            const routing::Schedule& day) {
  // Until days worth telling apart have missed a window, one clock serves for both.
  constexpr double kNegligible = 1e-12;
  const std::vector<Stage> stages = stages_of(stochastic, type, day);
  sim::RunningSum clock(*stochastic.terms);
  std::optional<sim::RunningSum> in_time;
  RouteScore score{.duration = day.duration - day.waiting};
  double late = 0;
  for (std::size_t position = 0; position < stages.size(); ++position) {
    const Stage& stage = stages[position];
    pass_through(stage, clock);
    if (in_time) pass_through(stage, *in_time);
    if (const double deadline = deadline_of(stage); deadline != kInfinity) {
      const Probability missed = as_chance(clock.chance_above(deadline));
      if (!in_time && missed.value > kNegligible) in_time = clock;
      if (in_time) late += in_time->discard_above(deadline);
      if (position == day.visits.size()) break;
      score.late_customers += missed.value;
      if (missed > score.weakest_stop_late)
        std::tie(score.weakest_stop_late, score.weakest_stop) = std::pair(missed, position);
    }
    score.duration += std::max(0.0, wait_for(stage.windows, clock));
    if (in_time) wait_for(stage.windows, *in_time);
  }
  score.late = std::max(as_chance(late), score.weakest_stop_late);
  if (day.limit != kInfinity && clock.chance_above(day.limit) > kNegligible)
    score.overtime = std::max(0.0, score.duration - day.limit + clock.mean_shortfall(day.limit));
  return score;
}

}  // namespace routesim::models
