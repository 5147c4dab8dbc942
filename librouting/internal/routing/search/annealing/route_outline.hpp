// What is kept of a route under rules, so that a visit can be tried in it in constant time.
#pragma once

#include <optional>
#include <vector>

#include "routing/search/annealing/cut.hpp"
#include "routing/search/annealing/due_outline.hpp"
#include "routing/search/annealing/hourly_outline.hpp"

namespace routesim::routing {

/// A route with mean times and without its breaks, on either side of each of its legs.
struct RouteOutline {
  static constexpr int kCustomer = -1;

  struct Gap : Cut {
    Travel leg;
    int from = kCustomer;  ///< or else a base, as is the next
    int to = kCustomer;
    int trip = 0;
    int open_shipments = 0;
    TimeSegment end;  ///< the stay at the leg's end
  };
  /// In one dimension: on a leg, and the most up to it and from it on within its trip.
  struct Weight {
    double load;
    double before;
    double after;
  };
  struct Trip {
    int first_leg;
    double release;
    TimeSegment until_loading;
  };

  std::vector<Gap> gaps;
  std::vector<Weight> weights;  ///< by leg, then by dimension
  std::vector<Trip> trips;
  std::vector<NextDue> dues;  ///< by leg; empty unless a stop can be late on paper
  double busy = 0;            ///< the duration without waiting
  double duration = 0;
  double warp = 0;
  Score score;

  // Only under traffic. The gaps' legs then have the times that they take at these hours.
  std::vector<HourOfLeg> hours;
  std::optional<double> departure;
  bool keeps_windows = false;
};

}  // namespace routesim::routing
