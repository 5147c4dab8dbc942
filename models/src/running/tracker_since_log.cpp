// What a van is taken to have done between its last row in the log and now.
#include <algorithm>
#include <functional>
#include <utility>

#include <fmt/format.h>

#include "routing/problem/break_terms.hpp"
#include "routing/problem/windows.hpp"
#include "running/tracker.hpp"
#include "running/tuning.hpp"
#include "support/wording.hpp"

namespace routesim::models {

using routing::StopIndex;

std::size_t Tracker::furthest_reached() const {
  std::size_t furthest = 0;
  for (std::size_t i = 0; i < planned_.size(); ++i) {
    const auto deed = std::ranges::find(van_.done, planned_[i], &Deed::errand);
    if (planned_[i].is_stop() && deed != van_.done.end() && deed->end > van_.start)
      furthest = i + 1;
  }
  return furthest;
}

bool Tracker::has_passed_its_last_stop() const {
  return van_.state == Van::State::kHome ||
         std::ranges::none_of(std::span(planned_).subspan(furthest_reached()),
                              [&](const Errand& one) {
                                return one.is_stop() && std::ranges::count(van_.ahead, one) > 0;
                              });
}

// A van that has run far ahead to one stop takes up its list where it left off. Otherwise each
// stop that it has passed goes where it adds least driving.
void Tracker::go_back_for_those_passed_over() {
  std::vector<Errand> passed;
  std::vector<std::string> ids;
  for (const Errand& errand : std::span(planned_).first(furthest_reached())) {
    if (!errand.is_stop() || std::ranges::count(van_.ahead, errand) == 0) continue;
    passed.push_back(errand);
    ids.push_back(id_of(errand.what));
  }
  if (passed.empty()) return;
  tell(fmt::format("has passed over {}, which {} taken to be still to come", some_of(ids),
                   ids.size() == 1 ? "is" : "are"));
  if (passed.size() > tuning::kMostStopsToSlotIn) return;
  const auto time = [&](std::optional<StopIndex> from, std::optional<StopIndex> to) {
    return roads_.trip(from, to).leg.time;
  };
  for (const Errand& errand : passed) {
    if (day_.problem().shipment_of(errand.what) != nullptr || day_.is_collection(errand.what))
      continue;
    std::erase(van_.ahead, errand);
    std::optional<StopIndex> from = van_.place;
    std::pair<double, std::size_t> best = {routing::kUnlimited, 0};
    for (std::size_t i = 0; i <= van_.ahead.size(); ++i) {
      if (i < van_.ahead.size() && van_.ahead[i].is_break()) continue;
      const std::optional<StopIndex> to = i < van_.ahead.size() ? van_.ahead[i].what : type().end;
      best = std::min(best, {time(from, errand.what) + time(errand.what, to) - time(from, to), i});
      if (i < van_.ahead.size() && !van_.ahead[i].is_stop()) break;
      from = to;
    }
    van_.ahead.insert(van_.ahead.begin() + static_cast<std::ptrdiff_t>(best.second), errand);
  }
}

void Tracker::bring_up_to_now(bool is_out_of_service) {
  if (is_out_of_service) {
    van_.state = Van::State::kOutOfService;
    return;
  }
  go_back_for_those_passed_over();
  if (van_.state == Van::State::kHome && van_.has_stops_ahead()) {
    tell(fmt::format("came home at {} with stops left, and is taken to go out again",
                     at(van_.since)));
    van_.go_out_again(day_.now);
  }
  if (van_.state == Van::State::kNotLeft && van_.has_stops_ahead() && usual_leaving() < day_.now) {
    if (habits_.shows_leaving || !van_.planned.departure) {
      if (van_.planned.departure &&
          day_.now - van_.start > day_.minutes(tuning::kMinutesLateToTell))
        tell(fmt::format("was to leave at {}, and is taken to leave now", at(van_.start)));
      return;
    }
    van_.state = Van::State::kDriving;
    van_.left = van_.since = usual_leaving();
  }
  if (van_.state == Van::State::kDriving || van_.state == Van::State::kOnBreak) set_out();
  if (van_.state == Van::State::kAtStop && van_.place) {
    const routing::Stop& stop = day_.problem().stops()[*van_.place];
    if (day_.now - van_.since > stop.service + day_.minutes(tuning::kMinutesOfSilence))
      tell(
          fmt::format("has been at {} since {}. It is taken to be still there, but its departure "
                      "may be missing from the log",
                      quoted(stop.id), at(van_.done.back().arrival)));
  }
}

double Tracker::break_on_the_way_home(double trip) const {
  const routing::Break* owed = break_owed();
  if (owed == nullptr || habits_.shows_breaks || routing::is_earned(*owed) ||
      routing::lapses_by(*owed, van_.since + trip))
    return 0;
  return owed->duration +
         std::max(0.0, routing::start_after(owed->windows, van_.since) - van_.since - trip);
}

void Tracker::find_a_break_on(LegInHand& leg, double usual) {
  const routing::Break* owed = break_owed();
  if (owed == nullptr || habits_.shows_breaks) return;
  const double start = std::max(van_.since, owed->windows.empty() ? 0 : owed->windows.front().open);
  const bool is_overdue = leg.driven > 2 * usual + day_.minutes(tuning::kMinutesLateToTell);
  if (start >= day_.now || (!is_break_due_here() && !is_overdue)) return;
  leg.paused += owed->duration;
  leg.earliest_arrival = start + owed->duration;
  leg.driven = leg.earliest_arrival > day_.now ? 0 : leg.driven - owed->duration;
  if (leg.earliest_arrival > day_.now) van_.state = Van::State::kOnBreak;
  is_since_exact_ = false;
  take_break(start, leg.earliest_arrival);
}

void Tracker::set_out() {
  const double now = day_.now;
  const double paused_so_far = paused_ - std::max(0.0, van_.resting_until - now);
  double driven = now - van_.since - paused_so_far;
  if (driven <= 1e-9 * day_.minutes(1)) return;
  if (!van_.has_stops_ahead()) std::erase_if(van_.ahead, std::not_fn(&Errand::is_break));
  const auto next = std::ranges::find_if_not(van_.ahead, &Errand::is_break);
  const std::optional<StopIndex> to = next != van_.ahead.end() ? next->what : type().end;
  const double usual = usual_trip(to);
  if (next != van_.ahead.end() && is_hidden(*next) && !habits_.shows_returns &&
      driven >= usual + type().reload_time) {
    do_unseen(Errand(*next), now);
    return set_out();
  }
  const double resting = van_.has_stops_ahead() ? 0 : break_on_the_way_home(usual);
  if (!van_.has_stops_ahead() && (!to || (!habits_.shows_returns && driven >= usual + resting))) {
    if (resting > 0) take_break(van_.since, van_.since + resting);
    van_.since += paused_ + usual + resting;
    van_.return_travel = usual;
    van_.travel += usual;
    van_.distance += roads_.trip(std::exchange(van_.place, to ? to : van_.place), to).distance;
    van_.state = Van::State::kHome;
    return;
  }
  const routing::Roads::Trip trip = roads_.trip(van_.place, to);
  LegInHand leg{trip.leg, to, paused_};
  leg.may_not_have_left = van_.done.empty() && !is_since_exact_;
  leg.driven = driven;
  find_a_break_on(leg, usual);
  driven = leg.driven;
  if (driven > usual + day_.minutes(tuning::kMinutesOfSilence)) {
    tell(
        fmt::format("has been silent since {}. It is taken to have done nothing since, and to be "
                    "nearly at {}",
                    at(van_.since), quoted(id_of(to.value_or(0)))));
  } else if (is_since_exact_ && trip.leg.time > 0 &&
             (van_.has_stops_ahead() || habits_.shows_returns)) {
    van_.trips.push_back({to.value_or(0), driven, true, trip.leg, van_.since});
  }
  van_.travel += std::min(driven, usual + day_.minutes(tuning::kMinutesOfSilence));
  van_.distance += trip.distance;
  van_.leg = leg;
}

}  // namespace routesim::models
