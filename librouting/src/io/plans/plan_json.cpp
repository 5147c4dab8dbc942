// Plans in JSON: routesim's own results, and VROOM's solutions.
#include <algorithm>

#include <fmt/format.h>

#include "io/common/vroom_ids.hpp"
#include "io/plans/plan_names.hpp"
#include "routing/io/plans/plans.hpp"
#include "support/versions.hpp"
#include "support/wording.hpp"

namespace routesim::routing {
namespace {

Route result_route(const JsonNode& node, const Problem& problem, Faults& faults) {
  RouteBuilder builder(problem, faults);
  builder.route.vehicle_type =
      vehicle_type_named(problem, node.at("vehicle_type").text(), node.where(), faults);
  if (const auto departure = node.find("departure")) builder.route.departure = departure->amount();
  const std::vector<JsonNode> pauses =
      node.find("pauses") ? node.at("pauses").items() : std::vector<JsonNode>();
  auto pause = pauses.begin();
  const auto pause_until = [&](std::size_t position) {
    for (; pause != pauses.end() && pause->at("before").index() <= position; ++pause) {
      if (const auto depot = pause->find("depot")) {
        builder.add(depot->text(), depot->where());
      } else {
        builder.add_break(pause->where());
      }
    }
  };
  for (const JsonNode& stop : node.at("stops").items()) {
    pause_until(builder.route.stops.size());
    builder.add(stop.text(), stop.where());
  }
  pause_until(builder.route.stops.size());
  return builder.finish();
}

/// VROOM plans in hundredths of a second and prints whole ones, so a route that it starts as late
/// as can be may seem up to a second late.
void unround_departure(Route& route, const Problem& problem) {
  if (!route.departure || schedule(problem, route).on_time) return;
  Route earlier = route;
  for (int hundredths = 1; hundredths <= 100; ++hundredths) {
    earlier.departure = std::max(problem.fleet()[route.vehicle_type].shift.open,
                                 *route.departure - hundredths / 100.0);
    if (!schedule(problem, earlier).on_time) continue;
    route = earlier;
    return;
  }
}

Route vroom_route(const JsonNode& node, const Problem& problem, const Plan& so_far,
                  Faults& faults) {
  RouteBuilder builder(problem, faults);
  std::vector<std::size_t> taken;
  std::ranges::transform(so_far.routes, std::back_inserter(taken), &Route::vehicle_type);
  const auto vehicle = vehicle_of_route(node, problem.fleet(), taken);
  builder.route.vehicle_type =
      vehicle ? *vehicle
              : vehicle_type_named(problem, node.at("vehicle").text(), node.where(), faults);
  const auto steps = node.at("steps").items();
  for (const JsonNode& step : steps) {
    const std::string type = step.at("type").text();
    if (type == "job" || type == "pickup" || type == "delivery") {
      builder.add(
          id_of_step(step,
                     [&](const std::string& id) { return problem.find_stop(id).has_value(); }),
          step.where());
    } else if (type == "break") {
      builder.add_break(step.where());
    } else if (type != "start" && type != "end") {
      faults.add(step.where(), fmt::format("a step of type {} is not supported", quoted(type)));
    }
  }
  if (const auto arrival = steps.empty() ? std::nullopt : steps.front().find("arrival")) {
    builder.route.departure = arrival->amount();
  }
  Route route = builder.finish();
  unround_departure(route, problem);
  return route;
}

}  // namespace

Plan read_chosen_plan(const JsonNode& root, std::string_view choice, const Problem& problem,
                      Faults& faults) {
  if (const auto version = root.find("format_version"))
    require_known_version(version->index(), root.where());
  std::map<std::string, JsonNode, std::less<>> plans;
  std::vector<std::string> names;
  const auto offer = [&](const std::string& name, const JsonNode& node) {
    plans.emplace(names.emplace_back(name), node);
  };
  for (const JsonNode& node : root.at("plans").items())
    offer(std::to_string(names.size() + 1), node);
  if (names.empty()) root.at("plans").reject("it must hold a plan");
  const std::vector<JsonNode> ranked = root.at("plans").items();
  const auto smaller = std::ranges::find_if(ranked, [&](const JsonNode& other) {
    return other.at("routes").value().size() < ranked.front().at("routes").value().size();
  });
  if (const auto node = root.find("fewer_vehicles_plan")) {
    offer("fewer", *node);
  } else if (smaller != ranked.end()) {
    offer("fewer", *smaller);
  }
  if (const auto node = root.find("mean_time_plan")) offer("mean", *node);
  const auto chosen = plans.find(choice);
  if (chosen == plans.end())
    faults.stop(root.where(), fmt::format("the result has no plan {}; it has {}", quoted(choice),
                                          some_of(names, 12)));
  Plan plan;
  for (const JsonNode& route : chosen->second.at("routes").items())
    plan.routes.push_back(result_route(route, problem, faults));
  return plan;
}

Plan read_plan_json(const JsonNode& root, const Problem& problem, Faults& faults) {
  if (root.find("plans")) return read_chosen_plan(root, "1", problem, faults);
  Plan plan;
  if (const auto routes = root.find("routes")) {
    for (const JsonNode& route : routes->items())
      plan.routes.push_back(vroom_route(route, problem, plan, faults));
  } else {
    faults.stop(root.where(),
                "this is neither a result of routesim (with \"plans\") nor a VROOM solution (with "
                "\"routes\")");
  }
  return plan;
}

}  // namespace routesim::routing
