#include "io/common/vroom_ids.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace routesim::routing {

std::string name_of_vehicle(const std::string& id, std::size_t number) {
  return number == 1 ? id : fmt::format("{} ({})", id, number);
}

std::optional<std::size_t> vehicle_of_route(const JsonNode& route,
                                            const std::vector<VehicleType>& fleet,
                                            const std::vector<std::size_t>& taken) {
  const std::string id = route.at("vehicle").text();
  const auto steps = route.at("steps").items();
  const double start = steps.empty() ? 0 : steps.front().amount_or("arrival", 0);
  const double end = steps.empty() ? 0 : steps.back().amount_or("arrival", 0);
  std::optional<std::size_t> first;
  for (std::size_t number = 1;; ++number) {
    const auto type = std::ranges::find(fleet, name_of_vehicle(id, number), &VehicleType::name);
    if (type == fleet.end()) return first;
    const auto index = static_cast<std::size_t>(type - fleet.begin());
    if (std::ranges::count(taken, index) == 0 && type->shift.open <= start &&
        end <= type->shift.close)
      return index;
    first = first.value_or(index);
  }
}

std::string id_of_step(const JsonNode& step) {
  return step.at(step.find("id") ? "id" : "job").text();
}

}  // namespace routesim::routing
