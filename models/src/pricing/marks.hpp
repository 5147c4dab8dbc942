// Finds the anchors and the deadlines of a route that matter, and the stretches between them.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "models/exact/target.hpp"
#include "models/pricing/window_pricer.hpp"

namespace routesim::models {

// In deviations: how far an opening may lie behind an earlier anchor, or a closing past a later
// deadline, and still count.
inline constexpr double kAnchorReach = 2.5;
inline constexpr double kDeadlineReach = 1.5;
/// How long a wait makes up for any delay before it, in deviations.
inline constexpr double kOvertakingReach = 7;

inline constexpr double kStopsOfAUsualRoute = 15;  ///< of a route

/// Whether `gap` is under so many deviations.
inline bool is_within(double gap, double deviations, double variance) {
  return gap <= 0 || gap * gap < deviations * deviations * variance;
}

inline double last_closing(const routing::Gate& gate) {
  return gate.choices == nullptr ? gate.closing() : gate.choices->back().close - gate.offset;
}

inline void find_anchors(double earliest_departure, WindowPricer::Scratch& scratch) {
  scratch.anchors.assign(1, {0, earliest_departure});
  Mark latest = scratch.anchors.front();
  for (int point = 1; point < std::ssize(scratch.gates); ++point) {
    const routing::Gate& gate = scratch.gates[point - 1];
    if (gate.window.open == 0 || !is_within(latest.time - gate.opening(), kAnchorReach,
                                            scratch.spread.variance(latest.point, point)))
      continue;
    scratch.anchors.push_back({point, gate.opening()});
    if (gate.opening() > latest.time) latest = scratch.anchors.back();
  }
}

/// Of the customers; the return's depends on the departure.
inline void find_deadlines(WindowPricer::Scratch& scratch) {
  scratch.deadlines.clear();
  Mark tightest{0, routing::kUnlimited};
  for (int point = static_cast<int>(scratch.gates.size()) - 1; point > 0; --point) {
    const double closing = last_closing(scratch.gates[point - 1]);
    if (closing == routing::kUnlimited ||
        (closing > tightest.time && !is_within(closing - tightest.time, kDeadlineReach,
                                               scratch.spread.variance(point, tightest.point))))
      continue;
    scratch.deadlines.push_back({point, closing});
    if (closing < tightest.time) tightest = scratch.deadlines.back();
  }
}

/// Drops the openings that a vehicle leaving then will all but never wait for, and notes where a
/// long wait makes the past of no account.
inline void leave_at(double departure, WindowPricer::Scratch& scratch) {
  std::vector<Mark>& anchors = scratch.anchors;
  anchors.front().time = departure;
  std::erase_if(anchors, [&](const Mark& anchor) {
    return !is_within(departure - anchor.time, kAnchorReach,
                      scratch.spread.variance(0, anchor.point));
  });
  for (std::size_t later = 1, first = 0; later < anchors.size(); ++later) {
    while (!is_within(anchors[later].time - anchors[first].time, kOvertakingReach,
                      scratch.spread.variance(anchors[first].point, anchors[later].point)))
      anchors[first++].overtaken_at = anchors[later].point;
  }
}

/// The riskiest stretch to the deadline, with the hazard of them all.
inline Stretch stretch_to(const Mark& deadline, WindowPricer::Scratch& scratch) {
  scratch.to_one_deadline.clear();
  Stretch riskiest;
  for (const Mark& anchor : scratch.anchors) {
    if (anchor.point >= deadline.point) break;
    if (anchor.overtaken_at < deadline.point) continue;
    const double slack = deadline.time - anchor.time;
    const Stretch stretch{anchor.point, deadline.point, slack,
                          scratch.spread.overrun(anchor.point, deadline.point, slack)};
    if (stretch.overrun.hazard > riskiest.overrun.hazard) riskiest = stretch;
    if (stretch.overrun.hazard.value > 1e-9) scratch.to_one_deadline.push_back(stretch);
  }
  if (scratch.to_one_deadline.size() > 1) {
    const double factor =
        hazard_of_any(scratch.to_one_deadline, scratch.spread) / riskiest.overrun.hazard;
    riskiest.overrun.hazard = riskiest.overrun.hazard * factor;
    riskiest.overrun.mean *= factor;
  }
  return riskiest;
}

/// What it comes to that a stop's earlier window may be missed, so that the vehicle waits for its
/// next one.
struct Detention {
  Hazard hazard;
  double delay = 0;
};

inline Detention detention_at(int point, double limit, WindowPricer::Scratch& scratch) {
  const routing::Gate& gate = scratch.gates[point - 1];
  const auto next = std::ranges::find(*gate.choices, gate.window) + 1;
  if (next == gate.choices->end()) return {};
  const double reopening = next->open - gate.offset;
  const double missed =
      -std::expm1(-stretch_to({point, gate.closing()}, scratch).overrun.hazard.value);
  double fatal = 0;
  double last_anchor = gate.closing();
  for (int later = point + 1; later <= std::ssize(scratch.gates); ++later) {
    const routing::Gate& other = scratch.gates[later - 1];
    const double slack =
        (later == std::ssize(scratch.gates) ? limit : last_closing(other)) - reopening;
    last_anchor = std::max(last_anchor, other.opening());
    if (slack == routing::kUnlimited) continue;
    fatal = std::max(
        fatal,
        slack < 0 ? 1 : -std::expm1(-scratch.spread.overrun(point, later, slack).hazard.value));
  }
  return {hazard_of(Probability(missed * fatal)), missed * std::max(0.0, reopening - last_anchor)};
}

}  // namespace routesim::models
