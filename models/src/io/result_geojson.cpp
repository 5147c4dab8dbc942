// A result's first plan as GeoJSON (RFC 7946); docs/results.md lists the properties.
#include <fmt/format.h>

#include "io/json.hpp"
#include "models/io/file_kinds.hpp"
#include "models/io/result_files.hpp"
#include "models/io/route_sheet.hpp"
#include "routing/course/itinerary.hpp"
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

void add_route_features(const routing::Problem& problem, const PlanFigures& plan, std::size_t index,
                        Json& features) {
  const RouteFigures& route = plan.routes[index];
  const routing::VehicleType& type = problem.fleet()[plan.plan.routes[index].vehicle_type];
  const auto unit = problem.data().time_unit;
  const auto time = [&](double value) {
    return unit ? Json(time_of_day(value, unit)) : Json(value);
  };
  const auto text = [](const std::string& words) { return words.empty() ? Json() : Json(words); };
  const std::vector<routing::Point> way =
      route.streets.empty() ? positions_along(problem, plan.plan.routes[index]) : route.streets;
  if (way.size() > 1) {
    features.push_back(
        feature("LineString", json_of(way),
                {{"kind", "route"},
                 {"route", index + 1},
                 {"vehicle_type", type.name},
                 {"driver", text(type.driver)},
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
                                 {"window", text(windows_in_words(row.windows, unit))},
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
