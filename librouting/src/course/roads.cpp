#include "routing/course/roads.hpp"

namespace routesim::routing {

Roads::Trip Roads::trip(std::optional<StopIndex> from, std::optional<StopIndex> to) const {
  const auto place = [&](std::optional<StopIndex> stop) {
    return stop ? static_cast<Place>(problem_->place(*stop)) : kNowhere;
  };
  Trip trip{{0, place(from), place(to)}};
  if (!from || !to) return trip;
  const double time = problem_->travel_time(*from, *to, vehicle_type_);
  const double distance = problem_->distance(*from, *to, vehicle_type_);
  trip.has_road = time != kNoRoad && distance != kNoRoad;
  if (!trip.has_road) return trip;
  trip.leg.time = time / problem_->fleet()[vehicle_type_].speed_factor;
  trip.distance = distance;
  return trip;
}

double Roads::quickest(StopIndex from, StopIndex to) const {
  return problem_->travel_time(from, to, vehicle_type_) /
         problem_->fleet()[vehicle_type_].speed_factor;
}

}  // namespace routesim::routing
