#include "routing/course/needs.hpp"

namespace routesim::routing {

Needs needs_of(const Stop& stop) {
  Needs needs;
  needs.add(Need::kWindows, !stop.windows.empty() || stop.release > 0);
  needs.add(Need::kSeveralWindows, stop.windows.size() > 1);
  needs.add(Need::kTimesByKind, !stop.by_kind.empty());
  return needs;
}

Needs needs_of(const Problem& problem, const VehicleType& type) {
  Needs needs;
  needs.add(Need::kOwnRoads, !type.profile.empty());
  needs.add(Need::kTimeOfDay, !problem.data().traffic.periods.empty());
  for (const Break& rest : type.breaks) {
    needs.add(Need::kWindows, !rest.windows.empty());
    needs.add(Need::kSeveralWindows, rest.windows.size() > 1);
  }
  return needs;
}

Needs needs_of(const Problem& problem) {
  Needs needs;
  for (const Stop& stop : problem.stops()) needs |= needs_of(stop);
  for (const VehicleType& type : problem.fleet()) needs |= needs_of(problem, type);
  return needs;
}

}  // namespace routesim::routing
