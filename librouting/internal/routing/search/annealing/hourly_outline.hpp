// What a route's outline needs under traffic: the hour at which each leg is driven.
//
// The outline's legs are frozen at the route's present schedule, so the usual sums give its
// duration. Whether a new visit keeps the windows is too close a call for that. It is settled by
// driving the two new legs at their true pace, between the true bounds on either side.
#pragma once

#include <vector>

#include "routing/course/departure_curve.hpp"
#include "routing/course/steady_day.hpp"
#include "routing/search/annealing/cut.hpp"

namespace routesim::routing {

struct HourOfLeg {
  Place from = kNowhere;
  Place to = kNowhere;
  double leaves = 0;  ///< by the present schedule
  double time = 0;    ///< that it then takes
  double ready = 0;   ///< the earliest that it can begin
  double latest = 0;  ///< the latest that it may end
  double factor = 1;  ///< about what the hour does to the times of trips near it
};

/// It keeps its memory from one route to the next.
class HourFinder {
 public:
  /// The course has no breaks. Returns whether it keeps its windows when it leaves at once; if so,
  /// `departure` is moved as little as is needed for that too.
  bool find(const Course& course, double& departure, std::vector<HourOfLeg>& hours) {
    latest_.resize(course.steps.size());
    const double earliest = earliest_departure(course);
    departure = std::max(earliest, std::min(departure, latest_departure(course, latest_)));

    hours.resize(course.steps.back().leg_number + 1);
    bool keeps_windows = true;
    const auto note_usual = [&](const Step& step, double arrival, double time) {
      HourOfLeg& hour = hours[step.leg_number];
      hour.leaves = arrival - time;
      hour.time = time;
      hour.factor = step.leg.time > 0 ? time / step.leg.time
                                      : course.roads().hour_at(arrival).period().factor;
    };
    const SteadyDay at_once(course, earliest, 1,
                            [&](const Step& step, double arrival, double time) {
                              HourOfLeg& hour = hours[step.leg_number];
                              hour.from = step.leg.from;
                              hour.to = step.leg.to;
                              hour.ready = arrival - time;
                              hour.latest = latest_[course.index_of(step)];
                              keeps_windows = keeps_windows && !exceeds(arrival, hour.latest);
                              if (departure == earliest) note_usual(step, arrival, time);
                            });
    if (departure > earliest) const SteadyDay usual(course, departure, 1, note_usual);
    return keeps_windows;
  }

 private:
  std::vector<double> latest_;
};

/// The two legs by way of a new visit.
struct HourlyDetour {
  double arriving;
  double leaving;
};

/// `out` and `back` are the legs by the matrix, and the first begins at `start`.
inline HourlyDetour drive_by_way_of(const Roads& roads, const Leg& out, const TimeSegment& visit,
                                    const Leg& back, double start) {
  const double arriving = roads.time_for(out, start, 1);
  const double begins = std::clamp(start + arriving, visit.earliest, visit.latest);
  return {arriving, roads.time_for(back, begins + visit.duration, 1)};
}

/// The cut with the leg's true bounds, for its warp and its slack.
inline Cut with_true_bounds(Cut cut, const HourOfLeg& hour) {
  cut.before = {0, 0, hour.ready, hour.ready};
  cut.after = {0, 0, 0, hour.latest};
  return cut;
}

}  // namespace routesim::routing
