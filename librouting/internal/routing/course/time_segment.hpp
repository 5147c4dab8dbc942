// A run of visits summed up so that runs can be joined in constant time (Vidal et al. 2013).
#pragma once

#include <algorithm>

#include "routesim/routing/problem.hpp"

namespace routesim::routing {

/// A vehicle that arrives after a window has closed is taken back to the closing time. The time so
/// gained is the warp, which measures how far a route is from keeping its windows.
struct TimeSegment {
  double duration = 0;  ///< the least, waiting included
  double warp = 0;
  /// When to start for that duration and warp: earlier means waiting, and later more warp.
  double earliest = 0;
  double latest = kUnlimited;

  /// This run, then a trip, then `next`.
  [[nodiscard, gnu::always_inline]] TimeSegment then(double trip, const TimeSegment& next) const {
    const double elapsed = duration - warp + trip;
    const double wait = std::max(next.earliest - elapsed - latest, 0.0);
    const double lost = std::max(earliest + elapsed - next.latest, 0.0);
    return {duration + trip + wait + next.duration, warp + lost + next.warp,
            std::max(next.earliest - elapsed, earliest) - wait,
            std::min(next.latest - elapsed, latest) + lost};
  }

  /// The warp, unless it comes from rounding alone. Stricter than a schedule, which must agree.
  [[nodiscard]] double real_warp() const { return warp > 1e-13 * (earliest + duration) ? warp : 0; }
};

}  // namespace routesim::routing
