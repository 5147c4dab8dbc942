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

void drive_until(sim::ConstRow end, const LegRows& leg, sim::Row left) {
  for (std::size_t day = 0; day < left.size(); day += kWidth) {
    const Floats start = load(leg.start[day]);
    Floats clock = start;
    Floats worth = load(leg.worth[day]);
    for (const Pace& pace : leg.paces) {
      const Floats room = hn::Sub(hn::Min(all(pace.until), load(end[day])), clock);
      const Floats covered = hn::Min(hn::Max(hn::Mul(room, all(pace.per_time)), all(0)), worth);
      clock = hn::MulAdd(covered, all(pace.time), clock);
      worth = hn::Sub(worth, covered);
    }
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

HWY_EXPORT(drive_until);
void drive_until(sim::ConstRow end, const LegRows& leg, sim::Row left) {
  HWY_DYNAMIC_DISPATCH(drive_until)(end, leg, left);
}

}  // namespace routesim::models
#endif
