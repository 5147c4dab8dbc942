// A route with mean times on either side of one leg, and the slack that a visit there would use up.
#pragma once

#include <algorithm>

#include "routing/search/core/penalties.hpp"
#include "routing/search/segments/sequence.hpp"

namespace routesim::routing {

struct Cut {
  TimeSegment before;       ///< from the departure until the leg starts
  TimeSegment after;        ///< from the end of the leg to the return
  float spread_before = 0;  ///< of the stops since the last wait
  float spread_after = 0;   ///< of those until the deadline that binds

  /// When the leg starts, at the earliest.
  [[nodiscard]] double ready() const { return before.earliest + before.duration - before.warp; }
};

/// Of the route with a visit in place of the cut's leg.
inline double warp_with(const Cut& cut, const TimeSegment& visit, double arriving, double leaving) {
  const double arrival = cut.ready() + arriving;
  const double in_time = std::min(arrival, visit.latest);
  const double next_arrival = std::max(in_time, visit.earliest) + visit.duration + leaving;
  return cut.before.warp + (arrival - in_time) + cut.after.warp +
         (next_arrival - std::min(next_arrival, cut.after.latest));
}

/// A visit in place of a cut's leg. Times are the vehicle's own.
struct Squeeze {
  TimeSegment visit;
  float spread;
  double arriving;
  double leaving;
  double replaced;
  double spare_before;  ///< of the limit on duration
  double spare_after;
  float spread_at_end;
  double shift_end;
};

/// About the least that is lost at the visit's own deadline, at the next that binds, or at the
/// limit.
template <SequencePricer Pricer>
double rise_by_slack(const Pricer& pricer, const Penalties& penalties, const Cut& cut,
                     const Squeeze& squeeze) {
  const auto value = [&](double slack, double spread) {
    const Price price = pricer.price_of_slack(slack, spread);
    return penalties.value({price.cost, price.hazard, 0, price.excess});
  };
  const TimeSegment& visit = squeeze.visit;
  const double arrival = cut.ready() + squeeze.arriving;
  const double next_arrival = std::max(arrival, visit.earliest) + visit.duration + squeeze.leaving;
  const float before = arrival < visit.earliest ? 0 : cut.spread_before;
  double rise = value(visit.latest - arrival, cut.spread_before);
  const bool shift_binds = squeeze.shift_end != kUnlimited &&
                           !exceeds(squeeze.shift_end, cut.after.latest + cut.after.duration);
  if (shift_binds && !pricer.minds_limits()) return rise;
  rise = std::max(
      rise, value(cut.after.latest - next_arrival, before + squeeze.spread + cut.spread_after));
  if (rise > 0)
    rise -= value(cut.after.latest - cut.ready() - squeeze.replaced,
                  cut.spread_before + cut.spread_after);
  if (!pricer.minds_limits()) return std::max(0.0, rise);
  if (const double at_limit = value(squeeze.spare_after, squeeze.spread_at_end + squeeze.spread);
      at_limit > rise)
    rise = std::max(rise, at_limit - value(squeeze.spare_before, squeeze.spread_at_end));
  return std::max(0.0, rise);
}

}  // namespace routesim::routing
