// Who drives a route, and what that means to its customers.
#pragma once

#include <span>
#include <string>

#include "routesim/routing/plan.hpp"

namespace routesim::routing {

/// In any letter case.
bool is_same_driver(std::string_view one, std::string_view other);

/// Empty if nobody is named.
const std::string& driver_of(const Problem& problem, const Route& route);

/// Its vehicle and driver, such as "YX21 FWD, Asha".
std::string crew_of(const Problem& problem, const Route& route);

/// The type itself, or the one that it is `one_of`.
inline std::size_t parent_of(const Problem& problem, std::size_t type) {
  return problem.fleet()[type].one_of.value_or(type);
}

/// With the vehicles that are `one_of` it.
std::size_t vehicles_of(const Problem& problem, std::size_t type);

/// Whether any stop has a required or a usual driver.
bool minds_drivers(const Problem& problem);

/// What it costs that this driver serves the stop.
double stranger_cost(const Stop& stop, std::string_view driver);
double stranger_cost(const Problem& problem, const Plan& plan);

/// Gives each route that names a driver a vehicle type with that driver: its own, if that is one
/// vehicle and the plans agree, or else a further one.
Problem with_drivers_of(const Problem& problem, std::span<Plan> plans);

/// A stand-in for a price that the user did not give: what the median vehicle pays for driving so
/// many minutes. Without a unit of time, a trip between neighbours in the list counts as ten.
double cost_of_minutes(const ProblemData& data, double minutes);

}  // namespace routesim::routing
