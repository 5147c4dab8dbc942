#include "routing/course/needs.hpp"

#include "routing/problem/break_terms.hpp"
#include "routing/problem/lateness.hpp"

namespace routesim::routing {

Needs needs_of(const Stop& stop) {
  Needs needs;
  needs.add(Need::kWindows, !stop.windows.empty() || stop.release > 0 || stop.due);
  const LateTerms terms(stop);
  needs.add(Need::kLatePrices, terms.is_priced());
  needs.add(Need::kSoftDeadline, terms.is_soft());
  needs.add(Need::kServingInGaps, terms.serves_in_gaps());
  needs.add(Need::kTurningAway, terms.turns_away());
  needs.add(Need::kSeveralWindows, stop.windows.size() > 1);
  needs.add(Need::kTimesByKind, !stop.by_kind.empty());
  return needs;
}

Needs needs_of(const Problem& problem, const VehicleType& type) {
  Needs needs;
  needs.add(Need::kOwnRoads, !type.profile.empty());
  needs.add(Need::kTimeOfDay, !problem.data().traffic.periods.empty());
  needs.add(Need::kLooseBreaks, breaks_move(type));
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
