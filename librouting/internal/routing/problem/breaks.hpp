// On which legs of a route the driver's breaks fit best.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "routesim/routing/plan.hpp"
#include "routing/problem/time_segment.hpp"

namespace routesim::routing {

/// A leg and the stay at its end.
struct Stint {
  double travel = 0;
  double stay = 0;
  Window window;
  const std::vector<Window>* choices = nullptr;  ///< where there are several
  double margin = 0;            ///< how much later than planned the leg may start on a slow day
  std::uint32_t too_heavy = 0;  ///< a bit for each break that its load does not allow
};

struct PlacedBreak {
  std::size_t leg = 0;
  Window window;  ///< the one that is used, as the break gives it
  bool is_too_heavy = false;
};

/// Keeps loads and windows wherever some placement does. Among those it prefers one that also keeps
/// the windows on a slow day, then the shortest, then the one with most room around each break.
class BreakPlacer {
 public:
  /// The last leg is the return. Legs with choices are given one. Valid until the next call.
  std::span<const PlacedBreak> place(std::span<Stint> legs, std::span<const Break> breaks,
                                     Window departures);

 private:
  /// The best way to have come so far.
  struct Progress {
    int too_heavy = 0;
    double warp = 0;
    double clock = 0;
    bool by_break = false;
  };
  /// A run as planned, and with every closing earlier by its margin.
  using Runs = std::array<TimeSegment, 2>;

  void keep_windows(std::span<Stint> legs, std::span<const Break> breaks, double departure);
  void improve(std::size_t moved, std::span<const Stint> legs, std::span<const Break> breaks,
               Window departures);

  std::vector<PlacedBreak> placed_;
  std::vector<Progress> table_;
  std::vector<Runs> tails_;
};

/// A value for `Route::breaks`. The route leaves within `departures`, by default as `schedule`
/// has it. `margins`, if any, has one for each leg.
std::vector<std::size_t> place_breaks(const Problem& problem, const Route& route,
                                      std::optional<Window> departures = {},
                                      std::span<const double> margins = {});

}  // namespace routesim::routing
