#include <algorithm>
#include <optional>
#include <stdexcept>

#include "reference/day.hpp"

namespace routesim::reference {
namespace {

using routing::ProblemData;
using routing::StopIndex;
using routing::VehicleType;
using End = std::optional<StopIndex>;

std::size_t place_of(const ProblemData& data, StopIndex stop) {
  return data.stops[stop].place.value_or(stop);
}

Leg road(const ProblemData& data, const VehicleType& vehicle, End from, End to) {
  if (!from || !to) return {};
  const routing::Profile roads = vehicle.profile.empty()
                                     ? routing::Profile{data.durations, data.distances}
                                     : data.profiles.at(vehicle.profile);
  const std::size_t a = place_of(data, *from);
  const std::size_t b = place_of(data, *to);
  Leg leg{.travel = roads.durations(a, b) / vehicle.speed_factor,
          .distance = roads.distances ? (*roads.distances)(a, b) : 0};
  for (const routing::TrafficPeriod& period : data.traffic.periods) {
    const routing::Matrix& matrix = period.durations ? *period.durations : roads.durations;
    leg.travel_by_period.push_back(period.factor * matrix(a, b) / vehicle.speed_factor);
  }
  return leg;
}

Leg to_customer(const ProblemData& data, const VehicleType& vehicle, End from, StopIndex to) {
  const routing::Stop& stop = data.stops[to];
  const routing::WorkTimes work = stop.by_kind.contains(vehicle.kind)
                                      ? stop.by_kind.at(vehicle.kind)
                                      : routing::WorkTimes{1, stop.setup};
  Leg leg = road(data, vehicle, from, to);
  leg.to = Leg::To::kCustomer;
  leg.customer = to;
  leg.windows = stop.windows;
  leg.due = stop.due;
  leg.late_cost = stop.late_cost.value_or(0);
  leg.late_fee = stop.late_fee.value_or(0);
  leg.skips = stop.when_late == routing::WhenLate::kSkip;
  leg.setup = from && place_of(data, *from) == place_of(data, to) ? 0 : work.setup;
  leg.service_factor = work.service_factor * vehicle.service_factor;
  leg.mean_service = leg.service_factor * stop.service;
  return leg;
}

/// When the last of the goods is released for the trip that begins at this position.
double release_of_trip(const ProblemData& data, const routing::Route& route, std::size_t first) {
  std::size_t end = route.stops.size();
  for (const routing::Reload& reload : route.reloads) {
    if (reload.before > first) end = std::min(end, reload.before);
  }
  double release = 0;
  for (std::size_t i = first; i < end; ++i)
    release = std::max(release, data.stops[route.stops[i]].release);
  return release;
}

}  // namespace

Itinerary itinerary_of(const ProblemData& data, const routing::Route& route) {
  const VehicleType& vehicle = data.fleet[route.vehicle_type];
  const bool moves = vehicle.has_flexible_breaks ||
                     std::ranges::any_of(vehicle.breaks, [](const routing::Break& pause) {
                       return pause.after_work != routing::kUnlimited ||
                              pause.after_driving != routing::kUnlimited;
                     });
  if (!moves && route.breaks.size() != vehicle.breaks.size())
    throw std::invalid_argument("the route must give a leg for each break");

  std::vector<Leg> legs;
  End here = vehicle.start;
  for (std::size_t i = 0; i < route.stops.size(); ++i) {
    for (const routing::Reload& reload : route.reloads) {
      if (reload.before != i) continue;
      Leg& leg = legs.emplace_back(road(data, vehicle, here, reload.depot));
      leg.to = Leg::To::kReload;
      leg.release = release_of_trip(data, route, i);
      here = reload.depot;
    }
    legs.push_back(to_customer(data, vehicle, here, route.stops[i]));
    here = route.stops[i];
  }
  legs.push_back(road(data, vehicle, here, vehicle.end));
  std::vector<routing::Break> loose;
  for (std::size_t i = 0; i < vehicle.breaks.size(); ++i) {
    const routing::Break& pause = vehicle.breaks[i];
    const bool is_loose =
        moves || !loose.empty() ||
        (route.breaks[i] + 1 == legs.size() && pause.lapses && !pause.windows.empty());
    (is_loose ? loose : legs.at(route.breaks[i]).breaks).push_back(pause);
  }

  const double release = release_of_trip(data, route, 0);
  Itinerary itinerary{.vehicle = vehicle,
                      .departure = route.departure.value_or(std::max(vehicle.shift.open, release)),
                      .legs = legs,
                      .release = release,
                      .loose_breaks = loose,
                      .breaks_move = moves,
                      .repeats_after = data.traffic.repeats_after};
  for (const routing::TrafficPeriod& period : data.traffic.periods)
    itinerary.period_starts.push_back(period.from);
  return itinerary;
}

}  // namespace routesim::reference
