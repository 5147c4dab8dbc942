// What `solve` did to a kept plan, and how evenly a plan shares the work. See docs/changes.md.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "routesim/routing/plan.hpp"

namespace routesim::models {

struct Totals {
  double cost = 0;
  double on_time = 0;
  double late_customers = 0;
};

/// Routes are positions in `Plan::routes`: of the kept plan before, and of the new one after. A new
/// order has none before, and a stop that is left out has none after.
struct StopChange {
  routing::StopIndex stop = 0;
  std::optional<std::size_t> before;
  std::optional<std::size_t> after;
  bool keeps_vehicle = false;  ///< only its place in the order has changed
};

/// A route whose sheet is out of date.
struct RouteChange {
  std::optional<std::size_t> before;
  std::optional<std::size_t> after;
  std::string name;    ///< its vehicle and driver
  std::string reason;  ///< for people: its wording may change between releases
};

struct PromiseChange {
  routing::StopIndex stop = 0;
  routing::Window before;
  std::optional<routing::Window> after;  ///< nothing where no window would hold
};

/// Where the one new order could go, and what the whole plan would then come to.
struct PlaceForOrder {
  std::optional<std::size_t> route;  ///< of the kept plan; nothing for a further vehicle
  std::size_t vehicle_type = 0;
  std::optional<routing::StopIndex> follows;  ///< nothing at the start of the route
  Totals totals;
  bool meets_target = false;
};

/// What a search found that was free to move every stop.
struct Freedom {
  double saving = 0;  ///< 0 if it found nothing cheaper
  std::size_t moved = 0;
};

struct Changes {
  Totals before;  ///< of the kept plan, without its cancelled stops
  std::vector<std::string> cancelled;
  std::vector<StopChange> stops;
  std::vector<RouteChange> routes;
  std::vector<PromiseChange> promises;  ///< needs `RunOptions::explain`, as does `freedom`
  std::vector<PlaceForOrder> places;    ///< the best first
  std::optional<Freedom> freedom;

  std::vector<std::size_t> locked;  ///< routes of the new plan
  std::map<routing::StopIndex, routing::Pin> pins;
};

/// Work is driving and service with mean times, scaled up to the fleet's longest shift.
struct Balance {
  std::optional<double> limit;  ///< what was asked for, as is the next
  std::size_t min_vehicles = 0;
  bool is_kept = false;
  double spread = 0;          ///< the most work less the least
  double spread_without = 0;  ///< that of the plan found when neither was asked for
  double price = 0;           ///< what this plan costs more than that one
};

}  // namespace routesim::models
