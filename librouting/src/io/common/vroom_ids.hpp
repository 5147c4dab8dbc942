// How a VROOM solution names the stops and vehicles of its problem.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "routesim/routing/problem.hpp"
#include "support/json_file.hpp"

namespace routesim::routing {

/// VROOM lets vehicles share an id, as for the two halves of a split shift. `number` counts them.
std::string name_of_vehicle(const std::string& id, std::size_t number);

/// Of those with the route's id, one that is not `taken` and whose shift holds the route.
std::optional<std::size_t> vehicle_of_route(const JsonNode& route,
                                            const std::vector<VehicleType>& fleet,
                                            const std::vector<std::size_t>& taken);

/// Of a pickup or a delivery whose id another task has too.
std::string name_of_task(std::string_view kind, const std::string& id);

/// The steps of a problem's vehicle that serve a stop.
std::vector<JsonNode> tasks_among_steps(const JsonNode& vehicle);

/// The id of the stop that a step serves.
std::string id_of_step(const JsonNode& step,
                       const std::function<bool(const std::string&)>& is_a_stop);

}  // namespace routesim::routing
