// Highway compiles this file once for each instruction set and picks the best at run time.
#include "models/simulation/clock_kernels.hpp"

#define HWY_TARGET_INCLUDE "simulation/clock_kernels.cpp"
#include <hwy/foreach_target.h>

#include "sim/simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace routesim::models::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
using sim::HWY_NAMESPACE::add_to;
using sim::HWY_NAMESPACE::all;
using sim::HWY_NAMESPACE::Floats;
using sim::HWY_NAMESPACE::for_each_vector;
using sim::HWY_NAMESPACE::kWidth;
using sim::HWY_NAMESPACE::load;
using sim::HWY_NAMESPACE::one_if;
using sim::HWY_NAMESPACE::store;
using sim::HWY_NAMESPACE::total_of;

int wait_for_window(sim::Row clock, std::size_t days, std::span<const RelativeWindow> windows,
                    sim::Row missed) {
  const RelativeWindow last = windows.back();
  Floats late_days = all(0);
  for (std::size_t lane = 0; lane < sim::kLanes; lane += kWidth) {
    for_each_vector(lane, days, [&](std::size_t day, auto counted) HWY_ATTR {
      const Floats arrival = load(clock[day]);
      Floats start = hn::Max(arrival, all(last.open));
      for (std::size_t i = windows.size() - 1; i-- > 0;) {
        start = hn::IfThenElse(hn::Le(arrival, all(windows[i].close)),
                               hn::Max(arrival, all(windows[i].open)), start);
      }
      store(start, clock[day]);
      const Floats late = counted(one_if(hn::Gt(arrival, all(last.close))));
      add_to(late, missed[day]);
      late_days = hn::Add(late_days, late);
    });
  }
  return total_of(late_days);
}

void time_past(sim::ConstRow clock, float due, float latest, sim::Row past) {
  for (std::size_t day = 0; day < past.size(); day += kWidth) {
    const Floats arrival = load(clock[day]);
    store(hn::IfThenElseZero(hn::Gt(arrival, all(latest)), hn::Sub(arrival, all(due))), past[day]);
  }
}

int charge_lateness(sim::ConstRow past, std::size_t days, float rate, float fee,
                    sim::Row late_drops, sim::Row cost) {
  Floats late_days = all(0);
  for (std::size_t lane = 0; lane < sim::kLanes; lane += kWidth) {
    for_each_vector(lane, days, [&](std::size_t day, auto counted) HWY_ATTR {
      const Floats time = counted(load(past[day]));
      const Floats late = one_if(hn::Gt(time, all(0)));
      add_to(late, late_drops[day]);
      add_to(hn::MulAdd(time, all(rate), hn::Mul(late, all(fee))), cost[day]);
      late_days = hn::Add(late_days, late);
    });
  }
  return total_of(late_days);
}

HWY_INLINE Floats worth_on(const LegRows& leg, std::size_t day) {
  const Floats worth = load(leg.worth[day]);
  return leg.factor.empty() ? worth : hn::Mul(worth, load(leg.factor[day]));
}

HWY_INLINE void drive_within(const Pace& pace, Floats end, Floats& clock, Floats& worth) {
  const Floats possible = hn::Mul(hn::Sub(end, clock), all(pace.per_time));
  const Floats covered = hn::Min(hn::Max(possible, all(0)), worth);
  clock = hn::MulAdd(covered, all(pace.time), clock);
  worth = hn::Sub(worth, covered);
}

// The arguments of these three are copies, so that the compiler knows that no store changes them.

LegExtremes extremes_of(const LegRows leg) {
  Floats first = load(leg.start[0]);
  Floats last = first;
  Floats most = all(0);
  for (std::size_t day = 0; day < leg.start.size(); day += kWidth) {
    first = hn::Min(first, load(leg.start[day]));
    last = hn::Max(last, load(leg.start[day]));
    most = hn::Max(most, worth_on(leg, day));
  }
  const sim::HWY_NAMESPACE::FloatTag tag;
  return {hn::GetLane(hn::MinOfLanes(tag, first)), hn::GetLane(hn::MaxOfLanes(tag, last)),
          hn::GetLane(hn::MaxOfLanes(tag, most))};
}

void drive_through(const LegRows leg, sim::Row arrival) {
  const std::span<const Pace> ending = leg.paces.first(leg.paces.size() - 1);
  const Floats last_time = all(leg.paces.back().time);
  for (std::size_t day = 0; day < arrival.size(); day += kWidth) {
    const Floats start = load(leg.start[day]);
    Floats clock = start;
    Floats worth = worth_on(leg, day);
    for (const Pace& pace : ending) drive_within(pace, all(pace.until), clock, worth);
    clock = hn::MulAdd(worth, last_time, clock);
    store(clock, arrival[day]);
    if (!leg.driving.empty()) add_to(hn::Sub(clock, start), leg.driving[day]);
  }
}

void drive_until(sim::ConstRow end, const LegRows leg, sim::Row left) {
  for (std::size_t day = 0; day < left.size(); day += kWidth) {
    const Floats start = load(leg.start[day]);
    Floats clock = start;
    Floats worth = worth_on(leg, day);
    for (const Pace& pace : leg.paces)
      drive_within(pace, hn::Min(all(pace.until), load(end[day])), clock, worth);
    store(worth, left[day]);
    if (!leg.driving.empty()) add_to(hn::Sub(clock, start), leg.driving[day]);
  }
}

}  // namespace routesim::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace routesim::models {

HWY_EXPORT(wait_for_window);
int wait_for_window(sim::Row clock, std::size_t days, std::span<const RelativeWindow> windows,
                    sim::Row missed) {
  return HWY_DYNAMIC_DISPATCH(wait_for_window)(clock, days, windows, missed);
}

HWY_EXPORT(time_past);
void time_past(sim::ConstRow clock, float due, float latest, sim::Row past) {
  HWY_DYNAMIC_DISPATCH(time_past)(clock, due, latest, past);
}

HWY_EXPORT(charge_lateness);
int charge_lateness(sim::ConstRow past, std::size_t days, float rate, float fee,
                    sim::Row late_drops, sim::Row cost) {
  return HWY_DYNAMIC_DISPATCH(charge_lateness)(past, days, rate, fee, late_drops, cost);
}

HWY_EXPORT(extremes_of);
LegExtremes extremes_of(const LegRows& leg) { return HWY_DYNAMIC_DISPATCH(extremes_of)(leg); }

HWY_EXPORT(drive_through);
void drive_through(const LegRows& leg, sim::Row arrival) {
  HWY_DYNAMIC_DISPATCH(drive_through)(leg, arrival);
}

HWY_EXPORT(drive_until);
void drive_until(sim::ConstRow end, const LegRows& leg, sim::Row left) {
  HWY_DYNAMIC_DISPATCH(drive_until)(end, leg, left);
}

}  // namespace routesim::models
#endif
