#include "simulation/many_days.hpp"

#include <algorithm>
#include <array>
#include <cassert>

#include <boost/container/small_vector.hpp>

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
      watch_(watch) {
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
  boost::container::small_vector<RelativeWindow, 4> windows;
  for (const auto [open, close] : step.windows())
    windows.push_back({static_cast<float>(open - origin), latest_in_floats(close, origin)});
  count_late(step.slot, wait_for_window(rows_.time, days_, {windows.data(), windows.size()},
                                        step.is_break() ? rows_.missed_others : rows_.missed));
}

void ManyDays::set_out(const Step& step) {
  const RouteProgram::StepSources& sources = sources_of(step);
  worth_ = {};
  if (sources.is_leg_certain) return;
  const sim::Row worth = row(RouteScratch::kWorth);
  if (sources.leg == kNoSource) std::ranges::fill(worth, 1);
  worth_ = sources.leg == kNoSource ? worth : draws_.row(sources.leg, worth);
}

void ManyDays::stop_for(const Step& step) {
  if (worth_.empty() || !step.is_timed) return meet_windows(step);
  const sim::Row from = row(RouteScratch::kSpare);
  const sim::Row left = row(RouteScratch::kWorth);
  std::ranges::copy(rows_.time, from.begin());
  meet_windows(step);
  drive_until(rows_.time, {from, worth_, std::array{Pace(step.leg.time)}, rows_.driving}, left);
  worth_ = left;
}

void ManyDays::drive(const Step& step) {
  if (worth_.empty()) {
    origin_ += step.leg.time;
    return;
  }
  const auto time = static_cast<float>(step.leg.time);
  sim::add_scaled(worth_, time, rows_.time);
  if (!rows_.driving.empty()) sim::add_scaled(worth_, time, rows_.driving);
}

void ManyDays::arrive(const Step& step) { meet_windows(step); }

void ManyDays::stay(const Step& step) {
  origin_ += step.fixed;
  if (!step.is_customer()) return;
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
