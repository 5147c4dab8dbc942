// The distribution of the clock is carried from stop to stop, twice: over all days, for the waiting
// and each stop's lateness, and over the days with no window missed yet, for the route's.
//
// Under a factor on service times, everything else is divided by it instead. The services then keep
// their size, and the work of laying them on a grid is done once.
#include "models/evaluation/clock.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "routing/problem/limits.hpp"

namespace routesim::models {
namespace {

using sim::Distribution;
using sim::kInfinity;

/// Until days worth telling apart have missed a window, one clock serves for both.
constexpr double kNextToNever = 1e-12;

/// A shared factor that blurs the point masses anyway.
constexpr double kLeastBlurringDeviation = 0.02;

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

/// The last is the return, whose only window closes at the reach.
std::vector<Stage> stages_of(const Course& course, double factor) {
  const StochasticProblem& stochastic = *course.stochastic;
  const routing::Schedule& day = course.day;
  const Distribution noise = factor_with(stochastic.model.variation().travel_cv);
  std::vector<Stage> stages = {{0, Distribution::fixed(0), noise}};
  for (const routing::Call& call : course.calls) {
    Stage& stage = stages.back();
    stage.travel = noise.scaled(call.travel / factor);
    if (call.kind == routing::Call::Kind::kReturn) break;
    stage.windows = call.windows;
    if (!stage.windows.empty() && !course.extensions.empty())
      stage.windows.back().close += course.extensions[call.slot];
    for (auto& [open, close] : stage.windows) {
      open = (open - day.departure) / factor;
      close = (with_allowance(close) - day.departure) / factor;
    }
    stages.push_back({call.fixed / factor,
                      call.is_customer()
                          ? stochastic.service_of(day.visits[call.slot].stop, course.vehicle_type)
                          : Distribution::fixed(0),
                      noise});
  }
  stages.back().windows = {{-kInfinity, with_allowance(course.reach) / factor}};

  double horizon = -kInfinity;
  for (std::size_t i = stages.size(); i-- > 0;) {
    Stage& stage = stages[i];
    for (const auto [open, close] : stage.windows)
      horizon = std::max(horizon, std::isinf(close) ? open : close);
    stage.horizon = horizon;
    horizon -= stage.travel.is_fixed() ? stage.travel.mean() : 0;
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
  if (stage.windows.empty()) return kInfinity;
  return stage.windows.back().close;
}

double as_chance(double mass) { return std::clamp(mass, 0.0, 1.0); }

double mean_service_of(const routing::Schedule& day) {
  double service = 0;
  for (const routing::Visit& visit : day.visits) service += visit.service;
  return service;
}

sim::RunningSum new_clock(const StochasticProblem& stochastic, bool may_blur) {
  using enum sim::RunningSum::ManyValues;
  const bool blurs =
      may_blur && shared_deviations(stochastic.model).both() >= kLeastBlurringDeviation;
  return sim::RunningSum(*stochastic.terms, blurs ? kBlur : kKeepApart);
}

}  // namespace

bool has_steps(const sim::Distribution& service) {
  constexpr double kLeastStep = 0.03;
  if (service.is_fixed()) return true;
  return service.family() == sim::Family::kEmpirical &&
         std::ranges::max(sim::point_masses(service), {}, &sim::PointMass::mass).mass >= kLeastStep;
}

double Ending::chance_over(double limit) const {
  if (limit == kInfinity) return 0;
  return as_chance(all_days->chance_above((with_allowance(limit) - offset) / factor));
}

double Ending::chance_late(double limit) const {
  if (limit == kInfinity) return window_missed;
  return as_chance(window_missed + std::max(0.0, days_in_time->chance_above(
                                                     (with_allowance(limit) - offset) / factor)));
}

double Ending::overtime(double limit) const {
  if (chance_over(limit) <= kNextToNever) return 0;
  return std::max(
      0.0, mean_duration - limit + factor * all_days->mean_shortfall((limit - offset) / factor));
}

Ending follow_the_clock(const Course& course, double factor) {
  const routing::Schedule& day = course.day;
  const std::vector<Stage> stages = stages_of(course, factor);
  sim::RunningSum clock = new_clock(*course.stochastic, true);
  std::optional<sim::RunningSum> in_time;
  Ending ending{.factor = factor,
                .mean_duration = day.duration - day.waiting + (factor - 1) * mean_service_of(day),
                .stop_late = std::vector<double>(course.slots())};
  for (std::size_t position = 0;; ++position) {
    const Stage& stage = stages[position];
    pass_through(stage, clock);
    if (in_time) pass_through(stage, *in_time);
    if (position + 1 == stages.size()) break;
    if (const double deadline = deadline_of(stage); deadline != kInfinity) {
      const double missed = ending.stop_late[course.calls[position].slot] =
          as_chance(clock.chance_above(deadline));
      if (!in_time && missed > kNextToNever) in_time = clock;
      if (in_time) ending.window_missed += in_time->discard_above(deadline);
      ending.window_missed = std::clamp(ending.window_missed, missed, 1.0);
    }
    ending.mean_duration += factor * std::max(0.0, wait_for(stage.windows, clock));
    if (in_time) wait_for(stage.windows, *in_time);
  }
  ending.all_days = std::make_shared<sim::RunningSum>(std::move(clock));
  ending.days_in_time =
      in_time ? std::make_shared<sim::RunningSum>(std::move(*in_time)) : ending.all_days;
  return ending;
}

Ending sum_the_services(const Course& course, double least_factor) {
  const routing::Schedule& day = course.day;
  const double offset = day.duration - mean_service_of(day);
  const double room = std::max(0.0, with_allowance(course.reach) - offset) / least_factor;
  const bool may_blur = std::ranges::any_of(day.visits, [&](const routing::Visit& visit) {
    return !has_steps(course.stochastic->model.services()[visit.stop]);
  });
  const auto sum = std::make_shared<sim::RunningSum>(new_clock(*course.stochastic, may_blur));
  for (const routing::Visit& visit : day.visits) {
    if (course.reach == kInfinity) break;
    sum->add(course.stochastic->service_of(visit.stop, course.vehicle_type), room);
  }
  return {.offset = offset, .all_days = sum, .days_in_time = sum, .mean_duration = day.duration};
}

Ending rescaled(Ending summed, double factor) {
  summed.factor = factor;
  summed.mean_duration = summed.offset + factor * (summed.mean_duration - summed.offset);
  return summed;
}

}  // namespace routesim::models
