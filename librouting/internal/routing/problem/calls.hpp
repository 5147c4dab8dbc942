// A route spelt out as the things that its driver does, in order. Whatever follows a route through
// the day, with fixed or with random times, starts from these.
#pragma once

#include <cstdint>
#include <vector>

#include "routesim/routing/plan.hpp"

namespace routesim::routing {

/// Drive, wait for the first window that has not closed, and work.
struct Call {
  enum class Kind : std::uint8_t { kCustomer, kLoading, kBreak, kReturn };

  Kind kind = Kind::kCustomer;
  std::optional<StopIndex> stop;  ///< a customer or a depot
  /// Numbers what can be late: the route's customers from 0, and after them its breaks.
  std::size_t slot = 0;
  std::size_t leg = 0;

  double travel = 0;  ///< 0 where there is no road
  double distance = 0;
  bool has_road = true;
  std::vector<Window> windows;
  double fixed = 0;  ///< a set-up, a reload or a break
  double service_factor = 0;

  [[nodiscard]] bool is_customer() const { return kind == Kind::kCustomer; }
  [[nodiscard]] bool has_slot() const { return is_customer() || kind == Kind::kBreak; }
};

/// The last is the return. Where the first trip has a release, its loading comes first.
///
/// A break is a call at the start of its leg. Until it opens the driver drives on, which comes to
/// the same as opening earlier by the leg's travel time.
std::vector<Call> calls_of(const Problem& problem, const Route& route);

/// The same without breaks.
std::vector<Call> path_of(const Problem& problem, const Route& route);

/// Throws InputError unless the route is made of this problem's parts.
void require_of_problem(const Problem& problem, const Route& route);

/// When the shift starts, or when the first trip's goods are released if that is later.
double earliest_departure(const Problem& problem, const Route& route);

inline std::size_t leg_count(const Route& route) {
  return route.stops.size() + route.reloads.size() + 1;
}

inline std::size_t slot_count(const Problem& problem, const Route& route) {
  return route.stops.empty()
             ? 0
             : route.stops.size() + problem.fleet()[route.vehicle_type].breaks.size();
}

inline Route leaving_at(Route route, std::optional<double> departure) {
  route.departure = departure;
  return route;
}

}  // namespace routesim::routing
