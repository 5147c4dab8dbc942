// From the names and numbers in a plan file to a problem's stops and vehicles.
#pragma once

#include <optional>
#include <string_view>

#include "routesim/routing/plan.hpp"
#include "support/faults.hpp"

namespace routesim::routing {

/// The type of vehicle `number`, counted from 1 down the fleet. With one type, any number is of it.
std::optional<std::size_t> type_of_vehicle(const Problem& problem, std::size_t number);

/// Stops, with the likely meaning, when there is no such type.
std::size_t vehicle_type_named(const Problem& problem, std::string_view name,
                               std::string_view where, Faults& faults);

/// Builds a route stop by stop. A depot may be listed at either end, but not in between.
class RouteBuilder {
 public:
  RouteBuilder(const Problem& problem, Faults& faults) : problem_(&problem), faults_(&faults) {}

  void add(StopIndex stop, std::string_view where);
  void add(std::string_view id, std::string_view where);

  Route route;

 private:
  const Problem* problem_;
  Faults* faults_;
  bool has_returned_ = false;
};

}  // namespace routesim::routing
