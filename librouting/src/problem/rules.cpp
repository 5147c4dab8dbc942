#include "routing/problem/rules.hpp"

#include <algorithm>

#include "routing/problem/drivers.hpp"

namespace routesim::routing {

std::vector<StopIndex> reload_depots_of(const VehicleType& type) {
  const std::optional<StopIndex> own = type.start ? type.start : type.end;
  return type.reload_depots.empty() && own ? std::vector{*own} : type.reload_depots;
}

std::vector<StopIndex> served_together(const Problem& problem, StopIndex stop) {
  const Shipment* shipment = problem.shipment_of(stop);
  return shipment == nullptr ? std::vector{stop}
                             : std::vector{shipment->pickup, shipment->delivery};
}

bool has_prizes(const Problem& problem) {
  return std::ranges::any_of(
      problem.customers(), [&](StopIndex stop) { return problem.stops()[stop].prize.has_value(); });
}

bool has_priorities(const Problem& problem) {
  return std::ranges::any_of(problem.customers(),
                             [&](StopIndex stop) { return problem.stops()[stop].priority > 0; });
}

LeftOut left_out_of(const Problem& problem, const Plan& plan) {
  std::vector<bool> is_served(problem.stops().size());
  for (const Route& route : plan.routes) {
    for (const StopIndex stop : route.stops) is_served.at(stop) = true;
  }
  LeftOut left;
  for (const StopIndex index : problem.customers()) {
    if (is_served[index]) continue;
    const Stop& stop = problem.stops()[index];
    (stop.prize ? left.optional : left.others).push_back(index);
    left.prizes += stop.prize.value_or(0);
    left.priority += stop.prize ? 0 : stop.priority;
  }
  return left;
}

double standing_cost(const Problem& problem, const Plan& plan) {
  return left_out_of(problem, plan).prizes + stranger_cost(problem, plan);
}

}  // namespace routesim::routing
