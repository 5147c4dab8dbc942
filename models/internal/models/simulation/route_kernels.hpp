// The vector kernels that score a route. Rows are padded to a multiple of sim::kLanes.
#pragma once

#include <cstdint>
#include <span>

#include "sim/simd/rows.hpp"

namespace routesim::models {

/// Turns a route's time row into its figures. All times are in the row's own terms.
struct RouteRule {
  float centre = 0;      ///< the time on a day of mean service times
  float limit = 0;       ///< overtime starts here
  float late_above = 0;  ///< the limit, with an allowance for rounding
  float cost_per_time = 0;
  float overtime_cost = 0;
  float driving_centre = 0;  ///< the driving row on a day of mean times
  float cost_per_travel_time = 0;
};

struct RouteRows {
  sim::Row time;
  sim::Row missed;         ///< windows missed; empty for a route without any
  sim::Row driving;        ///< less what is certain; empty where nothing depends on it
  sim::Row missed_others;  ///< those of `missed` that are no customer's; empty if there can be none
  // Only where late drops are more than missed windows.
  sim::Row late_drops;
  sim::Row lateness;  ///< what they cost

  void add_late_drops_to(sim::Row row) const {
    if (!late_drops.empty()) return sim::add_scaled(late_drops, 1, row);
    if (!missed.empty()) sim::add_scaled(missed, 1, row);
    if (!missed_others.empty()) sim::add_scaled(missed_others, -1, row);
  }
};

/// What ranking a plan needs of a route.
struct RouteTally {
  sim::LaneSum overtime;
  sim::LaneSum cost;  ///< counted from that of a day of mean service times
  std::uint64_t late_days = 0;
};

/// What a report needs besides. Durations and costs count from a day of mean service times.
struct RouteMoments {
  sim::LaneSum duration, duration_squares;
  sim::LaneSum cost_squares;
  sim::LaneSum overtime_squares;
};

// Each of these two adds the first `days` days to the route's sums and to two rows of a plan that
// has the route.
void score_route(const RouteRule& rule, const RouteRows& rows, std::size_t days, RouteTally& scores,
                 sim::Row plan_cost, sim::Row plan_late_routes);
void describe_route(const RouteRule& rule, const RouteRows& rows, std::size_t days,
                    RouteMoments& moments, sim::Row plan_duration, sim::Row plan_overtime);

/// Writes the weight of the days that end after `latest`, for each group of sim::kLanes days. With
/// r = weight × (late − chance), returns the sum of the squared steps in r from group to group.
double tally_late_days(sim::ConstRow ends, float latest, sim::ConstRow weights, float chance,
                       std::span<float> by_group);

}  // namespace routesim::models
