// Highway compiles this file once for each instruction set and picks the best at run time.
#include "models/simulation/route_kernels.hpp"

#define HWY_TARGET_INCLUDE "simulation/route_kernels.cpp"
#include <hwy/foreach_target.h>

#include "sim/simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace routesim::models::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;
using sim::HWY_NAMESPACE::add_to;
using sim::HWY_NAMESPACE::all;
using sim::HWY_NAMESPACE::FloatMask;
using sim::HWY_NAMESPACE::Floats;
using sim::HWY_NAMESPACE::for_each_vector;
using sim::HWY_NAMESPACE::kWidth;
using sim::HWY_NAMESPACE::load;
using sim::HWY_NAMESPACE::one_if;
using sim::HWY_NAMESPACE::store;
using sim::HWY_NAMESPACE::total_of;

/// A route's figures on one vector of days.
struct Figures {
  template <class Counted>
  HWY_INLINE Figures(const RouteRule& rule, const RouteRows& rows, std::size_t day,
                     Counted counted) {
    const Floats time = load(rows.time[day]);
    const FloatMask is_over = hn::Gt(time, all(rule.late_above));
    duration = counted(hn::Sub(time, all(rule.centre)));
    overtime = counted(hn::IfThenElseZero(is_over, hn::Sub(time, all(rule.limit))));
    cost =
        hn::MulAdd(overtime, all(rule.overtime_cost), hn::Mul(duration, all(rule.cost_per_time)));
    missed = rows.missed.empty() ? all(0) : counted(hn::Min(load(rows.missed[day]), all(1)));
    late = hn::Max(missed, counted(one_if(is_over)));
    if (!rows.driving.empty()) {
      const Floats further = counted(hn::Sub(load(rows.driving[day]), all(rule.driving_centre)));
      cost = hn::MulAdd(further, all(rule.cost_per_travel_time), cost);
    }
    if (!rows.lateness.empty()) cost = hn::Add(cost, counted(load(rows.lateness[day])));
  }

  Floats duration;
  Floats overtime;
  Floats cost;
  Floats missed;  // 1 or 0, as is the next
  Floats late;
};

// In both kernels the arguments are copies, so that the compiler knows that no store changes them,
// and the sums stay in registers while one group of lanes is gone through.
void score_route(const RouteRule rule, const RouteRows rows, std::size_t days, RouteTally& scores,
                 sim::Row plan_cost, sim::Row plan_late_routes) {
  Floats late_days = all(0);
  for (std::size_t lane = 0; lane < sim::kLanes; lane += kWidth) {
    Floats overtime = load(scores.overtime.lanes[lane]);
    Floats cost = load(scores.cost.lanes[lane]);
    for_each_vector(lane, days, [&](std::size_t day, auto counted) HWY_ATTR {
      const Figures figures(rule, rows, day, counted);
      overtime = hn::Add(overtime, figures.overtime);
      cost = hn::Add(cost, figures.cost);
      late_days = hn::Add(late_days, figures.late);
      add_to(figures.cost, plan_cost[day]);
      add_to(figures.late, plan_late_routes[day]);
    });
    store(overtime, scores.overtime.lanes[lane]);
    store(cost, scores.cost.lanes[lane]);
  }
  scores.late_days += total_of(late_days);
}

void describe_route(const RouteRule rule, const RouteRows rows, std::size_t days,
                    RouteMoments& moments, sim::Row plan_duration, sim::Row plan_overtime) {
  for (std::size_t lane = 0; lane < sim::kLanes; lane += kWidth) {
    Floats duration = load(moments.duration.lanes[lane]);
    Floats duration_squares = load(moments.duration_squares.lanes[lane]);
    Floats cost_squares = load(moments.cost_squares.lanes[lane]);
    Floats overtime_squares = load(moments.overtime_squares.lanes[lane]);
    for_each_vector(lane, days, [&](std::size_t day, auto counted) HWY_ATTR {
      const Figures figures(rule, rows, day, counted);
      duration = hn::Add(duration, figures.duration);
      duration_squares = hn::MulAdd(figures.duration, figures.duration, duration_squares);
      cost_squares = hn::MulAdd(figures.cost, figures.cost, cost_squares);
      overtime_squares = hn::MulAdd(figures.overtime, figures.overtime, overtime_squares);
      add_to(figures.duration, plan_duration[day]);
      add_to(figures.overtime, plan_overtime[day]);
    });
    store(duration, moments.duration.lanes[lane]);
    store(duration_squares, moments.duration_squares.lanes[lane]);
    store(cost_squares, moments.cost_squares.lanes[lane]);
    store(overtime_squares, moments.overtime_squares.lanes[lane]);
  }
}

double tally_late_days(sim::ConstRow ends, float latest, sim::ConstRow weights, float chance,
                       std::span<float> by_group) {
  sim::LaneSum previous;
  sim::LaneSum squares;
  sim::LaneSum late;
  for (std::size_t group = 0; group < by_group.size(); ++group) {
    for (std::size_t lane = 0; lane < sim::kLanes; lane += kWidth) {
      const std::size_t day = group * sim::kLanes + lane;
      const Floats weight = load(weights[day]);
      const Floats own = hn::IfThenElseZero(hn::Gt(load(ends[day]), all(latest)), weight);
      const Floats residual = hn::NegMulAdd(all(chance), weight, own);
      const Floats step = hn::Sub(residual, load(previous.lanes[lane]));
      store(residual, previous.lanes[lane]);
      store(hn::MulAdd(step, step, load(squares.lanes[lane])), squares.lanes[lane]);
      store(own, late.lanes[lane]);
    }
    // In pairs, which is quicker than one by one and the same at any vector width.
    for (std::size_t half = sim::kLanes / 2; half > 0; half /= 2) {
      for (std::size_t lane = 0; lane < half; ++lane) late.lanes[lane] += late.lanes[lane + half];
    }
    by_group[group] = late.lanes[0];
  }
  return squares.total();
}

}  // namespace routesim::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace routesim::models {

HWY_EXPORT(score_route);
void score_route(const RouteRule& rule, const RouteRows& rows, std::size_t days, RouteTally& scores,
                 sim::Row plan_cost, sim::Row plan_late_routes) {
  HWY_DYNAMIC_DISPATCH(score_route)(rule, rows, days, scores, plan_cost, plan_late_routes);
}

HWY_EXPORT(tally_late_days);
double tally_late_days(sim::ConstRow ends, float latest, sim::ConstRow weights, float chance,
                       std::span<float> by_group) {
  return HWY_DYNAMIC_DISPATCH(tally_late_days)(ends, latest, weights, chance, by_group);
}

HWY_EXPORT(describe_route);
void describe_route(const RouteRule& rule, const RouteRows& rows, std::size_t days,
                    RouteMoments& moments, sim::Row plan_duration, sim::Row plan_overtime) {
  HWY_DYNAMIC_DISPATCH(describe_route)(rule, rows, days, moments, plan_duration, plan_overtime);
}

}  // namespace routesim::models
#endif
