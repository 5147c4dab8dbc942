// Which vehicle visits which customers, and what that takes when nothing is random.
#pragma once

#include <compare>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "routesim/routing/problem.hpp"

namespace routesim::routing {

/// A call at a depot between two trips.
struct Reload {
  std::size_t before = 0;  ///< the position in `Route::stops` at which the next trip begins
  StopIndex depot = 0;     ///< where the vehicle loads

  /// Compares member by member.
  auto operator<=>(const Reload&) const = default;
};

/// What one vehicle does.
struct Route {
  std::size_t vehicle_type = 0;  ///< a position in `Problem::fleet()`
  std::vector<StopIndex> stops;  ///< customers only, in driving order
  std::optional<double>
      departure;  ///< by default, as early as the vehicle may; but see `delays_departure`

  std::vector<Reload> reloads;  ///< in driving order
  /// For each of the vehicle's breaks, how many stops and reloads come before it. If this is empty,
  /// the breaks are put where they fit best.
  std::vector<std::size_t> breaks;

  std::string driver;  ///< where that is not the vehicle's own

  /// Compares member by member.
  auto operator<=>(const Route&) const = default;
};

/// A route for each vehicle that is used.
struct Plan {
  std::vector<Route> routes;       ///< numbered from 1 wherever they are shown
  std::string source;              ///< the file it came from, if any
  std::vector<ColumnUse> columns;  ///< of that file, if it is a spreadsheet
};

/// What a stop is held to when its plan is changed. Each of them keeps it on its vehicle.
enum class Pin {
  kVehicle,  ///< anywhere on this vehicle's route
  kOrder,    ///< in its order among the route's other stops that have this pin
  kNext,     ///< before all the route's other stops
};

/// A call to fetch one order's goods, from a depot or from where a vehicle has broken down.
struct Collection {
  StopIndex stop = 0;      ///< the order
  StopIndex from = 0;      ///< where its goods lie
  std::size_t route = 0;   ///< a position in `Plan::routes`
  std::size_t before = 0;  ///< so many of that route's customers come first
};

/// A plan that is already out, and is to be changed as little as possible.
struct KeptPlan {
  Plan plan;                             ///< its routes
  std::map<StopIndex, Pin> pins;         ///< the stops that are held
  std::map<StopIndex, Window> promises;  ///< the windows that customers were given

  // Each of these is empty, or has an entry for each route.
  std::vector<std::string> names;                   ///< what the plan's file calls the vehicles
  std::vector<std::vector<std::string>> cancelled;  ///< the ids that the problem no longer has

  std::vector<Collection> collections;  ///< of a plan that was made during the day
};

/// A call at a customer, on one day.
struct Visit {
  StopIndex stop = 0;        ///< the customer
  double travel = 0;         ///< from the stop before
  double arrival = 0;        ///< when the vehicle gets there
  double waiting = 0;        ///< for a window to open
  double setup = 0;          ///< the fixed time before the service
  double service = 0;        ///< the time that the service took
  bool late = false;         ///< arrived after its last window closed
  double past_due = 0;       ///< by how much it counts as a late drop; see `Stop::due`
  bool turned_away = false;  ///< the customer had closed, and was not served
};

/// A break or a reload, as it falls on one day.
struct Pause {
  std::optional<StopIndex> depot;  ///< of a reload; a break has none
  std::size_t index = 0;           ///< a position in `Route::reloads` or `VehicleType::breaks`
  std::size_t before = 0;          ///< how many visits come before it
  double travel = 0;               ///< to the depot. A break lies on the leg to whatever follows.
  double waiting = 0;              ///< for a release or for the break's window
  double start = 0;                ///< when it begins
  double duration = 0;             ///< how long it lasts
  bool late = false;               ///< a break that began after its last window closed
};

/// One day of one route. An impossible trip counts as no time, and makes the route late.
struct Schedule {
  std::vector<Visit> visits;  ///< in driving order
  double departure = 0;       ///< as planned
  double return_travel = 0;   ///< the last leg's time

  std::vector<double> load;   ///< the most that is on board at any time
  double distance = 0;        ///< driven in all
  double travel = 0;          ///< the time spent driving
  double waiting = 0;         ///< for windows to open
  double service = 0;         ///< set-up times included
  double duration = 0;        ///< from departure to return
  double limit = kUnlimited;  ///< the longest that it may take
  double overtime = 0;        ///< the time past that
  double cost = 0;            ///< of this day
  bool drivable = true;       ///< false if it has an impossible trip
  bool on_time = true;        ///< within its limit, with no window missed
  /// Their durations count in `duration`, not in `service`. A break that is not owed has none.
  std::vector<Pause> pauses;

  double traffic_delay = 0;  ///< the part of `travel` that the time of day adds; it may be below 0
  double start_delay = 0;    ///< how long after `departure` the vehicle really left
  double lateness_cost = 0;  ///< the part of `cost` that late drops make
};

/// The route's day when every service takes its mean. Throws InputError unless the route is made of
/// this problem's customers and vehicle types.
Schedule schedule(const Problem& problem, const Route& route);

/// The route's day with a service time for each of `route.stops`, in that order and before the
/// vehicle's service factor, and optionally a factor on each leg's travel time, those to a
/// reload and the return included.
Schedule schedule(const Problem& problem, const Route& route, const std::vector<double>& services,
                  const std::vector<double>& travel_factors = {});

/// A sentence for each constraint that the plan breaks. Lateness is not one: it has a probability.
std::vector<std::string> violations(const Problem& problem, const Plan& plan);

}  // namespace routesim::routing
