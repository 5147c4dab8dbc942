// The vector kernels that move a row of clocks. Rows are padded to a multiple of sim::kLanes.
#pragma once

#include <cmath>
#include <limits>
#include <span>

#include "routing/problem/limits.hpp"
#include "sim/simd/rows.hpp"

namespace routesim::models {

/// `limit` counted from `origin`, and widened so that floats which add up to it on paper do not
/// pass it.
inline float latest_in_floats(double limit, double origin) {
  constexpr double kFloatAllowance = 5e-7;
  return static_cast<float>(routing::with_allowance(limit) - origin +
                            kFloatAllowance * std::abs(limit - origin));
}

struct RelativeWindow {
  float open;
  float close;
};

/// Moves each day's clock on to the start of work, and counts a late arrival in that day's
/// `missed`. Returns how many of the days had one.
int wait_for_window(sim::Row clock, std::size_t days, std::span<const RelativeWindow> windows,
                    sim::Row missed);

/// Writes how far each day's clock is past `due`, or 0 where it is not above `latest`.
void time_past(sim::ConstRow clock, float due, float latest, sim::Row past);

/// Counts each day that is past due at all in `late_drops`, and adds its price to `cost`. Returns
/// how many of the days were.
int charge_lateness(sim::ConstRow past, std::size_t days, float rate, float fee,
                    sim::Row late_drops, sim::Row cost);

/// How long a whole leg takes in one period of the day.
struct Pace {
  explicit Pace(double whole_leg, double end = std::numeric_limits<double>::infinity())
      : time(static_cast<float>(whole_leg)),
        per_time(whole_leg > 0 ? static_cast<float>(1 / whole_leg) : 1e30F),
        until(static_cast<float>(end)) {}

  float time;
  float per_time;
  float until;
};

/// One leg on a row of days.
struct LegRows {
  sim::ConstRow start;
  sim::ConstRow worth;
  sim::ConstRow factor;         ///< on the worth, unless it is empty
  std::span<const Pace> paces;  ///< in order; the last has no end
  sim::Row driving;             ///< the time driven is added here, unless it is empty
};

/// The earliest and latest start, and the greatest worth.
struct LegExtremes {
  float first_start;
  float last_start;
  float most_worth;
};
LegExtremes extremes_of(const LegRows& leg);

/// Drives to the end of the leg, and writes the arrival. A period that no day meets changes no
/// digit.
void drive_through(const LegRows& leg, sim::Row arrival);

/// Drives until `end` or the end of the leg, and writes the worth that is left.
void drive_until(sim::ConstRow end, const LegRows& leg, sim::Row left);

}  // namespace routesim::models
