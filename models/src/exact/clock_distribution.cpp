// The distribution of the clock is carried from stop to stop, twice: over all days, for the waiting
// and each stop's lateness, and over the days with no window missed yet, for the route's.
//
// Under a factor on service times, everything else is divided by it instead. The services then keep
// their size, and the work of laying them on a grid is done once.
#include "models/exact/clock_distribution.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <optional>
#include <utility>

#include "routing/course/walk.hpp"
#include "routing/problem/lateness.hpp"
#include "routing/problem/limits.hpp"

namespace routesim::models {
namespace {

using routing::Step;
using routing::with_allowance;
using sim::Distribution;
using sim::kInfinity;

/// Until days worth telling apart have missed a window, one clock serves for both.
constexpr double kNextToNever = 1e-12;

double as_chance(double mass) { return std::clamp(mass, 0.0, 1.0); }

double mean_service_of(const routing::Schedule& day) {
  double service = 0;
  for (const routing::Visit& visit : day.visits) service += visit.service;
  return service;
}

sim::RunningSum new_clock(const StochasticProblem& stochastic, bool may_blur) {
  using enum sim::RunningSum::ManyValues;
  const bool blurs =
      may_blur && stochastic.day.shared_deviations().both() >= kLeastBlurringDeviation;
  return sim::RunningSum(*stochastic.terms, blurs ? kBlur : kKeepApart);
}

/// It is a routing::Clock. Its times count from the departure, and are divided by the factor.
class ClockDistribution {
 public:
  ClockDistribution(const RouteInHand& route, double factor)
      : route_(route),
        model_(route.stochastic->day),
        all_days_(new_clock(*route.stochastic, true)),
        ending_{.factor = factor,
                .mean_duration = route.day.duration - route.day.waiting +
                                 (factor - 1) * mean_service_of(route.day) +
                                 model_.mean_delays(route.course).in_all,
                .stop_late = std::vector<double>(route.course.slots())} {
    if (has_late_terms(route.course.needs)) ending_.past_due.resize(route.course.customers);
    find_horizons();
  }

  void leave(const routing::Course& course) { put_off(model_.start_delay(course)); }

  void set_out(const Step& step) {
    leg_ = model_.leg_noise(step.leg).distribution().scaled(step.leg.time / ending_.factor);
  }

  // However the leg is cut in two, the driver comes to its end no earlier than the break opens.
  void stop_for(const Step& step) {
    if (!step.is_timed) return;
    catch_up(step, Distribution::fixed(0));
    check_deadline(step);
    if (leg_.is_fixed()) return wait_for(step, leg_.mean());
    assert(step.choices == nullptr);
    catch_up(step, std::exchange(leg_, Distribution::fixed(0)));
    wait_for(step, 0);
  }

  void drive(const Step& step) {
    put_off(model_.leg_incident(step.leg));
    catch_up(step, leg_);
  }

  void arrive(const Step& step) {
    // No leg leads here, but a late start has used up part of the wait.
    if (step.kind == Step::Kind::kRelease) catch_up(step, Distribution::fixed(0));
    check_deadline(step);
    if (step.is_customer() && !ending_.past_due.empty()) charge_lateness(step);
    wait_for(step, 0);
  }

  void stay(const Step& step) {
    fixed_ += step.fixed / ending_.factor;
    if (step.is_customer()) service_ = model_.service(step);
    put_off(model_.stop_incident(step));
  }

  void come_home(const routing::Course& /*course*/) {
    ending_.all_days = std::make_shared<sim::RunningSum>(std::move(all_days_));
    ending_.days_in_time =
        in_time_ ? std::make_shared<sim::RunningSum>(std::move(*in_time_)) : ending_.all_days;
  }

  Ending take_ending() { return std::move(ending_); }

 private:
  [[nodiscard]] double own_time(double time) const {
    return (time - route_.course.departure) / ending_.factor;
  }

  [[nodiscard]] routing::LateTerms terms_at(const Step& step) const {
    return routing::LateTerms(route_.course.problem->stops()[step.stop]);
  }

  void put_off(const Distribution& delay) {
    if (delay.mean() > 0) delays_.push_back(delay.scaled(1 / ending_.factor));
  }

  void find_horizons() {
    const std::vector<Step>& steps = route_.course.steps;
    horizons_.resize(steps.size());
    double horizon =
        std::isinf(route_.reach) ? -kInfinity : with_allowance(route_.reach) / ending_.factor;
    for (std::size_t i = steps.size(); i-- > 0;) {
      const Step& step = steps[i];
      for (const auto [open, close] : step.windows())
        horizon = std::max(horizon, own_time(std::isinf(close) ? open : with_allowance(close)));
      if (step.is_customer() && terms_at(step).is_soft())
        horizon = std::max(horizon, own_time(with_allowance(terms_at(step).due())));
      horizons_[i] = horizon;
      if (!step.is_break() && !model_.leg_noise(step.leg).varies())
        horizon -= step.leg.time / ending_.factor;
    }
  }

  // The last stay is added only now, with the leg after it. The wider of the two goes first, which
  // leaves the sum smooth enough to take the other on its own grid.
  void catch_up(const Step& step, const Distribution& travel) {
    const double horizon = horizons_[route_.course.index_of(step)];
    const bool is_service_wider = service_.variance() >= travel.variance();
    const auto add_to = [&](sim::RunningSum& clock) {
      clock.add(Distribution::fixed(fixed_), horizon);
      clock.add(is_service_wider ? service_ : travel, horizon);
      clock.add(is_service_wider ? travel : service_, horizon);
      for (const Distribution& delay : delays_) clock.add(delay, horizon);
    };
    add_to(all_days_);
    if (in_time_) add_to(*in_time_);
    mean_ += fixed_ + service_.mean() + travel.mean();
    for (const Distribution& delay : delays_) mean_ += delay.mean();
    delays_.clear();
    fixed_ = 0;
    service_ = Distribution::fixed(0);
  }

  void check_deadline(const Step& step) {
    if (step.deadline() == kInfinity) return;
    const double deadline = own_time(with_allowance(step.deadline()));
    const double missed = ending_.stop_late[step.slot] =
        as_chance(all_days_.chance_above(deadline));
    if (!in_time_ && missed > kNextToNever) in_time_ = all_days_;
    if (in_time_) ending_.window_missed += in_time_->discard_above(deadline);
    ending_.window_missed = std::clamp(ending_.window_missed, missed, 1.0);
  }

  // The tail past the deadline is not followed, but its mean is known from the part before.
  void charge_lateness(const Step& step) {
    const routing::LateTerms terms = terms_at(step);
    if (!terms.has_deadline()) return;
    const double chance = ending_.past_due[step.slot] =
        as_chance(all_days_.chance_above(own_time(with_allowance(terms.due()))));
    ending_.lateness_cost += terms.fee() * chance;
    if (terms.rate() == 0 || chance <= kNextToNever) return;
    const double due = own_time(terms.due());
    ending_.lateness_cost +=
        terms.rate() * ending_.factor * std::max(0.0, mean_ - due + all_days_.mean_shortfall(due));
  }

  /// Each window opens earlier by `lead`.
  void wait_for(const Step& step, double lead) {
    double last_close = -kInfinity;
    double waiting = 0;
    for (const routing::Window& window : step.windows()) {
      if (const double open = own_time(window.open) - lead; open > last_close) {
        waiting += all_days_.raise(last_close, open);
        if (in_time_) in_time_->raise(last_close, open);
      }
      last_close = own_time(with_allowance(window.close));
    }
    ending_.mean_duration += ending_.factor * std::max(0.0, waiting);
    mean_ += std::max(0.0, waiting);
  }

  const RouteInHand& route_;
  const DayModel& model_;
  // By step: no later window, nor the limit, depends on how much later than this it is reached.
  std::vector<double> horizons_;
  sim::RunningSum all_days_;
  double mean_ = 0;  // of that
  std::optional<sim::RunningSum> in_time_;
  Ending ending_;
  // Not yet added.
  double fixed_ = 0;
  Distribution service_ = Distribution::fixed(0);
  Distribution leg_ = Distribution::fixed(0);
  std::vector<Distribution> delays_;
};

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

double Ending::doubt(double limit) const {
  return days_in_time->doubt((with_allowance(limit) - offset) / factor);
}

double Ending::overtime(double limit) const {
  if (chance_over(limit) <= kNextToNever) return 0;
  return std::max(
      0.0, mean_duration - limit + factor * all_days->mean_shortfall((limit - offset) / factor));
}

Ending follow_the_clock(const RouteInHand& route, double factor) {
  assert(route.stochastic->day.needs_of(route.course).are_within(kFollowed));
  ClockDistribution clock(route, factor);
  walk(route.course, clock);
  return clock.take_ending();
}

Ending sum_the_services(const RouteInHand& route, double least_factor) {
  assert(route.stochastic->day.needs_of(route.course).are_within(kServicesAlone));
  const routing::Schedule& day = route.day;
  const double offset = day.duration - mean_service_of(day);
  const double room = std::max(0.0, with_allowance(route.reach) - offset) / least_factor;
  const bool may_blur = std::ranges::any_of(day.visits, [&](const routing::Visit& visit) {
    return !has_steps(route.stochastic->model.services()[visit.stop]);
  });
  const auto sum = std::make_shared<sim::RunningSum>(new_clock(*route.stochastic, may_blur));
  for (const routing::Visit& visit : day.visits) {
    if (route.reach == kInfinity) break;
    sum->add(route.stochastic->service_of(visit.stop, route.course.vehicle_type), room);
  }
  return {.offset = offset, .all_days = sum, .days_in_time = sum, .mean_duration = day.duration};
}

Ending rescaled(Ending summed, double factor) {
  summed.factor = factor;
  summed.mean_duration = summed.offset + factor * (summed.mean_duration - summed.offset);
  return summed;
}

}  // namespace routesim::models
