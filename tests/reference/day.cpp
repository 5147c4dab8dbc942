#include "reference/day.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "reference/rest_book.hpp"

namespace routesim::reference {
namespace {

/// What a whole leg takes at the pace of some moment, and until when that pace holds.
struct Pace {
  double whole_leg = 0;
  double until = routing::kUnlimited;
};

Pace pace_at(const Itinerary& itinerary, const Leg& leg, double now) {
  const std::vector<double>& starts = itinerary.period_starts;
  if (starts.empty() || leg.travel_by_period.empty()) return {leg.travel};
  const std::optional<double> cycle = itinerary.repeats_after;
  double midnight = cycle ? std::floor(now / *cycle) * *cycle : 0;
  while (true) {
    for (std::size_t next = 1; next < starts.size(); ++next) {
      if (now < midnight + starts[next])
        return {leg.travel_by_period[next - 1], midnight + starts[next]};
    }
    midnight += cycle.value_or(routing::kUnlimited);
    if (now < midnight) return {leg.travel_by_period.back(), midnight};
  }
}

class Driver {
 public:
  Driver(const Itinerary& itinerary, double start_delay)
      : itinerary_(itinerary),
        vehicle_(itinerary.vehicle),
        departure_(itinerary.departure),
        now_(std::max(departure_ + start_delay, itinerary.release)),
        book_(itinerary, day_) {
    day_.calls.reserve(itinerary.legs.size());
    day_.rests.reserve(vehicle_.breaks.size());
    day_.late_breaks.resize(vehicle_.breaks.size());
  }

  void take(const Leg& leg, const Times& times) {
    if (!day_.calls.empty()) now_ += book_.before(leg, now_);
    road_ahead_ = times.worth;
    distance_ += leg.distance;
    for (const routing::Break& pause : leg.breaks) rest(leg, pause);
    const double set_out = now_;
    drive_until(leg, routing::kUnlimited);
    spend_driving(times.leg_incident);
    now_ += book_.during(set_out, now_ - set_out, true);

    if (leg.to == Leg::To::kCustomer) visit(leg, leg.setup + times.service);
    if (leg.to == Leg::To::kReload) call(std::max(now_, leg.release), vehicle_.reload_time);
    if (leg.to != Leg::To::kEnd) return;
    now_ = book_.on_the_way_home(set_out, now_);
    call(now_, 0);
  }

  Day finish() && {
    const double limit = std::min(vehicle_.max_duration, vehicle_.shift.close - departure_);
    day_.duration = now_ - departure_;
    day_.overtime = std::max(0.0, day_.duration - limit);
    if (day_.duration > limit || day_.travel > vehicle_.max_travel_time) day_.on_time = false;
    day_.cost = vehicle_.fixed_cost + vehicle_.cost_per_distance * distance_ +
                vehicle_.cost_per_time * day_.duration +
                vehicle_.cost_per_travel_time * day_.travel +
                vehicle_.overtime_cost * day_.overtime + day_.lateness_cost;
    return std::move(day_);
  }

 private:
  /// Stops at that time or at the end of the leg, whichever comes first. Nothing else turns road
  /// into time.
  void drive_until(const Leg& leg, double time) {
    while (road_ahead_ > 0 && now_ < time) {
      const auto [whole_leg, until] = pace_at(itinerary_, leg, now_);
      const double stop = std::min(time, until);
      if (road_ahead_ * whole_leg <= stop - now_) {
        spend_driving(std::exchange(road_ahead_, 0) * whole_leg);
      } else {
        road_ahead_ -= (stop - now_) / whole_leg;
        day_.travel += stop - now_;
        now_ = stop;
      }
    }
  }

  void spend_driving(double spell) {
    now_ += spell;
    day_.travel += spell;
  }

  /// The window is chosen before driving on, and the break begins as soon as it allows.
  void rest(const Leg& leg, const routing::Break& pause) {
    const double ready = now_;
    const std::optional<double> start = next_open(pause.windows, ready);
    if (start) drive_until(leg, *start);
    day_.late_breaks[day_.rests.size()] = !start;
    day_.rests.push_back(halt(ready, start, pause.duration));
  }

  void visit(const Leg& leg, double work) {
    const auto price = [&](double past) {
      return past > 0 ? leg.late_fee + leg.late_cost * past : 0;
    };
    std::optional<double> start = next_open(leg.windows, now_);
    double past = 0;
    for (const routing::Window& window : leg.windows) {
      if (now_ > window.close) past = now_ - window.close;
    }
    const bool pays_to_get_on = start > now_ && price(past) > 0 && !leg.due && !leg.skips &&
                                price(past) < vehicle_.cost_per_time * (start.value_or(0) - now_);
    if (pays_to_get_on) start = now_;
    if (start && !pays_to_get_on) past = 0;
    if (leg.due) past = std::max(0.0, now_ - *leg.due);
    day_.lateness_cost += price(past);
    call(start, !start && leg.skips ? 0 : work);
    day_.calls.back().past_due = past;
  }

  void call(std::optional<double> start, double work) {
    book_.during_a_wait(now_, start.value_or(now_));
    day_.calls.push_back(halt(now_, start, work));
    now_ += book_.during(now_ - work, work, false);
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

  const Itinerary& itinerary_;
  const routing::VehicleType& vehicle_;
  double departure_;
  double now_;
  double road_ahead_ = 0;  // what is left of this leg's worth
  double distance_ = 0;
  Day day_;
  RestBook book_;
};

}  // namespace

std::optional<double> next_open(const std::vector<routing::Window>& windows, double now) {
  if (windows.empty()) return now;
  for (const routing::Window& window : windows) {
    if (now <= window.close) return std::max(now, window.open);
  }
  return std::nullopt;
}

Day follow(const Itinerary& itinerary, const std::vector<Times>& times, double start_delay) {
  Driver driver(itinerary, start_delay);
  for (std::size_t i = 0; i < itinerary.legs.size(); ++i) driver.take(itinerary.legs[i], times[i]);
  return std::move(driver).finish();
}

}  // namespace routesim::reference
