#include "routing/problem/drivers.hpp"

#include <algorithm>

#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::routing {
namespace {

/// The mean time and distance from each place to the next one in the matrix.
std::pair<double, double> typical_trip(const ProblemData& data) {
  double time = 0;
  double distance = 0;
  double trips = 0;
  for (std::size_t to = 1; to < data.durations.size(); ++to) {
    const double length =
        data.distances && data.distances->size() > to ? (*data.distances)(to - 1, to) : 0;
    if (data.durations(to - 1, to) == kNoRoad || length == kNoRoad) continue;
    time += data.durations(to - 1, to);
    distance += length;
    ++trips;
  }
  return time > 0 ? std::pair(time / trips, distance / trips) : std::pair(1.0, 0.0);
}

bool always_drives(const Problem& problem, std::span<const Plan> plans, const Route& route) {
  const auto agrees = [&](const Route& other) {
    return other.vehicle_type != route.vehicle_type ||
           is_same_driver(driver_of(problem, other), route.driver);
  };
  return problem.fleet()[route.vehicle_type].count == 1 &&
         std::ranges::all_of(
             plans, [&](const Plan& plan) { return std::ranges::all_of(plan.routes, agrees); });
}

}  // namespace

bool is_same_driver(std::string_view one, std::string_view other) {
  return one == other || caseless(one) == caseless(other);
}

const std::string& driver_of(const Problem& problem, const Route& route) {
  return route.driver.empty() ? problem.fleet().at(route.vehicle_type).driver : route.driver;
}

std::string crew_of(const routing::Problem& problem, const routing::Route& route) {
  const std::string& driver = routing::driver_of(problem, route);
  return printable(problem.fleet()[route.vehicle_type].name + (driver.empty() ? "" : ", ") +
                   driver);
}

std::size_t vehicles_of(const Problem& problem, std::size_t type) {
  std::size_t count = problem.fleet()[type].count;
  for (const VehicleType& other : problem.fleet()) count += other.one_of == type ? other.count : 0;
  return count;
}

bool minds_drivers(const Problem& problem) {
  return std::ranges::any_of(problem.stops(), [](const Stop& stop) {
    return !stop.required_driver.empty() || !stop.usual_driver.empty();
  });
}

double stranger_cost(const Stop& stop, std::string_view driver) {
  return stop.usual_driver.empty() || is_same_driver(stop.usual_driver, driver)
             ? 0
             : stop.usual_driver_cost;
}

double stranger_cost(const Problem& problem, const Plan& plan) {
  double cost = 0;
  for (const Route& route : plan.routes) {
    for (const StopIndex stop : route.stops)
      cost += stranger_cost(problem.stops().at(stop), driver_of(problem, route));
  }
  return cost;
}

Problem with_drivers_of(const Problem& problem, std::span<Plan> plans) {
  const std::vector<Plan> given(plans.begin(), plans.end());
  ProblemData data = problem.data();
  for (Plan& plan : plans) {
    for (Route& route : plan.routes) {
      if (route.driver.empty() || route.vehicle_type >= problem.fleet().size() ||
          is_same_driver(route.driver, problem.fleet()[route.vehicle_type].driver))
        continue;
      if (always_drives(problem, given, route)) {
        data.fleet[route.vehicle_type].driver = route.driver;
        continue;
      }
      VehicleType own = problem.fleet()[route.vehicle_type];
      own.count = 0;
      own.driver = route.driver;
      own.one_of = parent_of(problem, route.vehicle_type);
      route.vehicle_type = std::ranges::find(data.fleet, own) - data.fleet.begin();
      if (route.vehicle_type == data.fleet.size()) data.fleet.push_back(std::move(own));
    }
  }
  return Problem(std::move(data));
}

double cost_of_minutes(const ProblemData& data, double minutes) {
  const auto [time, distance] = typical_trip(data);
  std::vector<double> rates;
  rates.reserve(data.fleet.size());
  for (const VehicleType& type : data.fleet)
    rates.push_back(type.cost_per_time + type.cost_per_travel_time +
                    type.cost_per_distance * distance / time);
  if (rates.empty()) return 0;
  std::ranges::sort(rates);
  return rates[(rates.size() - 1) / 2] * minutes *
         (data.time_unit ? 60 / seconds_in(*data.time_unit) : time / 10);
}

}  // namespace routesim::routing
