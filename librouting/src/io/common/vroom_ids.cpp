#include "io/common/vroom_ids.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "support/words.hpp"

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

std::string name_of_task(std::string_view kind, const std::string& id) {
  return fmt::format("{} {}", kind, id);
}

std::vector<JsonNode> tasks_among_steps(const JsonNode& vehicle) {
  std::vector<JsonNode> tasks;
  for (const JsonNode& step :
       vehicle.find("steps") ? vehicle.at("steps").items() : std::vector<JsonNode>()) {
    const std::string type = step.at("type").text();
    if (is_among(type, "job pickup delivery")) {
      tasks.push_back(step);
    } else if (!is_among(type, "start break end")) {
      step.at("type").reject("it must be start, job, pickup, delivery, break or end");
    }
  }
  return tasks;
}

std::string id_of_step(const JsonNode& step,
                       const std::function<bool(const std::string&)>& is_a_stop) {
  const std::string id = step.at(step.find("id") ? "id" : "job").text();
  const std::string longer = name_of_task(step.at("type").text(), id);
  return is_a_stop(longer) ? longer : id;
}

}  // namespace routesim::routing
