// On which legs of a route the driver's breaks fit best.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "routesim/routing/plan.hpp"
#include "routing/course/steady_day.hpp"
#include "routing/course/time_segment.hpp"

namespace routesim::routing {

/// How much later than planned a leg may begin and end on a slow day.
struct Margin {
  double leaving = 0;
  double arriving = 0;
};

/// Writes one for each leg of a course that has no breaks yet. It comes from whoever knows how the
/// days vary.
using MarginFinder = std::function<void(const Course&, std::span<Margin>)>;

struct PlacedBreak {
  std::size_t leg = 0;
  Window window;  ///< the one that is used, as the break gives it
  bool is_too_heavy = false;
  bool has_lapsed = false;  ///< with mean times the vehicle is home before it opens
};

/// Keeps loads and windows wherever some placement does. Among those it prefers one that also keeps
/// the windows on a slow day, then the shortest, then the one with most room around each break.
class BreakPlacer {
 public:
  /// The course has no breaks yet, and its steps with choices are given one. `load_on` gives the
  /// load on a leg in a dimension. `margins` may be empty. The result is valid until the next call.
  std::span<const PlacedBreak> place(
      Course& given, Window departures, const MarginFinder& margins,
      const std::function<double(std::size_t leg, std::size_t dimension)>& load_on);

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

  [[nodiscard]] bool forbids(std::size_t leg, std::size_t rest) const {
    return ((too_heavy_[leg] >> rest) & 1U) != 0;
  }
  void keep_windows(std::span<Step> legs, std::span<const Break> breaks, double departure);
  void improve(std::size_t moved, std::span<const Step> legs, std::span<const Break> breaks,
               Window departures);

  FrozenCourse frozen_;
  std::vector<Margin> margins_;
  std::vector<std::uint32_t> too_heavy_;  // by leg, a bit for each break that its load forbids
  std::vector<PlacedBreak> placed_;
  std::vector<Progress> table_;
  std::vector<Runs> tails_;
};

/// A value for `Route::breaks`. The route leaves within `departures`, by default as `schedule`
/// has it.
std::vector<std::size_t> place_breaks(const Problem& problem, const Route& route,
                                      std::optional<Window> departures = {},
                                      const MarginFinder& margins = {});

}  // namespace routesim::routing
