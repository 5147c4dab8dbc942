#include "running/tracker.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "routing/course/course.hpp"
#include "routing/problem/break_terms.hpp"
#include "routing/problem/calendar.hpp"
#include "routing/problem/rules.hpp"
#include "routing/problem/windows.hpp"
#include "running/tuning.hpp"
#include "support/quantities.hpp"
#include "support/wording.hpp"

namespace routesim::models {

using routing::StopIndex;

Tracker::Tracker(Day& day, Van& van, LogHabits habits)
    : day_(day),
      van_(van),
      habits_(habits),
      roads_(day.problem(), van.planned.vehicle_type),
      planned_(van.ahead) {}

std::string Tracker::at(double time) const {
  return time_of_day(time, routing::dial_of(day_.problem()));
}

void Tracker::tell(const std::string& what) {
  std::string name = day_.name_of(van_);
  if (name.starts_with("route ")) name[0] = 'R';
  day_.readings.push_back(fmt::format("{} {}.", name, what));
}

double Tracker::usual_trip(std::optional<StopIndex> to) const {
  return roads_.time_for(roads_.trip(van_.place, to).leg, van_.since, 1);
}

void Tracker::follow(std::span<const LogRow> rows) {
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const LogRow& row = rows[i];
    const LogRow* next = i + 1 < rows.size() ? &rows[i + 1] : nullptr;
    if (!row.arrival && !row.departure) {  // it failed at a time that nobody noted
      van_.done.push_back({{Errand::Kind::kStop, row.stop.value_or(0)},
                           0,
                           van_.start,
                           van_.start,
                           van_.start,
                           true});
    } else if (van_.state != Van::State::kNotLeft) {
      read(row, next);
    } else if (row.kind != LogRow::Kind::kDepot) {
      leave_before(row);
      read(row, next);
    } else if (row.departure) {
      van_.left = van_.since = *row.departure;
      van_.start = van_.planned.departure ? std::min(van_.start, van_.left) : van_.left;
      van_.state = Van::State::kDriving;
      is_since_exact_ = true;
    }
  }
}

// It left as planned, unless it got there so early that it cannot have.
void Tracker::leave_before(const LogRow& first) {
  const double arrival = first.arrival.value_or(first.departure.value_or(0));
  van_.since = std::min(van_.start, arrival);
  const double trip = first.stop ? usual_trip(first.stop) : 0;
  if (!van_.planned.departure || arrival - van_.start < trip / 2)
    van_.start = std::max(arrival - trip, van_.start <= arrival ? van_.start : 0);
  van_.left = van_.since = std::min(usual_leaving(), std::max(van_.start, arrival - trip));
  van_.state = Van::State::kDriving;
}

double Tracker::usual_leaving() const {
  const double ready = routing::earliest_departure(day_.problem(), van_.planned);
  return ready > type().shift.open ? std::max(van_.start, ready) : van_.start;
}

void Tracker::read(const LogRow& row, const LogRow* next) {
  if (row.kind == LogRow::Kind::kBreak) return rest(row, next);
  if (row.kind == LogRow::Kind::kDepot) return come_to_the_depot(row, next);
  const StopIndex stop = row.stop.value_or(0);
  if (row.kind == LogRow::Kind::kCollection) {
    for (const auto& [index, collection] : day_.collections) {
      if (collection.stop == stop) call_at({Errand::Kind::kStop, index}, row, next);
    }
  } else if (std::ranges::count(planned_, Errand{Errand::Kind::kStop, stop}) > 0 ||
             !collect_at(stop, row, next)) {
    do_what_must_have_come_before(stop, row.arrival.value_or(row.departure.value_or(0)));
    call_at({Errand::Kind::kStop, stop}, row, next);
  }
}

bool Tracker::collect_at(StopIndex from, const LogRow& row, const LogRow* next) {
  bool has_collected = false;
  for (const Errand& errand : std::vector(van_.ahead)) {
    if (!errand.is_stop() || !day_.is_collection(errand.what) ||
        day_.collections.at(errand.what).from != from)
      continue;
    if (has_collected) {
      van_.done.push_back(van_.done.back());
      van_.done.back().errand = errand;
      van_.done.back().travel = 0;
    } else {
      call_at(errand, row, next);
    }
    std::erase(van_.ahead, errand);
    has_collected = true;
  }
  return has_collected;
}

// A log of deliveries shows neither reloads nor collections, but a later stop proves them.
void Tracker::do_what_must_have_come_before(StopIndex stop, double arrival) {
  const std::vector<Errand> before(
      van_.ahead.begin(), std::ranges::find(van_.ahead, Errand{Errand::Kind::kStop, stop}));
  if (before.size() == van_.ahead.size()) return;
  for (const Errand& errand : before) {
    if (is_hidden(errand)) do_unseen(errand, arrival);
  }
}

bool Tracker::is_hidden(const Errand& errand) const {
  return errand.kind == Errand::Kind::kReload ||
         (errand.is_stop() && day_.is_collection(errand.what));
}

void Tracker::do_unseen(const Errand& errand, double by) {
  van_.ahead.erase(std::ranges::find(van_.ahead, errand));
  if (errand.is_stop() && std::ranges::count(van_.done, errand, &Deed::errand) > 0) return;
  const double there = std::min(by, van_.since + paused_ + usual_trip(errand.what));
  const bool is_there =
      van_.place && day_.problem().place(*van_.place) == day_.problem().place(errand.what);
  is_since_exact_ = false;
  call_at(
      errand,
      {.arrival = there, .departure = std::min(by, there + (is_there ? 0 : type().reload_time))},
      nullptr);
  is_since_exact_ = false;
}

double Tracker::drive_to(std::optional<StopIndex> to, double arrival, bool is_exact) {
  const routing::Roads::Trip trip = roads_.trip(van_.place, to);
  double driving = std::max(0.0, arrival - van_.since - paused_);
  const double rested = find_a_break_in(van_.since, arrival, driving - usual_trip(to));
  driving = std::max(0.0, driving - rested);
  if (is_exact && is_since_exact_ && rested == 0 && trip.leg.time > 0 && to)
    van_.trips.push_back({*to, driving, false, trip.leg, van_.since});
  van_.travel += driving;
  van_.distance += trip.distance;
  van_.place = to;
  paused_ = 0;
  return driving;
}

void Tracker::call_at(const Errand& errand, const LogRow& row, const LogRow* next) {
  const routing::Stop& stop = day_.problem().stops()[errand.what];
  const routing::WorkTimes work = day_.problem().work_times(errand.what, van_.planned.vehicle_type);
  const bool is_same_place =
      van_.place && day_.problem().place(*van_.place) == day_.problem().place(errand.what);
  const double setup = is_same_place ? 0 : work.setup;
  const double usual = setup + work.service_factor * stop.service;
  Deed deed{errand};
  deed.arrival = row.arrival.value_or(std::max(van_.since, row.departure.value_or(0) - usual));
  deed.travel = drive_to(errand.what, deed.arrival, row.arrival.has_value());
  deed.start = routing::start_after(stop.windows, deed.arrival);
  deed.has_failed = row.kind == LogRow::Kind::kFailed;
  deed.end = row.departure.value_or(day_.now);
  const bool is_in_hand = !row.departure && next == nullptr;
  if (!row.departure && next != nullptr) {
    const double then = next->arrival.value_or(next->departure.value_or(0));
    deed.end = std::max(deed.arrival, std::min(deed.start + usual, then));
    if (next->kind != LogRow::Kind::kBreak)
      tell(fmt::format("has no departure from {}; it is taken to have left at {}", quoted(stop.id),
                       at(deed.end)));
  }
  if (!is_in_hand && deed.end <= deed.start) deed.start = deed.arrival;  // it was let in early
  find_a_break_in(deed.arrival, std::min(deed.start, day_.now),
                  std::min(deed.start, day_.now) - deed.arrival - day_.resolution);
  const bool is_a_sample = errand.is_stop() && row.arrival && !deed.has_failed &&
                           stop.service > 0 && (row.departure || is_in_hand) &&
                           std::ranges::count(van_.done, errand, &Deed::errand) == 0;
  if (is_a_sample && deed.end >= deed.start + setup)
    van_.services.push_back({errand.what, deed.end - deed.start - setup, is_in_hand});
  van_.done.push_back(deed);
  van_.state = is_in_hand ? Van::State::kAtStop : Van::State::kDriving;
  van_.since = is_in_hand ? deed.start + setup : deed.end;
  is_since_exact_ = row.departure.has_value();
}

void Tracker::come_to_the_depot(const LogRow& row, const LogRow* next) {
  const auto reload = std::ranges::find(van_.ahead, Errand::Kind::kReload, &Errand::kind);
  const std::optional<StopIndex> depot = row.stop                     ? row.stop
                                         : reload != van_.ahead.end() ? reload->what
                                         : type().end                 ? type().end
                                                                      : type().start;
  if (!depot || collect_at(*depot, row, next)) return;
  const bool goes_on = next != nullptr || reload != van_.ahead.end() ||
                       (row.departure && row.departure != row.arrival);
  double release = 0;
  if (reload != van_.ahead.end()) {
    for (auto one = van_.ahead.erase(reload);
         one != van_.ahead.end() && one->kind != Errand::Kind::kReload; ++one)
      release = std::max(release, one->is_stop() ? day_.problem().stops()[one->what].release : 0);
  }
  if (goes_on) {
    call_at({Errand::Kind::kReload, *depot}, row, next);
    if (van_.state == Van::State::kAtStop)
      van_.resting_until = std::max(van_.done.back().arrival, release) + type().reload_time;
    return;
  }
  if (!type().end) return;  // its day ends at its last stop
  const double arrival = row.arrival.value_or(row.departure.value_or(0));
  van_.return_travel = drive_to(depot, arrival, true);
  van_.since = arrival;
  van_.state = Van::State::kHome;
}

void Tracker::rest(const LogRow& row, const LogRow* next) {
  const routing::Break* owed = break_owed();
  const double length = owed != nullptr ? owed->duration : 0;
  const double start =
      row.arrival.value_or(std::max(van_.since, row.departure.value_or(0) - length));
  const double latest =
      next != nullptr ? next->arrival.value_or(next->departure.value_or(0)) : routing::kUnlimited;
  const double end = row.departure.value_or(next != nullptr ? std::min(start + length, latest)
                                                            : std::max(start + length, day_.now));
  paused_ += std::max(0.0, end - std::max(start, van_.since));
  // One that lies within a stop was no part of its service.
  if (start < van_.since && !van_.services.empty() && van_.services.back().stop == van_.place)
    van_.services.pop_back();
  if (owed != nullptr && end - start >= tuning::kLeastShareOfABreak * length)
    take_break(start, end);
  if (end < day_.now || row.departure || next != nullptr) return;
  van_.state = Van::State::kOnBreak;
  van_.resting_until = end;
}

const routing::Break* Tracker::break_owed() const {
  const auto owed = std::ranges::find_if(van_.ahead, &Errand::is_break);
  return owed == van_.ahead.end() ? nullptr : &type().breaks[owed->what];
}

void Tracker::take_break(double start, double end) {
  const auto owed = std::ranges::find_if(van_.ahead, &Errand::is_break);
  van_.done.push_back({*owed, 0, start, start, end});
  const routing::Break& terms = type().breaks[owed->what];
  if (!routing::is_earned(terms) || !terms.windows.empty()) van_.ahead.erase(owed);
}

bool Tracker::is_break_due_here() const {
  const routing::Break* owed = break_owed();
  if (owed == nullptr) return false;
  if (routing::breaks_move(type()))
    return !owed->windows.empty() && owed->windows.front().open <= van_.since &&
           !routing::is_earned(*owed);
  return std::ranges::find_if(van_.ahead,
                              [&](const Errand& errand) {
                                return !errand.is_stop() ||
                                       std::ranges::count(van_.done, errand, &Deed::errand) == 0;
                              })
      ->is_break();
}

double Tracker::find_a_break_in(double from, double until, double spare) {
  const routing::Break* owed = break_owed();
  if (owed == nullptr || habits_.shows_breaks || until - from < owed->duration - day_.resolution)
    return 0;
  const double opens = owed->windows.empty() ? 0 : owed->windows.front().open;
  const bool is_open =
      opens + owed->duration <= until + day_.minutes(tuning::kMinutesEarlyForABreak);
  if (!is_open || (spare < tuning::kLeastShareOfABreak * owed->duration && !is_break_due_here()))
    return 0;
  const double length = owed->duration;
  const double start = std::max(from, std::min(opens, until - length));
  take_break(start, start + length);
  return length;
}

}  // namespace routesim::models
