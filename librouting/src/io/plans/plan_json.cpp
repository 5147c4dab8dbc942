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

void read_commitments(const JsonNode& route, PlanBuilder& plan) {
  const auto items = [&](std::string_view key) {
    return route.find(key) ? route.at(key).items() : std::vector<JsonNode>();
  };
  for (const JsonNode& visit : items("visits")) {
    const auto stop = plan.problem.find_stop(visit.at("stop").text());
    const auto ends = visit.find("promise") ? visit.at("promise").items() : std::vector<JsonNode>();
    if (stop && ends.size() == 2) plan.kept.promises[*stop] = {ends[0].amount(), ends[1].amount()};
  }
  for (const JsonNode& pin : items("pins")) {
    const auto stop = plan.problem.find_stop(pin.at("stop").text());
    if (stop && !plan.pin(*stop, pin.at("pin").text()))
      pin.at("pin").reject("it must be vehicle, order or next");
  }
}

Route result_route(const JsonNode& node, PlanBuilder& plan) {
  RouteBuilder builder(plan);
  if (plan.use == PlanUse::kKeep) read_commitments(node, plan);
  builder.route.vehicle_type =
      vehicle_type_named(plan.problem, node.at("vehicle_type").text(), node.where(), plan.faults);
  if (const auto driver = node.find("driver")) builder.name_driver(driver->text());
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

Route vroom_route(const JsonNode& node, PlanBuilder& plan) {
  const Problem& problem = plan.problem;
  Faults& faults = plan.faults;
  RouteBuilder builder(plan);
  std::vector<std::size_t> taken;
  std::ranges::transform(plan.kept.plan.routes, std::back_inserter(taken), &Route::vehicle_type);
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

/// Those of a VROOM problem's vehicles. Their breaks are left to be placed.
void add_steps(const JsonNode& vehicles, PlanBuilder& plan) {
  std::map<std::string, std::size_t> with_id;
  const auto is_a_stop = [&](const std::string& id) {
    return plan.problem.find_stop(id).has_value();
  };
  for (const JsonNode& vehicle : vehicles.items()) {
    const std::string id = vehicle.at("id").text();
    const std::string name = name_of_vehicle(id, ++with_id[id]);
    const std::vector<JsonNode> tasks = tasks_among_steps(vehicle);
    if (tasks.empty()) continue;
    RouteBuilder builder(plan);
    builder.route.vehicle_type =
        vehicle_type_named(plan.problem, name, vehicle.where(), plan.faults);
    for (const JsonNode& step : tasks) builder.add(id_of_step(step, is_a_stop), step.where());
    plan.add(builder.finish());
  }
}

}  // namespace

void read_chosen_plan(const JsonNode& root, std::string_view choice, PlanBuilder& plan) {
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
    plan.faults.stop(root.where(), fmt::format("the result has no plan {}; it has {}",
                                               quoted(choice), some_of(names, 12)));
  for (const JsonNode& route : chosen->second.at("routes").items())
    plan.add(result_route(route, plan));
}

void read_plan_json(const JsonNode& root, PlanBuilder& plan) {
  if (root.find("plans")) return read_chosen_plan(root, "1", plan);
  if (const auto routes = root.find("routes")) {
    for (const JsonNode& route : routes->items()) plan.add(vroom_route(route, plan));
    return;
  }
  if (const auto vehicles = root.find("vehicles")) add_steps(*vehicles, plan);
  if (plan.kept.plan.routes.empty())
    plan.faults.stop(
        root.where(),
        "this is neither a result of routesim (with \"plans\") nor a VROOM solution (with "
        "\"routes\"), nor a VROOM problem whose vehicles have \"steps\"");
}

}  // namespace routesim::routing
