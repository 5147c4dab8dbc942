// A route spelt out as the things that its driver does, in order. Whatever follows a route through
// the day, with fixed or with random times, starts from this; see walk.hpp.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "routesim/routing/plan.hpp"
#include "routing/course/needs.hpp"
#include "routing/course/step.hpp"

namespace routesim::routing {

/// Valid while its problem is.
struct Course {
  const Problem* problem = nullptr;
  std::size_t vehicle_type = 0;
  double departure = 0;
  std::vector<Step> steps;  ///< the last is the return
  /// The breaks that are on no leg of their own; see LooseBreaks. Only `OneDay` and `ManyDays` take
  /// them.
  std::vector<Step> loose;
  // A search leaves the rest as they are.
  double distance = 0;
  std::size_t customers = 0;
  Needs needs;
  std::vector<std::shared_ptr<const std::vector<Window>>> postponed;  ///< that steps point to

  [[nodiscard]] const VehicleType& vehicle() const { return problem->fleet()[vehicle_type]; }
  [[nodiscard]] Roads roads() const { return {*problem, vehicle_type}; }
  [[nodiscard]] double limit() const { return vehicle().limit(departure); }
  [[nodiscard]] bool is_drivable() const { return !needs.has(Need::kMissingRoad); }
  [[nodiscard]] std::size_t slots() const {
    return customers == 0 ? 0 : customers + vehicle().breaks.size();
  }
  [[nodiscard]] std::size_t index_of(const Step& step) const { return &step - steps.data(); }

  /// The steps that have a leg of their own. Only for a course whose breaks are not in it yet.
  [[nodiscard]] std::span<Step> legs() {
    return std::span(steps).subspan(steps.front().kind == Step::Kind::kRelease ? 1 : 0);
  }

  /// Puts one of the vehicle's breaks on a leg, after any that are there, and returns it.
  Step& add_break(std::size_t index, std::size_t leg_number);
  void add_loose_break(std::size_t index);

  /// Makes the step's last window close so much later.
  void postpone(Step& step, double delay);
};

/// With the route's departure and breaks or, where it states none, those that suit it. Throws
/// InputError unless the route is made of this problem's parts.
Course course_of(const Problem& problem, const Route& route);

/// The same without breaks, and leaving at `departure`.
Course course_without_breaks(const Problem& problem, const Route& route, double departure);

/// Throws InputError unless the route is made of this problem's parts.
void require_of_problem(const Problem& problem, const Route& route);

/// When the shift starts, or when the first trip's goods are released if that is later.
double earliest_departure(const Problem& problem, const Route& route);

inline std::size_t leg_count(const Route& route) {
  return route.stops.size() + route.reloads.size() + 1;
}

inline Route leaving_at(Route route, std::optional<double> departure) {
  route.departure = departure;
  return route;
}

}  // namespace routesim::routing
