// From the names and numbers in a plan file to a problem's stops and vehicles.
#pragma once

#include <optional>
#include <string_view>

#include "routesim/routing/plan.hpp"
#include "routing/io/plans/plans.hpp"
#include "support/faults.hpp"

namespace routesim::routing {

/// The type of vehicle `number`, counted from 1 down the fleet. With one type, any number is of it.
std::optional<std::size_t> type_of_vehicle(const Problem& problem, std::size_t number);

/// Stops, with the likely meaning, when there is no such type.
std::size_t vehicle_type_named(const Problem& problem, std::string_view name,
                               std::string_view where, Faults& faults);

/// Gathers a plan route by route.
struct PlanBuilder {
  struct Unknown {
    std::string id;
    std::string where;
  };

  /// A route that has never had a stop is passed over.
  void add(Route route, std::string_view name = "");
  /// By one of kPinNames, or a word for it. False if it is no such word.
  bool pin(StopIndex stop, std::string_view word);

  const Problem& problem;
  PlanUse use;
  Faults& faults;
  KeptPlan kept;
  std::vector<Unknown> unknown;
  std::vector<std::string> cancelled;  ///< of the route in hand
};

/// Builds a route call by call. A depot between two customers is a reload.
class RouteBuilder {
 public:
  RouteBuilder(const Problem& problem, Faults& faults) : problem_(&problem), faults_(&faults) {}
  explicit RouteBuilder(PlanBuilder& plan)
      : problem_(&plan.problem), faults_(&plan.faults), plan_(&plan) {}

  void add(StopIndex stop);
  /// A stop's id or, failing that, "break" with or without the break's id.
  void add(std::string_view id, std::string_view where);
  void add_break(std::string_view where);
  /// At the vehicle's usual depot, unless one has just been added.
  void start_a_trip(std::string_view where);

  /// A route has all its vehicle's breaks, or leaves them all to be placed.
  Route finish();

  /// Call it once the route has its vehicle type.
  void name_driver(std::string_view driver);

  Route route;

 private:
  const Problem* problem_;
  Faults* faults_;
  PlanBuilder* plan_ = nullptr;
  std::optional<StopIndex> depot_;  // reached since the last customer
  std::string last_break_;          // where it was read
};

}  // namespace routesim::routing
