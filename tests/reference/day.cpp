#include "reference/day.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace routesim::reference {
namespace {

/// The first moment from `now` on that lies in a window. There is none once the last has closed.
std::optional<double> next_open(const std::vector<routing::Window>& windows, double now) {
  if (windows.empty()) return now;
  for (const routing::Window& window : windows) {
    if (now <= window.close) return std::max(now, window.open);
  }
  return std::nullopt;
}

class Driver {
 public:
  explicit Driver(const Itinerary& itinerary)
      : vehicle_(itinerary.vehicle), departure_(itinerary.departure), now_(departure_) {
    day_.calls.reserve(itinerary.legs.size());
    day_.rests.reserve(vehicle_.breaks.size());
  }

  void take(const Leg& leg, const Times& times) {
    road_ahead_ = times.travel;
    distance_ += leg.distance;
    for (const routing::Break& pause : leg.breaks) rest(pause);
    drive_until(routing::kUnlimited);

    if (leg.to == Leg::To::kCustomer) call(next_open(leg.windows, now_), leg.setup + times.service);
    if (leg.to == Leg::To::kReload) call(std::max(now_, leg.release), vehicle_.reload_time);
    if (leg.to == Leg::To::kEnd) call(now_, 0);
  }

  Day finish() && {
    const double limit = std::min(vehicle_.max_duration, vehicle_.shift.close - departure_);
    day_.duration = now_ - departure_;
    day_.overtime = std::max(0.0, day_.duration - limit);
    if (day_.duration > limit || day_.travel > vehicle_.max_travel_time) day_.on_time = false;
    day_.cost = vehicle_.fixed_cost + vehicle_.cost_per_distance * distance_ +
                vehicle_.cost_per_time * day_.duration +
                vehicle_.cost_per_travel_time * day_.travel +
                vehicle_.overtime_cost * day_.overtime;
    return std::move(day_);
  }

 private:
  /// Stops at that time or at the end of the leg, whichever comes first. Nothing else turns road
  /// into time.
  void drive_until(double time) {
    const double spell = std::min(road_ahead_, time - now_);
    road_ahead_ -= spell;
    now_ += spell;
    day_.travel += spell;
  }

  /// The window is chosen before driving on, and the break begins as soon as it allows.
  void rest(const routing::Break& pause) {
    const double ready = now_;
    const std::optional<double> start = next_open(pause.windows, ready);
    if (start) drive_until(*start);
    day_.rests.push_back(halt(ready, start, pause.duration));
  }

  void call(std::optional<double> start, double work) {
    day_.calls.push_back(halt(now_, start, work));
  }

  /// Waits for the start, and stays for `length`. With no start left it is late, and begins at
  /// once.
  Halt halt(double ready, std::optional<double> start, double length) {
    const double begin = start.value_or(now_);
    const Halt made{.ready = ready, .waiting = begin - now_, .start = begin, .late = !start};
    if (made.late) day_.on_time = false;
    now_ = begin + length;
    return made;
  }

  const routing::VehicleType& vehicle_;
  double departure_;
  double now_;
  double road_ahead_ = 0;  // what is left of this leg, in this day's driving time
  double distance_ = 0;
  Day day_;
};

}  // namespace

Day follow(const Itinerary& itinerary, const std::vector<Times>& times) {
  Driver driver(itinerary);
  for (std::size_t i = 0; i < itinerary.legs.size(); ++i) driver.take(itinerary.legs[i], times[i]);
  return std::move(driver).finish();
}

}  // namespace routesim::reference
