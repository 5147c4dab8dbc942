#include "revising/locks.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "routing/course/course.hpp"
#include "routing/problem/drivers.hpp"
#include "support/faults.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::models {
namespace {

using routing::Pin;

/// What the plan's file calls the route, its number, its vehicle and its driver.
std::vector<std::string> names_of(const routing::Problem& problem, const routing::KeptPlan& kept,
                                  std::size_t index) {
  const routing::Route& route = kept.plan.routes[index];
  return {index < kept.names.size() ? kept.names[index] : "", std::to_string(index + 1),
          problem.fleet()[route.vehicle_type].name, routing::driver_of(problem, route)};
}

/// By the first kind of name that any route answers to.
bool lock_by_name(const std::vector<std::vector<std::string>>& names, std::string_view wanted,
                  std::vector<bool>& is_locked) {
  bool found = false;
  for (std::size_t kind = 0; !names.empty() && kind < names.front().size() && !found; ++kind) {
    for (std::size_t route = 0; route < names.size(); ++route) {
      if (wanted.empty() || caseless(names[route][kind]) != caseless(wanted)) continue;
      is_locked[route] = found = true;
    }
  }
  return found;
}

void check_next(const routing::Problem& problem, const routing::KeptPlan& kept, std::size_t index,
                bool is_locked, Faults& faults) {
  const routing::Route& route = kept.plan.routes[index];
  const auto name = [&](routing::StopIndex stop) { return quoted(problem.stops()[stop].id); };
  std::optional<routing::StopIndex> earlier;
  for (const routing::StopIndex stop : route.stops) {
    const auto pin = kept.pins.find(stop);
    const bool is_next = pin != kept.pins.end() && pin->second == Pin::kNext;
    const routing::Shipment* shipment = problem.shipment_of(stop);
    const std::string start = fmt::format("{} is pinned next on route {} ({}), but", name(stop),
                                          index + 1, crew_of(problem, route));
    if (is_next && earlier && is_locked) {
      faults.add(kept.plan.source,
                 fmt::format("{} `lock` holds that route's order, with {} before it", start,
                             name(*earlier)));
    } else if (is_next && earlier) {
      faults.add(kept.plan.source,
                 fmt::format(
                     "{} {} is pinned {}", start, name(*earlier),
                     kept.pins.at(*earlier) == Pin::kNext ? "next too" : "in its order before it"));
    } else if (is_next && shipment != nullptr && shipment->delivery == stop) {
      faults.add(kept.plan.source, fmt::format("{} its goods have to be picked up at {} first",
                                               start, name(shipment->pickup)));
    }
    if (!earlier && (is_locked || (pin != kept.pins.end() && pin->second != Pin::kVehicle)))
      earlier = stop;
  }
}

}  // namespace

std::vector<bool> locked_routes(const routing::Problem& problem, const routing::KeptPlan& kept,
                                const std::vector<std::string>& locks) {
  std::vector<std::vector<std::string>> names;
  std::vector<std::string_view> known;
  for (std::size_t route = 0; route < kept.plan.routes.size(); ++route)
    names.push_back(names_of(problem, kept, route));
  for (const std::vector<std::string>& own : names)
    known.insert(known.end(), own.begin(), own.end());
  std::vector<bool> is_locked(names.size());
  for (const std::string& lock : locks) {
    if (lock_by_name(names, trimmed(lock), is_locked)) continue;
    for (std::size_t start = 0; start <= lock.size();) {
      const std::size_t end = std::min(lock.find(',', start), lock.size());
      const std::string_view part = trimmed(std::string_view(lock).substr(start, end - start));
      start = end + 1;
      if (lock_by_name(names, part, is_locked)) continue;
      const std::string meant = part.size() > 2 ? likely_meaning(part, known) : "";
      throw routing::InputError(fmt::format(
          "`lock` names {}, which is no number, vehicle or driver of the kept plan's {}{}",
          quoted(part), counted(names.size(), "route"),
          meant.empty() ? "" : fmt::format("; did you mean {}?", quoted(meant))));
    }
  }
  return is_locked;
}

void check_pins(const routing::Problem& problem, const routing::KeptPlan& kept,
                const std::vector<bool>& is_locked) {
  Faults faults;
  const auto name = [&](routing::StopIndex stop) { return quoted(problem.stops()[stop].id); };
  std::map<routing::StopIndex, std::size_t> route_of;
  for (std::size_t index = 0; index < kept.plan.routes.size(); ++index) {
    for (const routing::StopIndex stop : kept.plan.routes[index].stops) {
      if (const auto [first, is_new] = route_of.emplace(stop, index); !is_new)
        faults.add(
            kept.plan.source,
            fmt::format("{} is on route {} and again on route {}; a kept plan has each stop once",
                        name(stop), first->second + 1, index + 1));
    }
    check_next(problem, kept, index, is_locked[index], faults);
  }
  for (const auto& [stop, pin] : kept.pins) {
    if (!route_of.contains(stop))
      faults.add(kept.plan.source,
                 fmt::format("stop {} is pinned, but is on none of the plan's routes",
                             stop < problem.stops().size() ? name(stop) : std::to_string(stop)));
  }
  const auto is_tied = [&](routing::StopIndex stop) {
    return route_of.contains(stop) && (kept.pins.contains(stop) || is_locked[route_of[stop]]);
  };
  for (const auto& [pickup, delivery, amount] : problem.data().shipments) {
    if (is_tied(pickup) && is_tied(delivery) && route_of[pickup] != route_of[delivery])
      faults.add(kept.plan.source,
                 fmt::format("{} and its pickup {} are pinned to different vehicles",
                             name(delivery), name(pickup)));
  }
  faults.raise_if_any();
}

}  // namespace routesim::models
