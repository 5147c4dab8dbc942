// The order of a day. Everything that follows a route is a clock that is led through it here.
#pragma once

#include "routing/course/course.hpp"

namespace routesim::routing {

/// The time of day along a route: one day's, many days', their distribution, or its moments.
template <class Any>
concept Clock = requires(Any clock, const Step& step, const Course& course) {
  /// The vehicle leaves, on some days later than planned.
  clock.leave(course);
  /// A leg begins, and all of it lies ahead.
  clock.set_out(step);
  /// The break is late if its last window has closed. If the window that applies has not opened,
  /// the driver drives on until it does, and waits if the leg ends first.
  clock.stop_for(step);
  /// Covers what is left of the leg at the pace of the hour, and sits out any incident on it.
  clock.drive(step);
  /// The step is late if its last window has closed. Else the driver waits for the one that
  /// applies. At a customer, LateTerms has the last word.
  clock.arrive(step);
  /// Spends the step's fixed time and, at a customer, the service time and any incident.
  clock.stay(step);
  /// The day is late if it has passed the limit on its duration, or that on its driving.
  clock.come_home(course);
};

template <Clock Any>
[[gnu::always_inline]] inline void walk(const Course& course, Any& clock) {
  clock.leave(course);
  for (const Step& step : course.steps) {
    if (step.sets_out) clock.set_out(step);
    if (step.is_break()) {
      clock.stop_for(step);
    } else {
      if (step.kind != Step::Kind::kRelease) clock.drive(step);
      clock.arrive(step);
    }
    clock.stay(step);
  }
  clock.come_home(course);
}

}  // namespace routesim::routing
