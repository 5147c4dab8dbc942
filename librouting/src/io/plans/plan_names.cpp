#include "io/plans/plan_names.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "io/common/columns.hpp"
#include "routing/problem/break_terms.hpp"
#include "routing/problem/collections.hpp"
#include "routing/problem/drivers.hpp"
#include "routing/problem/rules.hpp"
#include "support/numbers.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::routing {
namespace {

/// A plan may be from a day when another column gave the ids, such as the customers' names.
std::optional<StopIndex> only_stop_described_as(const Problem& problem, std::string_view id) {
  const auto is_it = [&](const Stop& stop) {
    return std::ranges::any_of(stop.details, [&](const StopDetail& detail) {
      return detail.text == id && identify(detail.heading, kStopColumns).name == "id";
    });
  };
  if (id.empty() || std::ranges::count_if(problem.stops(), is_it) != 1) return std::nullopt;
  return std::ranges::find_if(problem.stops(), is_it) - problem.stops().begin();
}

}  // namespace

std::optional<std::size_t> type_of_vehicle(const Problem& problem, std::size_t number) {
  if (problem.fleet().size() == 1) return 0;
  for (std::size_t type = 0; type < problem.fleet().size() && number > 0; ++type) {
    if (number <= problem.fleet()[type].count) return type;
    number -= problem.fleet()[type].count;
  }
  return std::nullopt;
}

std::size_t vehicle_type_named(const Problem& problem, std::string_view name,
                               std::string_view where, Faults& faults) {
  if (const auto type = problem.find_vehicle_type(name)) return *type;
  std::vector<std::string_view> names;
  for (const VehicleType& type : problem.fleet()) names.emplace_back(type.name);
  faults.stop(where, unknown_name("vehicle type", name, names));
}

void PlanBuilder::add(Route route, std::string_view name) {
  const bool collects =
      !kept.collections.empty() && kept.collections.back().route == kept.plan.routes.size();
  if (route.stops.empty() && cancelled.empty() && !collects) return;
  kept.plan.routes.push_back(std::move(route));
  kept.names.emplace_back(name);
  kept.cancelled.push_back(std::exchange(cancelled, {}));
}

bool PlanBuilder::pin(StopIndex stop, std::string_view word) {
  const std::string name = canonical_name(word);
  for (const auto& [pin, words] :
       {std::pair(Pin::kVehicle, "vehicle this_vehicle van this_van truck route driver"),
        std::pair(Pin::kOrder, "order this_order sequence yes y x true 1 lock locked pin pinned"),
        std::pair(Pin::kNext, "next first")}) {
    if (!is_among(name, words)) continue;
    kept.pins[stop] = pin;
    return true;
  }
  return means_nothing(word) || is_among(name, "no n false 0 none free");
}

void RouteBuilder::name_driver(std::string_view driver) {
  if (!means_nothing(driver) &&
      !is_same_driver(driver, problem_->fleet()[route.vehicle_type].driver))
    route.driver = driver;
}

void RouteBuilder::add(StopIndex stop) {
  if (problem_->stops()[stop].is_depot) {
    if (!route.stops.empty()) depot_ = stop;
    return;
  }
  if (const auto depot = std::exchange(depot_, std::nullopt))
    route.reloads.push_back({route.stops.size(), *depot});
  route.stops.push_back(stop);
}

void RouteBuilder::add(std::string_view id, std::string_view where) {
  const std::vector<std::string> words = words_in(id.substr(0, 100));
  if (const auto stop = problem_->find_stop(id)) {
    add(*stop);
  } else if (!words.empty() && is_among(words.front(), "break lunch pause")) {
    add_break(where);
  } else if (const auto described = only_stop_described_as(*problem_, id)) {
    add(*described);
  } else if (const auto collection = collection_named(*problem_, id)) {
    if (plan_ == nullptr || plan_->use != PlanUse::kKeep)
      return faults_->add(
          where,
          fmt::format("{} fetches goods during the day, so the plan needs `progress`", quoted(id)));
    plan_->kept.collections.push_back(
        {collection->stop, collection->from, plan_->kept.plan.routes.size(), route.stops.size()});
  } else if (plan_ != nullptr && plan_->use == PlanUse::kKeep && !id.empty()) {
    plan_->unknown.push_back({std::string(id), std::string(where)});
    plan_->cancelled.emplace_back(id);
  } else {
    faults_->add(where, fmt::format("the problem has no stop {}", quoted(id)));
  }
}

void RouteBuilder::add_break(std::string_view where) {
  route.breaks.push_back(route.stops.size() + route.reloads.size() + (depot_ ? 1 : 0));
  last_break_ = where;
}

void RouteBuilder::start_a_trip(std::string_view where) {
  if (depot_ || route.stops.empty()) return;
  const VehicleType& type = problem_->fleet()[route.vehicle_type];
  const std::vector<StopIndex> depots = reload_depots_of(type);
  if (depots.empty())
    return faults_->add(where, fmt::format("{} starts another trip, but has no depot to reload at",
                                           quoted(type.name)));
  depot_ = depots.front();
}

Route RouteBuilder::finish() {
  const VehicleType& type = problem_->fleet()[route.vehicle_type];
  if (breaks_move(type)) route.breaks.clear();
  // A plan need not list the breaks that its route is home too early for.
  while (!route.breaks.empty() && route.breaks.size() < type.breaks.size() &&
         lapses_by(type.breaks[route.breaks.size()], 0))
    route.breaks.push_back(route.stops.size() + route.reloads.size());
  for (std::size_t& leg : route.breaks)
    leg = std::min(leg, route.stops.size() + route.reloads.size());
  if (!route.breaks.empty() && route.breaks.size() != type.breaks.size()) {
    faults_->add(last_break_, fmt::format("the route has {}, but the fleet gives {} {}",
                                          counted(route.breaks.size(), "break"), quoted(type.name),
                                          counted(type.breaks.size(), "break")));
    route.breaks.clear();
  }
  return route;
}

}  // namespace routesim::routing
