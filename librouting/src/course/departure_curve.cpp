#include "routing/course/departure_curve.hpp"

#include <algorithm>
#include <array>
#include <cassert>

#include "routing/course/tariff.hpp"
#include "routing/course/walk.hpp"

namespace routesim::routing {
namespace {

using CurvePoint = DepartureCurve::Point;

CurvePoint between(const CurvePoint& a, const CurvePoint& b, double share) {
  const auto mix = [&](double CurvePoint::*part) { return a.*part + share * (b.*part - a.*part); };
  return {mix(&CurvePoint::departure), mix(&CurvePoint::time), mix(&CurvePoint::driving),
          mix(&CurvePoint::worth_left)};
}

/// No day lies between two points on either side of a window's close.
bool is_a_jump(const CurvePoint& a, const CurvePoint& b) {
  return b.departure - a.departure < 1e-8 * (1 + b.departure) &&
         b.time - a.time > 1e-7 * (1 + b.time);
}

}  // namespace

// Breaks are left out, which can only make the bound later.
double latest_departure(const Course& course, std::span<double> by_step) {
  const Roads roads = course.roads();
  double latest = course.vehicle().shift.close;
  for (std::size_t i = course.steps.size(); i-- > 0;) {
    const Step& step = course.steps[i];
    if (step.is_break()) continue;
    latest = std::min(latest - step.fixed - step.service, step.deadline());
    if (!by_step.empty()) by_step[i] = latest;
    latest = roads.latest_start(step.leg, latest);
  }
  return latest;
}

double last_departure_of_use(const Course& course, double earliest) {
  if (const double latest = latest_departure(course); latest != kUnlimited)
    return std::max(earliest, latest);
  const Traffic& traffic = course.problem->data().traffic;
  double last = earliest;
  for (const Step& step : course.steps) {
    if (step.is_timed) last = std::max(last, step.windows().back().open);
  }
  return traffic.repeats_after ? last + *traffic.repeats_after
                               : std::max(last, traffic.periods.back().from);
}

double earliest_departure(const Course& course) {
  const Step& first = course.steps.front();
  return std::max(course.vehicle().shift.open,
                  first.kind == Step::Kind::kRelease ? first.window.open : 0);
}

void DepartureCurve::trace(const Course& course, std::span<const double> departures,
                           std::size_t most_points) {
  assert(!departures.empty() && std::ranges::is_sorted(departures));
  roads_.emplace(course.roads());
  points_.clear();
  for (const double departure : departures) {
    if (points_.empty() || departure > points_.back().departure)
      points_.push_back({departure, departure});
  }
  first_ = 0;
  most_points_ = most_points;
  warp_ = 0;
  first_stop_opening_ = departures.front();
  has_every_corner_ = true;
  walk(course, *this);
}

double DepartureCurve::arrival_of(const Point& point, const Leg& leg) const {
  return point.time + roads_->time_for(leg, point.time, point.worth_left);
}

void DepartureCurve::split_at(double time) {
  if (time <= points_[first_].time || time >= points_.back().time) return;
  const auto after = std::ranges::lower_bound(points_.begin() + static_cast<std::ptrdiff_t>(first_),
                                              points_.end(), time, {}, &Point::time);
  if (after->time == time) return;
  const Point& before = *(after - 1);
  if (is_a_jump(before, *after)) return;
  Point point = between(before, *after, (time - before.time) / (after->time - before.time));
  point.time = time;
  points_.insert(after, point);
}

void DepartureCurve::set_out(const Step& /*step*/) {
  for (Point& point : active()) point.worth_left = 1;
}

void DepartureCurve::meet_windows(const Step& step) {
  const double deadline = step.kind == Step::Kind::kReturn ? step.window.close : step.deadline();
  if (exceeds(points_.back().time, deadline)) {
    split_at(deadline);
    while (points_.size() > first_ + 1 && exceeds(points_.back().time, deadline))
      points_.pop_back();
    if (Point& only = points_.back(); exceeds(only.time, deadline))
      warp_ += std::exchange(only.time, deadline) - deadline;
  }
  for (const Window& window : step.windows()) {
    split_at(window.open);
    if (window.close == deadline) continue;
    // The time jumps to the next window, so there is a point on either side.
    split_at(window.close);
    split_at(window.close + 1e-9 * (1 + window.close));
  }
}

void DepartureCurve::retire_those_that_waited() {
  for (; first_ + 1 < points_.size(); ++first_) {
    Point& point = points_[first_];
    const Point& next = points_[first_ + 1];
    if (point.time != next.time || point.worth_left != next.worth_left) return;
    point.driving -= next.driving;
  }
}

void DepartureCurve::stop_for(const Step& step) {
  if (!step.is_timed) return;
  has_every_corner_ = false;
  meet_windows(step);
  for (const Window& window : step.windows()) split_at(roads_->latest_start(step.leg, window.open));
  for (Hour hour = roads_->hour_at(points_[first_].time); hour.end() < points_.back().time;
       hour.next())
    split_at(hour.end());
  for (Point& point : active()) {
    const double start = start_after(step.windows(), point.time);
    point.driving += roads_->drive_until(step.leg, point.time, start, point.worth_left);
    point.time = start;
  }
}

// The function bends where the leg begins, or ends, just as a period does.
void DepartureCurve::add_corners(const Point& from, const Point& to, const Leg& leg) {
  shares_.clear();
  for (Hour hour = roads_->hour_at(from.time); hour.end() < to.time; hour.next())
    shares_.push_back((hour.end() - from.time) / (to.time - from.time));
  const double last = arrival_of(to, leg);
  for (Hour hour = roads_->hour_at(arrival_of(from, leg)); hour.end() < last; hour.next()) {
    // After a break in mid-leg all start together, and differ in what they have left.
    shares_.push_back(to.time > from.time
                          ? (roads_->latest_start(leg, hour.end(), to.worth_left) - from.time) /
                                (to.time - from.time)
                          : (roads_->worth_by(leg, to.time, hour.end()) - from.worth_left) /
                                (to.worth_left - from.worth_left));
  }
  std::ranges::sort(shares_);
  for (const double share : shares_) {
    if (share > 0 && share < 1) spare_.push_back(between(from, to, share));
  }
}

void DepartureCurve::drive(const Step& step) {
  const Hour& hour = roads_->hour_at(points_[first_].time);
  const double whole_leg = roads_->whole_leg(step.leg, hour);
  if (points_.back().time + whole_leg <= hour.end()) {
    for (Point& point : active()) {
      point.time += point.worth_left * whole_leg;
      point.driving += point.worth_left * whole_leg;
    }
    return;
  }

  const bool is_an_end = step.leg_number == 0 || step.kind == Step::Kind::kReturn;
  if (active().size() >= most_points_ && !is_an_end) {
    has_every_corner_ = false;
  } else if (active().size() > 1) {
    spare_.clear();
    for (std::size_t i = first_ + 1; i < points_.size(); ++i) {
      if (!is_a_jump(points_[i - 1], points_[i])) add_corners(points_[i - 1], points_[i], step.leg);
      spare_.push_back(points_[i]);
    }
    points_.resize(first_ + 1);
    points_.insert(points_.end(), spare_.begin(), spare_.end());
  }
  for (Point& point : active()) {
    const double time = roads_->time_for(step.leg, point.time, point.worth_left);
    point.time += time;
    point.driving += time;
  }
}

void DepartureCurve::arrive(const Step& step) {
  if (!step.is_timed && step.kind != Step::Kind::kReturn) return;
  meet_windows(step);
  if (step.choices == nullptr && points_[first_].time >= step.window.open) return;
  for (Point& point : active()) {
    point.time = start_after(step.windows(), point.time);
    point.worth_left = 0;
  }
  retire_those_that_waited();
  if (step.leg_number == 0) first_stop_opening_ = points_[first_].departure;
}

void DepartureCurve::stay(const Step& step) {
  for (Point& point : active()) point.time += step.fixed + step.service;
}

void DepartureCurve::come_home(const Course& course) {
  for (; first_ > 0; --first_) {
    points_[first_ - 1].driving += points_[first_].driving;
    points_[first_ - 1].time = points_[first_].time;
  }
  if (warp_ > 0) points_.resize(1);

  // Where a limit cuts a piece, the cheapest point within it may lie there.
  const auto split_where = [&](double limit, auto amount) {
    for (std::size_t i = points_.size() - 1; i > 0 && limit != kUnlimited; --i) {
      const double before = amount(points_[i - 1]) - limit;
      const double after = amount(points_[i]) - limit;
      if (before * after < 0 && !is_a_jump(points_[i - 1], points_[i]))
        points_.insert(points_.begin() + static_cast<std::ptrdiff_t>(i),
                       between(points_[i - 1], points_[i], before / (before - after)));
    }
  };
  split_where(course.vehicle().max_duration, [](const Point& point) { return point.duration(); });
  split_where(course.vehicle().max_travel_time, [](const Point& point) { return point.driving; });
}

// A point that was placed across a corner that is missing is a little off, and may be late.
DepartureCurve::Point DepartureCurve::confirmed(const Course& course, const Point& point) {
  constexpr int kMostRetreats = 12;
  const auto follow = [&](double departure) {
    day_.follow(course, {.departure = departure});
    return Point{departure, departure + day_.duration(), day_.travel()};
  };
  const auto keeps_windows = [&](const Point& tried) {
    return std::ranges::none_of(day_.passages(), &Passage::is_late) &&
           !exceeds(tried.time, course.vehicle().shift.close);
  };
  const double room = point.departure - points_.front().departure;
  Point tried = follow(point.departure);
  for (int retreats = kMostRetreats; retreats >= 0 && !keeps_windows(tried); --retreats)
    tried = follow(point.departure - std::ldexp(room, -retreats));
  return tried;
}

DepartureCurve::Point DepartureCurve::cheapest(const Course& course, Window allowed,
                                               std::size_t most_points) {
  const double earliest = std::max(allowed.open, earliest_departure(course));
  const double latest = allowed.close > earliest
                            ? std::min(allowed.close, last_departure_of_use(course, earliest))
                            : earliest;
  trace(course, std::array{earliest, latest}, most_points);

  const VehicleType& type = course.vehicle();
  const Tariff tariff(type);
  const Point* best = nullptr;
  std::pair least(kUnlimited, kUnlimited);
  for (const Point& point : points_) {
    const double cost = tariff.of_route(0, point.driving, point.duration());
    const double excess = excess_over(point.duration(), type.max_duration) +
                          excess_over(point.driving, type.max_travel_time);
    const double leeway = (point.departure <= first_stop_opening_ ? 1e-10 : -1e-10) * (1 + cost);
    if (std::pair(excess, cost - leeway) >= least) continue;
    least = {excess, cost};
    best = &point;
  }
  return has_every_corner_ || warp_ > 0 ? *best : confirmed(course, *best);
}

}  // namespace routesim::routing
