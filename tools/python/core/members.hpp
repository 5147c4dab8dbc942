// The members of the libraries' structs, for cereal.
#pragma once

#include "routesim/routesim.hpp"

// The binding stops compiling when a struct gains a member, so that a pickle can lose none.
#define ROUTESIM_MEMBERS(Struct, ...)                                                        \
  template <class Archive>                                                                   \
  void serialize(Archive& archive, Struct& whole) { /* NOLINT(bugprone-macro-parentheses) */ \
    auto& [__VA_ARGS__] = whole;                                                             \
    archive(__VA_ARGS__);                                                                    \
  }

// The same for a struct that begins with a problem and a model, which Python pickles apart.
#define ROUTESIM_FIGURES(Struct, ...)                                                        \
  template <class Archive>                                                                   \
  void serialize(Archive& archive, Struct& whole) { /* NOLINT(bugprone-macro-parentheses) */ \
    auto& [problem, model, __VA_ARGS__] = whole;                                             \
    archive(__VA_ARGS__);                                                                    \
  }

namespace routesim::sim {
ROUTESIM_MEMBERS(Estimate, mean, std_error, low, high)
ROUTESIM_MEMBERS(Proportion, probability, low, high)
ROUTESIM_MEMBERS(Quantiles, p5, p50, p90, p95, p99)
ROUTESIM_MEMBERS(Spread, std_dev, min, max, quantiles, worst_mean, histogram, start, bin_width)
}  // namespace routesim::sim

namespace routesim::routing {
ROUTESIM_MEMBERS(Point, x, y, z)
ROUTESIM_MEMBERS(Rounding, mode, steps_per_unit)
ROUTESIM_MEMBERS(Window, open, close)
ROUTESIM_MEMBERS(WorkTimes, service_factor, setup)
ROUTESIM_MEMBERS(StopDetail, heading, text)
ROUTESIM_MEMBERS(Stop, id, is_depot, demand, service, setup, windows, place, position, group,
                 service_family, service_cv, origin, by_kind, details, pickup, is_backhaul, release,
                 skills, vehicles, prize, priority, ignored_windows, due, late_cost, late_fee,
                 when_late, required_driver, usual_driver, usual_driver_cost)
ROUTESIM_MEMBERS(Shipment, pickup, delivery, amount)
ROUTESIM_MEMBERS(Break, id, duration, windows, max_load, after_work, after_driving, lapses,
                 is_lapse_assumed, work_before, driving_before)
ROUTESIM_MEMBERS(VehicleType, name, count, capacity, max_duration, max_travel_time, max_distance,
                 shift, fixed_cost, cost_per_distance, cost_per_time, cost_per_travel_time,
                 overtime_cost, service_factor, speed_factor, start, end, delays_departure, profile,
                 kind, driver, skills, max_stops, breaks, max_trips, reload_time, reload_depots,
                 has_flexible_breaks, one_of)
ROUTESIM_MEMBERS(Profile, durations, distances)
ROUTESIM_MEMBERS(Assumption, topic, text)
ROUTESIM_MEMBERS(ColumnUse, file, heading, taken_for)
ROUTESIM_MEMBERS(TrafficPeriod, from, factor, durations)
ROUTESIM_MEMBERS(Traffic, periods, repeats_after)
ROUTESIM_MEMBERS(ProblemData, name, stops, fleet, durations, distances, time_unit, geographic,
                 profiles, columns, assumptions, shipments, trips_start_with_a_delivery,
                 allows_leaving_out, traffic, steps, utc_offset, date)
ROUTESIM_MEMBERS(Reload, before, depot)
ROUTESIM_MEMBERS(Route, vehicle_type, stops, departure, reloads, breaks, driver)
ROUTESIM_MEMBERS(Plan, routes, source, columns)
ROUTESIM_MEMBERS(Collection, stop, from, route, before)
ROUTESIM_MEMBERS(Visit, stop, travel, arrival, waiting, setup, service, late, past_due, turned_away)
ROUTESIM_MEMBERS(Pause, depot, index, before, travel, waiting, start, duration, late)
ROUTESIM_MEMBERS(Schedule, visits, departure, return_travel, load, distance, travel, waiting,
                 service, duration, limit, overtime, cost, drivable, on_time, pauses, traffic_delay,
                 start_delay, lateness_cost)
}  // namespace routesim::routing

namespace routesim::models {
ROUTESIM_MEMBERS(Target, reliability, route_reliability, stop_reliability, on_time_share)
ROUTESIM_MEMBERS(StopFigures, arrival_quantiles, late, risk_share, kept_promise)
ROUTESIM_MEMBERS(WeakestStop, stop, on_time)
ROUTESIM_MEMBERS(BindingWindow, stop, slack, extension_needed, extends_all)
ROUTESIM_MEMBERS(BindingBreak, index, slack, extension_needed, extends_all)
ROUTESIM_MEMBERS(OtherCauses, driving, waiting, shared_factors, traffic, incidents, late_start)
ROUTESIM_MEMBERS(RouteFigures, with_mean_times, cost, duration, overtime, on_time, exact_on_time,
                 risk_share, duration_spread, limit_needed, stops, weakest_stop, binding_window,
                 other_causes, late_breaks, streets, binding_break, drives_too_long)
ROUTESIM_MEMBERS(Difference, cost, on_time)
ROUTESIM_MEMBERS(Headroom, target, mean_scale, cv_scale)
ROUTESIM_MEMBERS(ExactFigures, cost, on_time, on_time_error, late_customers, late_customers_error)
ROUTESIM_MEMBERS(Sentence, topic, text)
ROUTESIM_MEMBERS(Conclusion, verdict, standing, sentences, answer, actions)
ROUTESIM_MEMBERS(Stress, name, options, on_time, late_customers)
ROUTESIM_MEMBERS(Sturdiness, days, stresses)
ROUTESIM_MEMBERS(Effect, on_time, late_customers, cost)
ROUTESIM_MEMBERS(StopLevers, name, without_variance, shorter, wider_window)
ROUTESIM_MEMBERS(RandomnessLever, kind, without)
ROUTESIM_MEMBERS(FleetLever, vehicle_type, vehicles, count, is_enough, effect)
ROUTESIM_MEMBERS(Levers, days, widening, stops, groups, randomness, fleet, search_noise)
ROUTESIM_MEMBERS(PlanFigures, plan, violations, meets_target, cost, duration, overtime,
                 late_customers, on_time, exact, cost_spread, duration_spread, late_routes,
                 versus_first, tied_with, beaten_by, route_goal, headroom, routes, conclusion,
                 left_out, lost_prizes, plain_fit_on_time, on_time_with_windows, on_time_share,
                 lateness_cost, implied_late_fee, planned_on_time, levers, sturdiness,
                 usual_driver_cost)
ROUTESIM_MEMBERS(Totals, cost, on_time, late_customers)
ROUTESIM_MEMBERS(StopChange, stop, before, after, keeps_vehicle)
ROUTESIM_MEMBERS(RouteChange, before, after, name, reason)
ROUTESIM_MEMBERS(PromiseChange, stop, before, after)
ROUTESIM_MEMBERS(PlaceForOrder, route, vehicle_type, follows, totals, meets_target)
ROUTESIM_MEMBERS(Freedom, saving, moved)
ROUTESIM_MEMBERS(Changes, before, cancelled, stops, routes, promises, places, freedom, locked, pins)
ROUTESIM_MEMBERS(Balance, limit, min_vehicles, is_kept, spread, spread_without, price)
ROUTESIM_MEMBERS(VehicleNow, state, place, done, behind, pace)
ROUTESIM_MEMBERS(StopAtRisk, stop, promise, expected, late, outside_promise)
ROUTESIM_MEMBERS(LostStop, stop, reason, arrival)
ROUTESIM_MEMBERS(TimeLost, name, drops, late_drops, service, driving, late_start)
ROUTESIM_MEMBERS(Review, days, drops, failed, late_drops, expected_late_drops, promises,
                 promises_kept, drivers, customers, service_ratio, driving_ratio, doubts)
ROUTESIM_MEMBERS(DayState, now, vehicles, calls, lost, lost_limits, collections, cost_so_far,
                 service_factor, travel_factor, readings, review)
ROUTESIM_MEMBERS(StudyAxis, name, values)
ROUTESIM_MEMBERS(StudyScenario, values, error)
ROUTESIM_MEMBERS(StudyPlan, problem, plan)
ROUTESIM_MEMBERS(StudyResult, name, text, replan, replications, seed, reliability,
                 route_reliability, stop_reliability, axes, scenarios, plans, figures, problems,
                 plans_by_id, command_line, assumptions, on_time_share)
ROUTESIM_FIGURES(Result, target, seed, replications, plans, mean_time_plan, obstacles, notes,
                 settings, iterations, seconds, was_cancelled, assumptions, fewer_vehicles_plan,
                 changes, balance, progress)
}  // namespace routesim::models

#undef ROUTESIM_FIGURES
#undef ROUTESIM_MEMBERS
