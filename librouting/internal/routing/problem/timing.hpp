// When to leave so as to keep a route's windows with the least waiting, if nothing varies.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "routesim/routing/plan.hpp"
#include "routing/problem/time_segment.hpp"

namespace routesim::routing {

/// A place on a route where the clock is looked at: a stop, or the return.
struct Gate {
  double offset = 0;  ///< from the departure to the arrival here, if there were no waiting
  Window window;
  const std::vector<Window>* choices = nullptr;  ///< where there are several; `window` is then one

  /// The departures that arrive, without waiting, just as the window opens and closes.
  [[nodiscard]] double opening() const { return window.open - offset; }
  [[nodiscard]] double closing() const { return window.close - offset; }
};

/// The whole route as a segment, leaving within `departures`. The last gate is the return. Where
/// gates have choices, it picks the windows that give the least warp and then the least duration.
TimeSegment time_gates(std::span<Gate> gates, Window departures);

/// Whether the time of day matters other than at the ends of a shift: a stop or a break has a
/// window, or goods have a release.
bool watches_the_clock(const Problem& problem);
/// The same of one route.
bool has_windows(const Problem& problem, const Route& route);

/// The earliest departure that gives the least duration with mean times, and misses no window that
/// an earlier one would keep. The route's own departure is not looked at.
double least_waiting_departure(const Problem& problem, const Route& route);

/// Three departures, each with mean times and no waiting.
struct DepartureRange {
  double first_opening = 0;  ///< arrives as the first stop opens; no earlier one can be of use
  double last_opening = 0;   ///< the earliest that is never early
  double latest = 0;         ///< the last that is never late
};
DepartureRange departure_range(const Problem& problem, const Route& route);

inline bool has_times_by_kind(const Problem& problem) {
  return std::ranges::any_of(problem.stops(),
                             [](const Stop& stop) { return !stop.by_kind.empty(); });
}

/// Whether waiting costs the vehicle anything, in pay or towards its limit.
inline bool minds_waiting(const VehicleType& type) {
  return type.cost_per_time > 0 || type.max_duration != kUnlimited;
}

}  // namespace routesim::routing
