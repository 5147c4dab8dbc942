#include "io/changes_json.hpp"

namespace routesim::models {
namespace {

Json route_number(std::optional<std::size_t> index) { return index ? Json(*index + 1) : Json(); }

Json totals_json(const Totals& totals) {
  return {{"cost", totals.cost},
          {"on_time", totals.on_time},
          {"late_customers", totals.late_customers}};
}

Json changes_json(const Result& result, const Changes& changes) {
  const auto id = [&](routing::StopIndex stop) { return result.problem.stops()[stop].id; };
  Json json = {{"before", totals_json(changes.before)}, {"cancelled", changes.cancelled}};
  for (const char* list : {"stops", "routes", "promises", "places"}) json[list] = Json::array();
  for (const auto& [stop, before, after, keeps_vehicle] : changes.stops) {
    const char* kind = !before         ? "new"
                       : !after        ? "left_out"
                       : keeps_vehicle ? "reordered"
                                       : "moved";
    json["stops"].push_back({{"stop", id(stop)},
                             {"change", kind},
                             {"before", route_number(before)},
                             {"after", route_number(after)}});
  }
  for (const auto& [before, after, name, reason] : changes.routes)
    json["routes"].push_back({{"before", route_number(before)},
                              {"after", route_number(after)},
                              {"name", name},
                              {"reason", reason}});
  for (const auto& [stop, before, after] : changes.promises)
    json["promises"].push_back({{"stop", id(stop)},
                                {"before", {before.open, before.close}},
                                {"after", after ? Json{after->open, after->close} : Json()}});
  for (const PlaceForOrder& place : changes.places) {
    json["places"].push_back({{"route", route_number(place.route)},
                              {"vehicle_type", result.problem.fleet()[place.vehicle_type].name},
                              {"follows", place.follows ? Json(id(*place.follows)) : Json()},
                              {"totals", totals_json(place.totals)},
                              {"meets_target", place.meets_target}});
  }
  if (changes.freedom)
    json["freedom"] = {{"saving", changes.freedom->saving}, {"moved", changes.freedom->moved}};
  json["tables"] = json_of(tables_of_changes(result));
  return json;
}

}  // namespace

Json json_of(const std::vector<WordTable>& tables) {
  Json list = Json::array();
  for (const auto& [title, headings, rows] : tables)
    list.push_back({{"title", title}, {"headings", headings}, {"rows", rows}});
  return list;
}

void add_changes(const Result& result, Json& document) {
  if (const auto& balance = result.balance) {
    document["balance"] = {{"limit", or_null(balance->limit)},
                           {"min_vehicles", balance->min_vehicles},
                           {"kept", balance->is_kept},
                           {"spread", balance->spread},
                           {"spread_without", balance->spread_without},
                           {"price", balance->price}};
  }
  if (!result.changes) return;
  document["changes"] = changes_json(result, *result.changes);
  Json& routes = document["plans"][0]["routes"];
  for (const std::size_t index : result.changes->locked) routes[index]["locked"] = true;
  for (std::size_t index = 0; index < routes.size(); ++index) {
    for (const routing::StopIndex stop : result.plans.front().plan.routes[index].stops) {
      if (const std::string_view pin = pin_of(result, stop); !pin.empty())
        routes[index]["pins"].push_back({{"stop", result.problem.stops()[stop].id}, {"pin", pin}});
    }
  }
}

}  // namespace routesim::models
