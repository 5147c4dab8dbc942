// A result's first plan as GeoJSON (RFC 7946); docs/results.md lists the properties.
#include <cmath>
#include <span>

#include <fmt/format.h>

#include "io/json.hpp"
#include "models/io/file_kinds.hpp"
#include "models/io/result_files.hpp"
#include "models/io/route_sheet.hpp"
#include "routing/course/itinerary.hpp"
#include "routing/problem/drivers.hpp"
#include "support/quantities.hpp"
#include "support/wording.hpp"

namespace routesim::models {
namespace {

Json feature(const char* type, Json coordinates, Json properties) {
  return {{"type", "Feature"},
          {"geometry", {{"type", type}, {"coordinates", std::move(coordinates)}}},
          {"properties", std::move(properties)}};
}

/// The stop's own columns follow the properties, each under a name that is still free.
Json stop_feature(const routing::Stop& stop, Json properties) {
  properties["stop"] = stop.id;
  for (auto [heading, text] : stop.details) {
    while (properties.contains(heading)) heading += " of stop";
    properties[heading] = text;
  }
  const routing::Point place = stop.position.value_or(routing::Point());
  return feature("Point", {place.x, place.y}, std::move(properties));
}

/// On the globe a line is cut where it crosses the 180th meridian (RFC 7946, 3.1.9).
Json parts_of(const std::vector<routing::Point>& way, bool is_geographic) {
  Json parts = Json::array();
  std::vector<routing::Point> part = {way.front()};
  for (const routing::Point& next : std::span(way).subspan(1)) {
    if (const routing::Point last = part.back(); is_geographic && std::abs(next.x - last.x) > 180) {
      const double edge = std::copysign(180.0, last.x);
      const double across = next.x + 2 * edge - last.x;
      const double latitude = std::lerp(last.y, next.y, across == 0 ? 0 : (edge - last.x) / across);
      part.push_back({edge, latitude});
      parts.push_back(json_of(part));
      part = {{-edge, latitude}};
    }
    part.push_back(next);
  }
  parts.push_back(json_of(part));
  return parts;
}

void add_route_features(const routing::Problem& problem, const PlanFigures& plan, std::size_t index,
                        Json& features) {
  const RouteFigures& route = plan.routes[index];
  const routing::VehicleType& type = problem.fleet()[plan.plan.routes[index].vehicle_type];
  const Dial dial = routing::dial_of(problem);
  const auto time = [&](double value) {
    return dial.unit ? Json(time_of_day(value, dial)) : Json(value);
  };
  const auto text = [](const std::string& words) { return words.empty() ? Json() : Json(words); };
  const std::vector<routing::Point> way =
      route.streets.empty() ? positions_along(problem, plan.plan.routes[index]) : route.streets;
  if (way.size() > 1) {
    const Json parts = parts_of(way, problem.data().geographic);
    features.push_back(feature(
        parts.size() > 1 ? "MultiLineString" : "LineString", parts.size() > 1 ? parts : parts[0],
        {{"kind", "route"},
         {"route", index + 1},
         {"vehicle_type", type.name},
         {"driver", text(routing::driver_of(problem, plan.plan.routes[index]))},
         {"departure", time(route.with_mean_times.departure)},
         {"cost", route.cost.mean},
         {"on_time", route.exact_on_time.value_or(route.on_time.probability)},
         {"follows_streets", !route.streets.empty()}}));
  }
  for (const SheetRow& row : route_sheet(problem, plan, index)) {
    if (row.number == 0) continue;
    features.push_back(
        stop_feature(*row.stop, {{"kind", "visit"},
                                 {"route", index + 1},
                                 {"order", row.number},
                                 {"arrival", time(row.arrival)},
                                 {"window", text(windows_in_words(row.windows, dial))},
                                 {"promise_from", row.promise ? time(row.promise->open) : Json()},
                                 {"promise_to", row.promise ? time(row.promise->close) : Json()},
                                 {"late", row.late ? Json(row.late->probability) : Json()},
                                 {"deliver", text(amounts_in_words(row.delivered))},
                                 {"collect", text(amounts_in_words(row.collected))}}));
  }
}

}  // namespace

void check_can_be_mapped(const routing::Problem& problem, const std::filesystem::path& output) {
  if (extension_of(output) != ".geojson") return;
  for (const routing::Stop& stop : problem.stops()) {
    if (!stop.position)
      throw routing::InputError(
          fmt::format("cannot write {}: {} has no coordinates", output.string(), quoted(stop.id)));
  }
}

std::string to_geojson(const Result& result) {
  const PlanFigures& plan = result.plans.at(0);
  Json features = Json::array();
  for (std::size_t route = 0; route < plan.routes.size(); ++route)
    add_route_features(result.problem, plan, route, features);
  for (const routing::Stop& stop : result.problem.stops()) {
    if (stop.is_depot) features.push_back(stop_feature(stop, {{"kind", "depot"}}));
  }
  for (const routing::StopIndex stop : plan.left_out)
    features.push_back(stop_feature(result.problem.stops()[stop], {{"kind", "unserved"}}));
  return json_text({{"type", "FeatureCollection"},
                    {"name", result.problem.data().name},
                    {"features", std::move(features)}});
}

}  // namespace routesim::models
