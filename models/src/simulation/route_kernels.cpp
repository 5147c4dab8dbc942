// Highway compiles this file once for each instruction set and picks the best at run time.
#include "simulation/route_kernels.hpp"

#define HWY_TARGET_INCLUDE "simulation/route_kernels.cpp"
#include <hwy/foreach_target.h>

#include "statistics/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace routesim::models::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
using sim::HWY_NAMESPACE::all;
using sim::HWY_NAMESPACE::Floats;
using sim::HWY_NAMESPACE::for_each_vector;
using sim::HWY_NAMESPACE::kWidth;
using sim::HWY_NAMESPACE::load;
using sim::HWY_NAMESPACE::store;

HWY_INLINE void add_to(Floats values, float& first) { store(hn::Add(load(first), values), first); }

void wait_for_window(sim::Row clock, std::span<const RelativeWindow> windows, sim::Row missed) {
  for (std::size_t day = 0; day < clock.size(); day += kWidth) {
    const Floats arrival = load(clock[day]);
    Floats start = arrival;
    for (std::size_t i = windows.size(); i-- > 0;) {
      start = hn::IfThenElse(hn::Le(arrival, all(windows[i].close)),
                             hn::Max(arrival, all(windows[i].open)), start);
    }
    store(start, clock[day]);
    add_to(hn::IfThenElseZero(hn::Gt(arrival, all(windows.back().close)), all(1)), missed[day]);
  }
}

/// A sum and a sum of squares, held in registers while one group of lanes is gone through.
class RunningSums {
 public:
  HWY_INLINE RunningSums(const float& sum, const float& squares)
      : sum_(load(sum)), squares_(load(squares)) {}

  HWY_INLINE void add(Floats values) {
    sum_ = hn::Add(sum_, values);
    squares_ = hn::MulAdd(values, values, squares_);
  }
  HWY_INLINE void save(float& sum, float& squares) const {
    store(sum_, sum);
    store(squares_, squares);
  }

 private:
  Floats sum_;
  Floats squares_;
};

// The arguments are copies so that the compiler knows that no store changes them.
void score_route(const RouteRule rule, const RouteRows rows, std::size_t days, RouteSums& sums,
                 const PlanRows plan) {
  for (std::size_t lane = 0; lane < sim::kLanes; lane += kWidth) {
    RunningSums durations(sums.duration.lanes[lane], sums.duration_squares.lanes[lane]);
    RunningSums overtimes(sums.overtime.lanes[lane], sums.overtime_squares.lanes[lane]);
    RunningSums costs(sums.cost.lanes[lane], sums.cost_squares.lanes[lane]);
    Floats late_days = load(sums.late_days.lanes[lane]);
    for_each_vector(lane, days, [&](std::size_t day, auto counted) HWY_ATTR {
      const Floats time = load(rows.time[day]);
      const auto is_over = hn::Gt(time, all(rule.late_above));
      const Floats duration = counted(hn::Sub(time, all(rule.centre)));
      const Floats overtime = counted(hn::IfThenElseZero(is_over, hn::Sub(time, all(rule.limit))));
      Floats cost =
          hn::MulAdd(overtime, all(rule.overtime_cost), hn::Mul(duration, all(rule.cost_per_time)));
      Floats late = hn::IfThenElseZero(is_over, all(1));
      if (!rows.extra_cost.empty()) cost = hn::Add(cost, counted(load(rows.extra_cost[day])));
      if (!rows.missed.empty()) late = hn::Max(late, hn::Min(load(rows.missed[day]), all(1)));

      durations.add(duration);
      overtimes.add(overtime);
      costs.add(cost);
      late_days = hn::Add(late_days, counted(late));
      add_to(duration, plan.duration[day]);
      add_to(overtime, plan.overtime[day]);
      add_to(cost, plan.cost[day]);
      add_to(late, plan.late_routes[day]);
    });
    durations.save(sums.duration.lanes[lane], sums.duration_squares.lanes[lane]);
    overtimes.save(sums.overtime.lanes[lane], sums.overtime_squares.lanes[lane]);
    costs.save(sums.cost.lanes[lane], sums.cost_squares.lanes[lane]);
    store(late_days, sums.late_days.lanes[lane]);
  }
}

}  // namespace routesim::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace routesim::models {

HWY_EXPORT(wait_for_window);
void wait_for_window(sim::Row clock, std::span<const RelativeWindow> windows, sim::Row missed) {
  HWY_DYNAMIC_DISPATCH(wait_for_window)(clock, windows, missed);
}

HWY_EXPORT(score_route);
void score_route(const RouteRule& rule, const RouteRows& rows, std::size_t days, RouteSums& sums,
                 const PlanRows& plan) {
  HWY_DYNAMIC_DISPATCH(score_route)(rule, rows, days, sums, plan);
}

}  // namespace routesim::models
#endif
