// One day of one route, as docs/methods.md and docs/rules.md describe it. This folder is a second
// opinion: it reads the product's plain data, and must never call or copy its rules or its draws.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "routesim/routing/plan.hpp"

namespace routesim::reference {

/// A leg, and what is done at its end. Times are those of the route's own vehicle.
struct Leg {
  enum class To { kCustomer, kReload, kEnd };

  To to = To::kEnd;
  double travel = 0;  ///< by the vehicle's own matrix, whatever the hour
  double distance = 0;
  std::vector<double> travel_by_period;  ///< what all of it takes at the pace of each
  std::vector<routing::Break> breaks;

  routing::StopIndex customer = 0;
  std::vector<routing::Window> windows;
  double setup = 0;
  double service_factor = 0;
  double release = 0;  ///< at a reload: of the last of the next trip's goods

  double mean_service = 0;
  std::optional<double> due;
  double late_cost = 0;
  double late_fee = 0;
  bool skips = false;
};

/// All that is the same on every day. An open route's first or last leg has no length.
struct Itinerary {
  routing::VehicleType vehicle;
  double departure = 0;
  std::vector<Leg> legs;
  double release = 0;  ///< of the last of the first trip's goods

  /// Those that no leg has: all, if they move, or else those on the way home that may lapse.
  std::vector<routing::Break> loose_breaks;
  bool breaks_move = false;

  std::vector<double> period_starts;  ///< empty without traffic
  std::optional<double> repeats_after;
};

/// The route must say where its breaks lie, unless they move.
Itinerary itinerary_of(const routing::ProblemData& data, const routing::Route& route);

/// What a leg, and the service at its end, take on one day.
struct Times {
  double worth = 1;  ///< how many times over the leg must be covered
  double service = 0;
  double leg_incident = 0;
};

/// The end of a leg, or a break.
struct Halt {
  double ready = 0;  ///< the arrival; of a break, the time that decides which window applies
  double waiting = 0;
  double start = 0;
  bool late = false;
  double past_due = 0;
};

struct Day {
  std::vector<Halt> calls;        ///< one for each leg
  std::vector<Halt> rests;        ///< those that were taken, in order
  std::vector<bool> late_breaks;  ///< one for each break
  double travel = 0;
  double duration = 0;
  double overtime = 0;
  double cost = 0;
  double lateness_cost = 0;
  bool on_time = true;
};

/// The first moment from `now` on that lies in a window. There is none once the last has closed.
std::optional<double> next_open(const std::vector<routing::Window>& windows, double now);

/// `times` has an entry for each leg.
Day follow(const Itinerary& itinerary, const std::vector<Times>& times, double start_delay = 0);

}  // namespace routesim::reference
