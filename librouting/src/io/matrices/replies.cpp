#include "io/matrices/replies.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "io/common/globe.hpp"
#include "io/matrices/matrices.hpp"
#include "support/numbers.hpp"
#include "support/wording.hpp"

namespace routesim::routing {
namespace {

double metres_in_unit(const std::optional<JsonNode>& unit, double usual) {
  if (!unit) return usual;
  const auto metres = metres_in(unit->text());
  if (!metres) unit->reject("it must be m, km or mi");
  return *metres;
}

void scale_distances(RoadTable& table, double metres) {
  for (double& distance : table.distances) distance *= metres;
}

RoadTable table_of_rows(const JsonNode& lists, Faults& faults) {
  RoadTable table{lists.at("durations").value().size(),
                  json_cells(lists.at("durations"), faults, kLeastRoadLength)};
  if (const auto distances = lists.find("distances")) {
    table.distances = json_cells(*distances, faults, kLeastRoadLength);
    if (table.distances.size() != table.durations.size())
      distances->reject("it must be as large as the durations");
  }
  return table;
}

/// `lengths` gives an element's time and distance, where it has them.
template <class Lengths>
RoadTable table_of_elements(const std::vector<JsonNode>& rows, Lengths lengths, Faults& faults) {
  RoadTable table{rows.size()};
  bool has_distances = true;
  for (const JsonNode& row : rows) {
    require_matrix_within_limit(rows.size(), row.where(), faults);
    const std::vector<JsonNode> elements = row.items();
    if (elements.size() != rows.size())
      faults.stop(row.where(),
                  fmt::format("each of the {0} rows must be a list of {0} values", rows.size()));
    for (const JsonNode& element : elements) {
      const auto [time, distance] = lengths(element);
      table.durations.push_back(time ? time->amount() : kNoRoad);
      table.distances.push_back(distance ? distance->amount() : kNoRoad);
      has_distances = has_distances && (distance || !time);
    }
  }
  if (!has_distances) table.distances.clear();
  return table;
}

void read_waypoints(const JsonNode& reply, std::string_view targets_key, RoadTable& table,
                    Faults& faults) {
  const auto sources = reply.find("sources");
  const auto targets = reply.find(targets_key);
  if (!sources) return;
  table.waypoints = waypoints_in(*sources);
  if (table.waypoints.size() != table.size) table.waypoints.clear();
  const std::vector<Waypoint> ends = targets ? waypoints_in(*targets) : std::vector<Waypoint>();
  for (std::size_t i = 0; i < std::min(ends.size(), table.waypoints.size()); ++i) {
    const double apart = metres_apart(ends[i].position, table.waypoints[i].position);
    if (apart <= 50 + ends[i].moved.value_or(0) + table.waypoints[i].moved.value_or(0)) continue;
    faults.stop(reply.where(),
                fmt::format("source {0} and destination {0} are {1} m apart; ask for the table "
                            "from every stop to every stop, in one order",
                            i + 1, grouped(apart)));
  }
}

RoadTable osrm_or_openrouteservice(const JsonNode& reply, Faults& faults) {
  if (const auto code = reply.find("code"); code && code->text() != "Ok")
    code->reject("OSRM reports an error in place of a table");
  RoadTable table = table_of_rows(reply, faults);
  const auto metadata =
      reply.find(reply.find("metadata") ? "metadata" : "info");  // before version 5
  const auto query = metadata ? metadata->find("query") : std::nullopt;
  scale_distances(table, metres_in_unit(query ? query->find("units") : std::nullopt, 1));
  read_waypoints(reply, "destinations", table, faults);
  if (const auto guessed = reply.find("fallback_speed_cells");
      guessed && !guessed->value().empty()) {
    faults.warn(
        guessed->where(),
        fmt::format("OSRM found no road for {}, and gave a straight line at its fallback speed",
                    counted(guessed->value().size(), "trip")));
  }
  return table;
}

RoadTable valhalla(const JsonNode& reply, const JsonNode& lists, Faults& faults) {
  const auto lengths = [](const JsonNode& element) {
    return std::pair(element.find("time"), element.find("distance"));
  };
  RoadTable table = lists.value().is_object() ? table_of_rows(lists, faults)
                                              : table_of_elements(lists.items(), lengths, faults);
  scale_distances(table, metres_in_unit(reply.find("units"), 1000));
  read_waypoints(reply, "targets", table, faults);
  return table;
}

/// Its values are seconds and metres, whatever units its texts are in.
RoadTable google_distance_matrix(const JsonNode& reply, Faults& faults) {
  if (const auto status = reply.find("status"); status && status->text() != "OK")
    status->reject("Google reports an error in place of a table");
  std::vector<JsonNode> rows;
  for (const JsonNode& row : reply.at("rows").items()) rows.push_back(row.at("elements"));
  const auto lengths = [](const JsonNode& element) {
    if (const auto status = element.find("status");
        status && status->text() != "OK" && status->text() != "ZERO_RESULTS")
      status->reject(
          "Google reports an error for this trip, which does not mean that there is no road");
    const auto value = [&](std::string_view key) {
      return element.find(key) ? element.at(key).find("value") : std::nullopt;
    };
    return std::pair(
        value(element.find("duration_in_traffic") ? "duration_in_traffic" : "duration"),
        value("distance"));
  };
  return table_of_elements(rows, lengths, faults);
}

/// Its elements come in any order, and leave out whatever is 0.
RoadTable google_routes(const JsonNode& reply, Faults& faults) {
  const std::vector<JsonNode> elements = reply.items();
  const auto size = static_cast<std::size_t>(std::sqrt(static_cast<double>(elements.size())));
  if (size * size != elements.size())
    reply.reject("it must have an element from every stop to every stop");
  RoadTable table{size, std::vector(size * size, -1.0), std::vector<double>(size * size)};
  for (const JsonNode& element : elements) {
    const auto index = [&](std::string_view key) {
      return element.find(key) ? element.at(key).index() : 0;
    };
    const std::size_t at = index("originIndex") * size + index("destinationIndex");
    if (std::max(index("originIndex"), index("destinationIndex")) >= size ||
        table.durations[at] >= 0)
      faults.stop(element.where(),
                  "its origin and destination repeat another's, or lie outside the table");
    if (const auto status = element.find("status"); status && status->amount_or("code", 0) != 0)
      status->at("code").reject(
          "Google reports an error for this trip, which does not mean that there is no road");
    const auto duration = element.find("duration");
    const auto seconds = duration ? spelt_duration(duration->text()) : std::optional(kNoRoad);
    if (!seconds) duration->reject("it must be seconds, such as \"160s\"");
    const bool has_no_road =
        element.find("condition") && element.at("condition").text() == "ROUTE_NOT_FOUND";
    table.durations[at] = *seconds;
    if (has_no_road) table.durations[at] = kNoRoad;
    table.distances[at] = element.amount_or("distanceMeters", 0);
  }
  if (std::ranges::count(table.distances, 0) == std::ssize(table.distances))
    table.distances.clear();
  return table;
}

}  // namespace

std::vector<Waypoint> waypoints_in(const JsonNode& list) {
  std::vector<Waypoint> waypoints;
  for (const JsonNode& item : list.items()) {
    if (item.value().is_array()) return waypoints_in(item);  // as older Valhallas nest them
    if (!item.value().is_object()) return {};
    const auto location = item.find("location");
    const std::vector<JsonNode> pair = location ? location->items() : std::vector<JsonNode>();
    if (pair.size() != 2 && !item.find("lat")) return {};
    Waypoint& waypoint = waypoints.emplace_back(
        Waypoint{pair.size() == 2 ? Point{pair[0].number(), pair[1].number()}
                                  : Point{item.at("lon").number(), item.at("lat").number()}});
    if (std::abs(waypoint.position.x) > 360 || std::abs(waypoint.position.y) > 360)
      item.reject("it must be a longitude and a latitude");
    for (const char* key : {"distance", "snapped_distance"}) {
      if (item.find(key)) waypoint.moved = item.at(key).amount();
    }
  }
  return waypoints;
}

RoadTable read_reply(const JsonNode& reply, Faults& faults) {
  if (reply.value().is_array()) return google_routes(reply, faults);
  if (const auto lists = reply.find("sources_to_targets")) return valhalla(reply, *lists, faults);
  if (reply.find("rows")) return google_distance_matrix(reply, faults);
  if (const auto error = reply.find("error"))
    error->reject("the engine reports an error in place of a table");
  return osrm_or_openrouteservice(reply, faults);
}

Profile roads_in_reply(const TextFile& file, const std::vector<Stop>& stops, bool geographic,
                       Faults& faults) {
  std::vector<std::string> ids;
  std::vector<Point> positions;
  for (const Stop& stop : stops) {
    ids.push_back(stop.id);
    if (geographic && stop.position) positions.push_back(*stop.position);
  }
  if (positions.size() < stops.size()) positions.clear();
  const nlohmann::json document = parse_json(file, faults);
  return profile_for(read_reply(JsonNode(document, file.name, faults), faults), ids, positions,
                     file.name, faults);
}

}  // namespace routesim::routing
