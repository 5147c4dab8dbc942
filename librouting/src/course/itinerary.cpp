#include "routing/course/itinerary.hpp"

namespace routesim::routing {

std::vector<ItineraryEntry> itinerary_of(const Problem& problem, const Route& route,
                                         const Schedule& day) {
  std::vector<ItineraryEntry> entries;
  auto pause = day.pauses.begin();
  for (std::size_t position = 0;; ++position) {
    for (; pause != day.pauses.end() && pause->before == position; ++pause) {
      const std::optional<StopIndex> depot = pause->depot;
      entries.push_back(
          {depot ? problem.stops()[*depot].id
                 : "break " + problem.fleet()[route.vehicle_type].breaks[pause->index].id,
           pause->start - (depot ? pause->waiting : 0), nullptr, &*pause});
    }
    if (position == day.visits.size()) return entries;
    const Visit& visit = day.visits[position];
    entries.push_back({problem.stops()[visit.stop].id, visit.arrival, &visit});
  }
}

std::vector<Point> positions_along(const Problem& problem, const Route& route) {
  std::vector<Point> points;
  const auto add = [&](std::optional<StopIndex> stop) {
    const std::optional<Point> position = stop ? problem.stops()[*stop].position : std::nullopt;
    if (position) points.push_back(*position);
  };
  add(problem.fleet()[route.vehicle_type].start);
  auto reload = route.reloads.begin();
  for (std::size_t position = 0; position < route.stops.size(); ++position) {
    for (; reload != route.reloads.end() && reload->before == position; ++reload)
      add(reload->depot);
    add(route.stops[position]);
  }
  add(problem.fleet()[route.vehicle_type].end);
  return points;
}

}  // namespace routesim::routing
