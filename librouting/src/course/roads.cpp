#include "routing/course/roads.hpp"

#include <utility>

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
  const double usual = problem_->travel_time(from, to, vehicle_type_);
  double least = usual;
  if (hour_ && from != to) least = kNoRoad;
  for (const TrafficPeriod& period : problem_->data().traffic.periods) {
    least = std::min(least,
                     period.factor * (period.durations ? (*period.durations)(problem_->place(from),
                                                                             problem_->place(to))
                                                       : usual));
  }
  return least / problem_->fleet()[vehicle_type_].speed_factor;
}

double Roads::time_across_periods(const Leg& leg, double leave, double worth) const {
  double now = leave;
  for (int periods = 1;; ++periods, hour_->next()) {
    const double time = whole_leg(leg, *hour_);
    if (now + worth * time <= hour_->end() || periods == kMostPeriodsOnALeg)
      return now - leave + worth * time;
    worth -= (hour_->end() - now) / time;
    now = hour_->end();
  }
}

double Roads::worth_by(const Leg& leg, double leave, double until) const {
  if (!hour_) return leg.time > 0 ? (until - leave) / leg.time : kUnlimited;
  double worth = 0;
  for (int periods = 1; leave < until; ++periods) {
    const double time = whole_leg(leg, hour_at(leave));
    if (time == 0) return kUnlimited;
    const double end = periods == kMostPeriodsOnALeg ? until : std::min(until, hour_->end());
    worth += (end - std::exchange(leave, end)) / time;
  }
  return worth;
}

double Roads::drive_until(const Leg& leg, double leave, double until, double& worth) const {
  if (until <= leave) return 0;
  const double to_the_end = time_for(leg, leave, worth);
  worth = leave + to_the_end <= until ? 0 : std::max(0.0, worth - worth_by(leg, leave, until));
  return std::min(until - leave, to_the_end);
}

double Roads::latest_start(const Leg& leg, double arrival, double worth) const {
  if (arrival == kUnlimited) return arrival;
  hour_->move_to(arrival);
  for (int periods = 1;; ++periods, hour_->previous()) {
    const double time = whole_leg(leg, *hour_);
    if (arrival - worth * time >= hour_->begin() || periods == kMostPeriodsOnALeg)
      return arrival - worth * time;
    worth -= (arrival - hour_->begin()) / time;
    arrival = hour_->begin();
  }
}

}  // namespace routesim::routing
