#include "simulation/many_days.hpp"

#include <algorithm>

#include "models/simulation/clock_kernels.hpp"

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

void ManyDays::meet_windows(const Step& step) {
  const double origin = program_.course().departure + origin_;
  if (watch_.observer && step.has_slot()) watch_.observer(step, rows_.time, origin);
  if (!step.is_timed) return;
  std::vector<RelativeWindow>& windows = scratch_.windows;
  windows.clear();
  for (const auto [open, close] : step.windows())
    windows.push_back({static_cast<float>(open - origin), latest_in_floats(close, origin)});
  count_late(step.slot, wait_for_window(rows_.time, days_, windows,
                                        step.is_break() ? rows_.missed_others : rows_.missed));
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
    const double origin = program_.course().departure + origin_;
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

void ManyDays::leave(const routing::Course& /*course*/) { add_delay(program_.start_delay()); }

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
  if (worth_.empty()) {
    origin_ += step.leg.time;
  } else {
    drive_through(leg_from(rows_.time, step.leg), rows_.time);
  }
  add_delay(incident_, rows_.driving);
}

void ManyDays::arrive(const Step& step) { meet_windows(step); }

void ManyDays::stay(const Step& step) {
  origin_ += step.fixed;
  if (!step.is_customer()) return;
  add_delay(sources_of(step).stop_incident);
  const SourceIndex source = sources_of(step).service;
  if (source != kNoSource && factor_.empty() && step.service_factor == 1)
    return draws_.add_to(source, rows_.time);

  const sim::Row spare = row(RouteScratch::kSpare);
  if (source == kNoSource) std::ranges::fill(spare, 1);
  const sim::ConstRow own = source == kNoSource ? spare : draws_.row(source, spare);
  const auto scale = static_cast<float>(source == kNoSource ? step.service : step.service_factor);
  if (factor_.empty()) {
    sim::add_scaled(own, scale, rows_.time);
  } else {
    sim::add_products(own, factor_, scale, rows_.time);
  }
}

void ManyDays::come_home(const routing::Course& course) {
  if (!rows_.driving.empty() && course.vehicle().max_travel_time != routing::kUnlimited &&
      !rows_.missed_others.empty()) {
    const RelativeWindow allowed = {
        0, latest_in_floats(course.vehicle().max_travel_time, program_.certain_driving())};
    count_late(course.slots(),
               wait_for_window(rows_.driving, days_, {&allowed, 1}, rows_.missed_others));
  }
}

}  // namespace routesim::models
