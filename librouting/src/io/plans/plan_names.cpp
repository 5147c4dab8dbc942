#include "io/plans/plan_names.hpp"

#include <utility>

#include <fmt/core.h>

#include "support/wording.hpp"

namespace routesim::routing {

std::optional<std::size_t> type_of_vehicle(const Problem& problem, std::size_t number) {
  if (problem.fleet().size() == 1) return 0;
  for (std::size_t type = 0; type < problem.fleet().size() && number > 0; ++type) {
    if (number <= problem.fleet()[type].count) return type;
    number -= problem.fleet()[type].count;
  }
  return std::nullopt;
}

std::size_t vehicle_type_named(const Problem& problem, std::string_view name,
                               std::string_view where, Faults& faults) {
  if (const auto type = problem.find_vehicle_type(name)) return *type;
  std::vector<std::string_view> names;
  for (const VehicleType& type : problem.fleet()) names.emplace_back(type.name);
  faults.stop(where, unknown_name("vehicle type", name, names));
}

void RouteBuilder::add(StopIndex stop, std::string_view where) {
  if (problem_->stops()[stop].is_depot) {
    has_returned_ = !route.stops.empty();
    return;
  }
  if (std::exchange(has_returned_, false)) {
    faults_->add(
        where,
        fmt::format("the vehicle goes on from the depot to {}; a second trip is not supported",
                    quoted(problem_->stops()[stop].id)));
  }
  route.stops.push_back(stop);
}

void RouteBuilder::add(std::string_view id, std::string_view where) {
  if (const auto stop = problem_->find_stop(id)) {
    add(*stop, where);
  } else {
    faults_->add(where, fmt::format("the problem has no stop {}", quoted(id)));
  }
}

}  // namespace routesim::routing
