// When to leave so as to keep a route's windows with the least waiting, if nothing varies.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "routesim/routing/plan.hpp"
#include "routing/course/time_segment.hpp"
#include "routing/course/walk.hpp"

namespace routesim::routing {

/// A break's window for a driver who rests first and then drives the leg. Where the leg's time is
/// certain, that comes to the same as driving on until the break opens.
inline Window before_driving(Window window, const Leg& leg) {
  return {window.open - leg.time, window.close};
}

/// A step as the algebra of windows sees it.
struct Gate {
  double offset = 0;  ///< from the departure to the arrival here, if there were no waiting
  Window window;
  const std::vector<Window>* choices = nullptr;  ///< where there are several; `window` is then one
  double lead = 0;  ///< of a break: how much earlier than its choices `window` opens

  /// The departures that arrive, without waiting, just as the window opens and closes.
  [[nodiscard]] double opening() const { return window.open - offset; }
  [[nodiscard]] double closing() const { return window.close - offset; }
};

/// The clock of a day with mean times on which nobody waits. It notes a gate for each step.
class GateLayer {
 public:
  static void lay(const Course& course, std::vector<Gate>& gates) {
    gates.resize(course.steps.size());
    GateLayer layer(gates.data());
    walk(course, layer);
  }

  static void leave(const Course& /*course*/) {}
  static void set_out(const Step& /*step*/) {}
  void stop_for(const Step& step) {
    *next_++ = {offset_, step.is_timed ? before_driving(step.window, step.leg) : Window(),
                step.choices, step.leg.time};
  }
  void drive(const Step& step) { offset_ += step.leg.time; }
  void arrive(const Step& step) { *next_++ = {offset_, step.window, step.choices}; }
  void stay(const Step& step) { offset_ += step.fixed + step.service; }
  static void come_home(const Course& /*course*/) {}

 private:
  explicit GateLayer(Gate* first) : next_(first) {}

  Gate* next_;
  double offset_ = 0;
};

/// The whole route as a segment, leaving within `departures`. The last gate is the return. Where
/// gates have choices, it picks the windows that give the least warp and then the least duration.
TimeSegment time_gates(std::span<Gate> gates, Window departures);

/// Whether the time of day matters other than at the ends of a shift: a stop or a break has a
/// window, goods have a release, or there is traffic.
bool watches_the_clock(const Problem& problem);
/// The earliest departure that gives the least duration with mean times, and misses no window that
/// an earlier one would keep. Under traffic it is the cheapest that does so. So it is with soft
/// deadlines, whose prices count. The route's own departure is not looked at.
double least_waiting_departure(const Problem& problem, const Route& route);

/// Three departures, each with mean times and no waiting.
struct DepartureRange {
  double first_opening = 0;  ///< arrives as the first stop opens; no earlier one can be of use
  double last_opening = 0;   ///< the earliest that is never early
  double latest = 0;         ///< the last that is never late
  /// Under traffic any departure up to the latest may be of use, and these are cheaper than those
  /// near them.
  std::vector<double> cheapest;
};
DepartureRange departure_range(const Problem& problem, const Route& route);

/// Whether waiting costs the vehicle anything, in pay or towards its limit.
inline bool minds_waiting(const VehicleType& type) {
  return type.cost_per_time > 0 || type.max_duration != kUnlimited;
}

}  // namespace routesim::routing
