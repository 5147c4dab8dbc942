// What going by way of a new customer adds to each leg of a route under rules.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "routing/search/annealing/ruled_routes.hpp"

namespace routesim::routing {

/// A customer or one end of a shipment, as it stands to each leg of the route in hand.
struct Newcomer {
  LocalNode node = kLocalDepot;
  TimeSegment visit;
  std::vector<Stems> trips;  ///< `out` leads to the customer
};

/// Fills in the trips for the legs from `first` up to but not including `last`.
template <class Routes>
void measure(Newcomer& end, const typename Routes::Route& route, const Routes& model,
             LocalRoads& roads, std::size_t first, std::size_t last) {
  const Lengths::Around times = roads.times.around(end.node);
  const Lengths::Around distances = roads.distances ? roads.distances->around(end.node) : times;
  if (end.trips.size() <= route.legs.size()) end.trips.resize(route.legs.size() + 1);
  if (first == 0)
    end.trips.front().out = model.stems(route.summary.gaps.front().from, end.node).out;
  for (std::size_t i = first == 0 ? 0 : first - 1; i < last; ++i) {
    const LocalNode next = route.legs[i].node;
    const Stems there = next != kLocalDepot ? Stems{{times.from(next), distances.from(next)},
                                                    {times.to(next), distances.to(next)}}
                                            : model.stems(route.summary.gaps[i].to, end.node);
    end.trips[i].back = there.back;
    end.trips[i + 1].out = there.out;
  }
}

/// For every leg. Under traffic the trips get the pace of the legs that they would replace.
template <class Routes>
void measure_at_the_hours(Newcomer& end, const typename Routes::Route& route, const Routes& model,
                          LocalRoads& roads) {
  measure(end, route, model, roads, 0, route.legs.size());
  for (std::size_t i = 0; i < route.summary.hours.size(); ++i) {
    end.trips[i].out.time *= route.summary.hours[i].factor;
    end.trips[i].back.time *= route.summary.hours[i].factor;
  }
}

inline Travel detour_of(const Newcomer& end, const RouteOutline::Gap& gap, int position) {
  return end.trips[position].out + end.trips[position].back - gap.leg;
}

/// What driving further costs at least: waiting may absorb the time.
struct DetourCost {
  Tariff tariff;
  double pace;
  double waiting;
  double toll = 0;  ///< less what the route pays for idling

  double operator()(Travel detour) const {
    return toll + tariff.of_detour(detour.time, detour.distance) -
           tariff.of_time(std::clamp(detour.time * pace, 0.0, waiting));
  }
};

/// The cut at a leg, if its trip cannot start before `release`.
inline Cut cut_after_release(const RouteOutline& outline, int position, double release,
                             double pace) {
  Cut cut = outline.gaps[position];
  const RouteOutline::Trip& trip = outline.trips[outline.gaps[position].trip];
  if (release <= trip.release) return cut;
  const double loading = trip.first_leg == 0 ? 0 : outline.gaps[trip.first_leg - 1].end.duration;
  cut.before = trip.until_loading.then(0, {loading, 0, release});
  for (const RouteOutline::Gap& gap :
       std::span(outline.gaps).subspan(trip.first_leg, position - trip.first_leg))
    cut.before = cut.before.then(gap.leg.time * pace, gap.end);
  return cut;
}

}  // namespace routesim::routing
