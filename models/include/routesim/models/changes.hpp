// What `solve` did to a kept plan, and how evenly a plan shares the work. See docs/changes.md.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "routesim/routing/plan.hpp"

namespace routesim::models {

/// A plan's three main figures.
struct Totals {
  double cost = 0;            ///< expected
  double on_time = 0;         ///< the chance that every route is
  double late_customers = 0;  ///< the late drops of an average day
};

/// Routes are positions in `Plan::routes`: of the kept plan before, and of the new one after. A new
/// order has none before, and a stop that is left out has none after.
struct StopChange {
  routing::StopIndex stop = 0;        ///< the one that changed
  std::optional<std::size_t> before;  ///< its route in the kept plan
  std::optional<std::size_t> after;   ///< its route in the new one
  bool keeps_vehicle = false;         ///< only its place in the order has changed
};

/// A route whose sheet is out of date.
struct RouteChange {
  std::optional<std::size_t> before;  ///< its position in the kept plan
  std::optional<std::size_t> after;   ///< its position in the new one
  std::string name;                   ///< its vehicle and driver
  std::string reason;                 ///< for people: its wording may change between releases
};

/// A promised window that no longer holds.
struct PromiseChange {
  routing::StopIndex stop = 0;           ///< the customer
  routing::Window before;                ///< what was promised
  std::optional<routing::Window> after;  ///< nothing where no window would hold
};

/// Where the one new order could go, and what the whole plan would then come to.
struct PlaceForOrder {
  std::optional<std::size_t> route;           ///< of the kept plan; nothing for a further vehicle
  std::size_t vehicle_type = 0;               ///< a position in the fleet
  std::optional<routing::StopIndex> follows;  ///< nothing at the start of the route
  Totals totals;                              ///< of the plan with the order there
  bool meets_target = false;                  ///< whether that plan does
};

/// What a search found that was free to move every stop.
struct Freedom {
  double saving = 0;      ///< 0 if it found nothing cheaper
  std::size_t moved = 0;  ///< how many stops that plan moves
};

/// How the new plan differs from the kept one.
struct Changes {
  Totals before;                        ///< of the kept plan, without its cancelled stops
  std::vector<std::string> cancelled;   ///< the ids that the problem no longer has
  std::vector<StopChange> stops;        ///< those that are new, moved or left out
  std::vector<RouteChange> routes;      ///< those whose sheets need printing again
  std::vector<PromiseChange> promises;  ///< needs `RunOptions::explain`, as does `freedom`
  std::vector<PlaceForOrder> places;    ///< the best first
  std::optional<Freedom> freedom;       ///< what moving any stop would save

  std::vector<std::size_t> locked;                  ///< routes of the new plan
  std::map<routing::StopIndex, routing::Pin> pins;  ///< the stops that were pinned
};

/// Work is driving and service with mean times, scaled up to the fleet's longest shift.
struct Balance {
  std::optional<double> limit;   ///< what was asked for, as is the next
  std::size_t min_vehicles = 0;  ///< how many vehicles were to work
  bool is_kept = false;          ///< whether the plan has all that was asked for
  double spread = 0;             ///< the most work less the least
  double spread_without = 0;     ///< that of the plan found when neither was asked for
  double price = 0;              ///< what this plan costs more than that one
};

}  // namespace routesim::models
