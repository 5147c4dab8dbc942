#include "simulation/many_days.hpp"

#include <algorithm>
#include <utility>

#include "models/simulation/clock_kernels.hpp"
#include "routing/problem/break_terms.hpp"

namespace routesim::models {

using routing::Step;

ManyDays::ManyDays(const RouteProgram& program, Draws& draws, RouteScratch& scratch,
                   std::size_t days, RouteRows& rows, sim::ConstRow factor,
                   const RouteProgram::Watch& watch)
    : program_(program),
      draws_(draws),
      scratch_(scratch),
      days_(days),
      rows_(rows),
      factor_(factor),
      watch_(watch),
      roads_(program.course().roads()) {
  if (program.travel_factor() != kNoSource)
    travel_factor_ = draws.row(program.travel_factor(), row(RouteScratch::kTravelFactor));
  if (program.counts_driving()) {
    rows.driving = row(RouteScratch::kDriving);
    std::ranges::fill(rows.driving, 0);
  }
}

void ManyDays::count_late(std::size_t slot, int days) const {
  if (days > 0 && !watch_.late_days.empty()) watch_.late_days[slot] += days;
}

int ManyDays::wait_for(const Step& step) {
  if (!step.is_timed) return 0;
  std::vector<RelativeWindow>& windows = scratch_.windows;
  windows.clear();
  for (const auto [open, close] : step.windows())
    windows.push_back({static_cast<float>(open - origin()), latest_in_floats(close, origin())});
  return wait_for_window(rows_.time, days_, windows,
                         step.is_break() ? rows_.missed_others : rows_.missed);
}

void ManyDays::receive(const Step& step) {
  const routing::Course& course = program_.course();
  const routing::LateTerms terms(course.problem->stops()[step.stop]);
  const auto write_time_past = [&](double time, RouteScratch::Name name) {
    time_past(rows_.time, static_cast<float>(time - origin()), latest_in_floats(time, origin()),
              row(name));
  };
  const sim::Row past_due = row(RouteScratch::kPastDue);
  const sim::Row starts = row(RouteScratch::kStarts);
  write_time_past(terms.due(), RouteScratch::kPastDue);
  may_turn_away_ = terms.turns_away();
  if (may_turn_away_) write_time_past(terms.close(), RouteScratch::kTurnedAway);
  const bool serves_in_gaps = terms.serves_in_gaps();
  for (std::size_t day = 0; serves_in_gaps && day < starts.size(); ++day) {
    const routing::Reception got =
        terms.receive(origin() + rows_.time[day], course.vehicle().cost_per_time);
    starts[day] = static_cast<float>(got.start - origin());
    past_due[day] = static_cast<float>(got.past_due);
  }
  wait_for(step);
  if (serves_in_gaps) std::ranges::copy(starts, rows_.time.begin());
  count_late(step.slot,
             charge_lateness(past_due, days_, static_cast<float>(terms.rate()),
                             static_cast<float>(terms.fee()), rows_.late_drops, rows_.lateness));
  if (watch_.on_late) watch_.on_late(step.slot, past_due);
}

void ManyDays::meet_windows(const Step& step) {
  if (watch_.observer && step.has_slot()) watch_.observer(step, rows_.time, origin());
  if (step.is_customer() && !rows_.late_drops.empty()) return receive(step);
  count_late(step.slot, wait_for(step));
}

void ManyDays::mark_the_time() {
  std::ranges::copy(rows_.time, row(RouteScratch::kBefore).begin());
  marked_origin_ = origin_;
}

template <class Rest>
void ManyDays::take_loose_breaks(Rest rest) {
  const sim::ConstRow before = row(RouteScratch::kBefore);
  for (std::size_t day = 0; day < days_; ++day) {
    const double spell = origin_ - marked_origin_ + (rows_.time[day] - before[day]);
    rows_.time[day] +=
        static_cast<float>(rest(scratch_.loose_breaks[day], origin() + rows_.time[day], spell));
  }
}

void ManyDays::count_late_loose_breaks() {
  const std::vector<Step>& loose = program_.course().loose;
  const sim::Row late = row(RouteScratch::kSpare);
  for (std::size_t index = 0; index < loose.size(); ++index) {
    for (std::size_t day = 0; day < late.size(); ++day)
      late[day] = day < days_ && scratch_.loose_breaks[day].was_late(index) ? 1 : 0;
    sim::add_scaled(late, 1, rows_.missed_others);
    count_late(loose[index].slot, static_cast<int>(std::ranges::count(late, 1)));
    if (watch_.on_late) watch_.on_late(loose[index].slot, late);
  }
}

void ManyDays::add_delay(SourceIndex source, sim::Row also_to) {
  if (source == kNoSource) return;
  const sim::ConstRow delay = draws_.row(source, row(RouteScratch::kSpare));
  sim::add_scaled(delay, 1, rows_.time);
  if (!also_to.empty()) sim::add_scaled(delay, 1, also_to);
}

// Only the periods that some day can meet are listed, which is seldom more than three.
LegRows ManyDays::leg_from(sim::ConstRow start, const routing::Leg& leg) {
  LegRows rows{start, worth_, worth_factor_, {}, rows_.driving};
  std::vector<Pace>& paces = scratch_.paces;
  paces.clear();
  if (!roads_.has_traffic()) {
    paces.emplace_back(leg.time);
  } else {
    constexpr double kForRounding = 1e-5;
    const double origin = this->origin();
    const auto [first, last, most_worth] = extremes_of(rows);
    const double latest = last + roads_.time_for(leg, origin + last, most_worth);
    const double slack = kForRounding * std::abs(latest);
    routing::Hour hour = roads_.hour_at(origin + first - slack);
    for (;
         hour.end() < origin + latest + slack && paces.size() < routing::Roads::kMostPeriodsOnALeg;
         hour.next())
      paces.emplace_back(roads_.whole_leg(leg, hour), hour.end() - origin);
    paces.emplace_back(roads_.whole_leg(leg, hour));
  }
  rows.paces = paces;
  return rows;
}

void ManyDays::leave(const routing::Course& course) {
  add_delay(program_.start_delay());
  if (course.loose.empty()) return;
  scratch_.loose_breaks.assign(days_, routing::LooseBreaks(course));
  has_moving_breaks_ = routing::breaks_move(course.vehicle());
}

void ManyDays::set_out(const Step& step) {
  const RouteProgram::StepSources& sources = sources_of(step);
  worth_ = worth_factor_ = {};
  incident_ = sources.leg_incident;
  if (sources.is_leg_certain) return;
  const sim::Row worth = row(RouteScratch::kWorth);
  if (sources.leg != kNoSource) {
    worth_ = draws_.row(sources.leg, worth);
    worth_factor_ = travel_factor_;
  } else if (travel_factor_.empty()) {
    std::ranges::fill(worth, 1);
    worth_ = worth;
  } else {
    worth_ = travel_factor_;
  }
}

void ManyDays::stop_for(const Step& step) {
  if (worth_.empty() || !step.is_timed) return meet_windows(step);
  const sim::Row from = row(RouteScratch::kSpare);
  const sim::Row left = row(RouteScratch::kWorth);
  std::ranges::copy(rows_.time, from.begin());
  meet_windows(step);
  drive_until(rows_.time, leg_from(from, step.leg), left);
  worth_ = left;
  worth_factor_ = {};
}

void ManyDays::drive(const Step& step) {
  const bool may_rest =
      has_moving_breaks_ || (step.kind == Step::Kind::kReturn && !program_.course().loose.empty());
  if (may_rest) mark_the_time();
  if (worth_.empty()) {
    origin_ += step.leg.time;
  } else {
    drive_through(leg_from(rows_.time, step.leg), rows_.time);
  }
  add_delay(incident_, rows_.driving);
  if (!may_rest) return;
  take_loose_breaks([&](routing::LooseBreaks& breaks, double now, double spell) {
    return breaks.after_driving(step, now, spell);
  });
}

void ManyDays::arrive(const Step& step) {
  if (has_moving_breaks_) mark_the_time();
  meet_windows(step);
  if (!has_moving_breaks_) return;
  take_loose_breaks([&](routing::LooseBreaks& breaks, double now, double spell) {
    breaks.while_waiting(step, now - spell, now);
    return 0.0;
  });
}

void ManyDays::stay(const Step& step) {
  if (has_moving_breaks_ || may_turn_away_) mark_the_time();
  work_at(step);
  if (std::exchange(may_turn_away_, false)) {
    const sim::ConstRow turned_away = row(RouteScratch::kTurnedAway);
    const sim::ConstRow before = row(RouteScratch::kBefore);
    for (std::size_t day = 0; day < before.size(); ++day)
      rows_.time[day] =
          turned_away[day] > 0 ? before[day] - static_cast<float>(step.fixed) : rows_.time[day];
  }
  if (!has_moving_breaks_) return;
  take_loose_breaks([&](routing::LooseBreaks& breaks, double now, double spell) {
    return breaks.after_working(step, now, spell);
  });
}

void ManyDays::work_at(const Step& step) {
  origin_ += step.fixed;
  if (!step.is_customer()) return;
  add_delay(sources_of(step).stop_incident);
  const SourceIndex source = sources_of(step).service;
  const bool has_factor = !factor_.empty() && !sources_of(step).is_recorded;
  if (source != kNoSource && !has_factor && step.service_factor == 1)
    return draws_.add_to(source, rows_.time);

  const sim::Row spare = row(RouteScratch::kSpare);
  if (source == kNoSource) std::ranges::fill(spare, 1);
  const sim::ConstRow own = source == kNoSource ? spare : draws_.row(source, spare);
  const auto scale = static_cast<float>(source == kNoSource ? step.service : step.service_factor);
  if (has_factor) {
    sim::add_products(own, factor_, scale, rows_.time);
  } else {
    sim::add_scaled(own, scale, rows_.time);
  }
}

void ManyDays::come_home(const routing::Course& course) {
  count_late_loose_breaks();
  if (!rows_.driving.empty() && course.vehicle().max_travel_time != routing::kUnlimited &&
      !rows_.missed_others.empty()) {
    const RelativeWindow allowed = {
        0, latest_in_floats(course.vehicle().max_travel_time, program_.certain_driving())};
    count_late(course.slots(),
               wait_for_window(rows_.driving, days_, {&allowed, 1}, rows_.missed_others));
  }
}

}  // namespace routesim::models
