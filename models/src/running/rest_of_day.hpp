// What is left of a day, as an ordinary problem that begins now.
#pragma once

#include "running/in_hand.hpp"

namespace routesim::models {

/// The day's stops keep their numbers, and those that are done become unused depots. Every van has
/// a type to itself. One that is out begins with a further stop, which takes the time in hand.
struct RestOfDay {
  struct Share {
    std::size_t type = 0;
    std::optional<std::size_t> route;
    std::optional<routing::StopIndex> here;
    double in_hand = 0;               ///< the mean time of that stop
    std::vector<std::size_t> breaks;  ///< which of the vehicle's own each of its breaks is
    double elapsed = 0;               ///< paid time before the route begins
    /// Where the limit cannot be kept any more, the time until it. The type then has none, and
    /// pays for all of its time as overtime.
    std::optional<double> lost_limit;
  };

  routing::ProblemData data;
  ServiceModel model;
  routing::Plan plan;
  std::vector<Share> shares;  ///< for each van
};

/// `in_hand` is by van. The type of a van that is home can go out again, at the cost of its wait.
RestOfDay rest_of_day(const Day& day, const DayPace& pace, const std::vector<InHand>& in_hand);

/// The customers still to be reached whom their van could not reach by when they are due, even if
/// it went straight there on a lucky day.
std::vector<routing::StopIndex> stops_beyond_saving(const Day& day);

/// These stops are no longer due at any time. They close only if that is still to come.
void drop_deadlines(const std::vector<routing::StopIndex>& stops, routing::ProblemData& data);

}  // namespace routesim::models
