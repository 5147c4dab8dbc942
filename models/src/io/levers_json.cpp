#include "io/levers_json.hpp"

namespace routesim::models {
namespace {

Json effect_json(const Effect& effect) {
  return {{"on_time", json_of(effect.on_time)},
          {"late_customers", json_of(effect.late_customers)},
          {"cost", json_of(effect.cost)}};
}

Json stop_levers_json(const std::vector<StopLevers>& all, const char* key) {
  Json list = Json::array();
  for (const StopLevers& one : all) {
    list.push_back({{key, one.name},
                    {"without_variance", effect_json(one.without_variance)},
                    {"shorter", effect_json(one.shorter)},
                    {"wider_window", effect_json(one.wider_window)}});
  }
  return list;
}

}  // namespace

Json levers_json(const routing::Problem& problem, const Levers& levers) {
  Json json = {{"days", levers.days},
               {"widening", levers.widening},
               {"stops", stop_levers_json(levers.stops, "stop")},
               {"groups", stop_levers_json(levers.groups, "group")},
               {"randomness", Json::array()}};
  for (const auto& [kind, without] : levers.randomness)
    json["randomness"].push_back({{"kind", kind}, {"without", effect_json(without)}});
  for (const FleetLever& lever : levers.fleet) {
    json["fleet"].push_back({{"vehicle_type", problem.fleet()[lever.vehicle_type].name},
                             {"vehicles", lever.vehicles},
                             {"count", lever.count},
                             {"effect", lever.is_enough ? effect_json(lever.effect) : Json()}});
  }
  if (!levers.fleet.empty()) json["search_noise"] = levers.search_noise;
  return json;
}

}  // namespace routesim::models
