#include "models/simulation/route_program.hpp"

#include <algorithm>
#include <array>

#include "models/simulation/clock_kernels.hpp"
#include "routing/course/tariff.hpp"
#include "routing/course/walk.hpp"
#include "simulation/many_days.hpp"

namespace routesim::models {
namespace {

using routing::Need;
using routing::Step;

/// What a route may need and still be one sum, in any order.
constexpr routing::Needs kSummable = {Need::kOwnRoads, Need::kServiceFactor, Need::kLegNoise};

}  // namespace

RouteProgram::RouteProgram(const DayModel& model, routing::Course course,
                           const routing::Route& route, Sources& sources, Walk walk)
    : course_(std::move(course)),
      mean_(routing::schedule_of(course_, route)),
      steps_(course_.steps.size()),
      by_slot_(course_.slots()) {
  const routing::VehicleType& type = course_.vehicle();
  service_factor_ = static_cast<float>(type.service_factor);
  name_the_legs(model, sources);
  name_the_services(model, sources);
  const bool has_noise =
      std::ranges::any_of(steps_, [](const StepSources& step) { return step.leg != kNoSource; });
  is_random_ = has_noise || !services_.empty() || !factors_.empty();

  const routing::Needs needs = model.needs_of(course_);
  const bool limits_driving =
      needs.has(Need::kDrivingAtRisk) || routing::exceeds(mean_.travel, type.max_travel_time);
  counts_driving_ = limits_driving || (has_noise && type.cost_per_travel_time > 0);
  is_walked_ = walk == Walk::kAlways || limits_driving || !needs.are_within(kSummable);
  if (!is_walked_ && factors_.empty()) origin_ += fixed_service_;

  base_cost_ = mean_.cost - routing::Tariff(type).of_overtime(mean_.overtime);
  rule_ = {.centre = static_cast<float>(mean_.duration - origin_),
           .limit = static_cast<float>(mean_.limit - origin_),
           .late_above = latest_in_floats(mean_.limit, origin_),
           .cost_per_time = static_cast<float>(type.cost_per_time),
           .overtime_cost = static_cast<float>(type.overtime_cost),
           .driving_centre = static_cast<float>(mean_.travel - certain_driving_),
           .cost_per_travel_time = static_cast<float>(type.cost_per_travel_time)};
}

// A trip is named by the customer whom it leads to or, if it leads to a depot, comes from. So plans
// that differ a little meet the same slow roads.
void RouteProgram::name_the_legs(const DayModel& model, Sources& sources) {
  routing::StopIndex customer = 0;
  StepSources* leg = nullptr;
  for (const Step& step : course_.steps) {
    origin_ += step.fixed;
    if (step.sets_out) leg = &steps_[course_.index_of(step)];
    if (leg == nullptr || step.leg.time == 0) {
      if (step.is_customer()) customer = step.stop;
      continue;
    }
    if (step.is_break()) {
      leg->is_leg_certain = leg->is_leg_certain && !step.is_timed;
      continue;
    }
    if (step.is_customer()) customer = step.stop;
    const Factor noise = model.leg_noise(step.leg);
    leg->leg = sources.use(step.is_customer() ? Quantity::kTripTo : Quantity::kTripHomeFrom,
                           customer, noise.distribution(), noise.cv());
    leg->is_leg_certain = leg->is_leg_certain && leg->leg == kNoSource;
    has_legs_in_row_ = has_legs_in_row_ || !leg->is_leg_certain;
    if (leg->is_leg_certain) certain_driving_ += step.leg.time;
  }
  origin_ += certain_driving_;
}

void RouteProgram::name_the_services(const DayModel& model, Sources& sources) {
  std::vector<SourceIndex> services;
  routing::StopIndex lowest = course_.problem->stops().size();
  double mean = 0;
  for (const Step& step : course_.steps) {
    if (step.has_slot()) by_slot_[step.slot] = course_.index_of(step);
    if (!step.is_customer()) continue;
    const SourceIndex source =
        sources.use(Quantity::kService, step.stop, model.own_service(step.stop));
    services.push_back(steps_[course_.index_of(step)].service = source);
    if (source == kNoSource) fixed_service_ += step.service;
    lowest = std::min<routing::StopIndex>(lowest, step.stop);
    mean += step.service;
  }
  services_ = sources.make_list(services);
  if (mean == 0) return;

  // A route is named by its lowest stop, so that similar plans meet the same slow drivers.
  const Factor own = model.route_factor(course_.vehicle_type);
  route_factor_ = sources.use(Quantity::kRouteFactor, lowest, own.distribution(), own.cv());
  day_factor_ = sources.use(Quantity::kDayFactor, 0, model.day_factor().distribution());
  factors_ = sources.make_list(std::array{route_factor_, day_factor_});
}

void RouteProgram::add_up(Draws& draws, sim::ConstRow factor, sim::Row time) const {
  draws.sum(services_, time);
  const float offset = factor.empty() ? 0 : static_cast<float>(fixed_service_);
  if (service_factor_ != 1 || offset != 0) sim::scale_and_offset(time, service_factor_, offset);
  if (!factor.empty()) sim::multiply(factor, time);
}

RouteRows RouteProgram::run(Draws& draws, RouteScratch& scratch, std::size_t days,
                            const Watch& watch) const {
  RouteRows rows{.time = scratch.row(RouteScratch::kTime, days)};
  sim::Row factor;
  if (!factors_.empty()) {
    factor = scratch.row(RouteScratch::kFactor, days);
    draws.product(factors_, factor, scratch.row(RouteScratch::kSpare, days));
  }

  if (!is_walked_) {
    add_up(draws, factor, rows.time);
    if (!has_legs_in_row_) return rows;
    ManyDays clock(*this, draws, scratch, days, rows, factor, watch);
    for (const Step& step : course_.steps) {
      if (!step.sets_out) continue;
      clock.set_out(step);
      clock.drive(step);
    }
    return rows;
  }

  rows.missed = scratch.row(RouteScratch::kMissed, days);
  std::ranges::fill(rows.time, 0);
  std::ranges::fill(rows.missed, 0);
  if (course_.slots() > course_.customers || !mean_.drivable ||
      course_.vehicle().max_travel_time != routing::kUnlimited) {
    rows.missed_others = scratch.row(RouteScratch::kMissedOthers, days);
    std::ranges::fill(rows.missed_others, mean_.drivable ? 0 : 1);
  }
  ManyDays clock(*this, draws, scratch, days, rows, factor, watch);
  walk(course_, clock);
  if (!rows.missed_others.empty()) sim::add_scaled(rows.missed_others, 1, rows.missed);
  return rows;
}

void RouteProgram::measure_surprises(Draws& draws, RouteScratch& scratch, sim::Row service,
                                     sim::Row driving) const {
  std::ranges::fill(service, static_cast<float>(fixed_service_));
  std::ranges::fill(driving, 0);
  double mean_service = 0;
  double mean_driving = 0;
  for (const Step& step : course_.steps) {
    const StepSources& sources = steps_[course_.index_of(step)];
    mean_service += step.service;
    if (sources.service != kNoSource)
      sim::add_scaled(draws.row(sources.service, service), static_cast<float>(step.service_factor),
                      service);
    if (sources.leg == kNoSource) continue;
    sim::add_scaled(draws.row(sources.leg, driving), static_cast<float>(step.leg.time), driving);
    mean_driving += step.leg.time;
  }
  if (!factors_.empty()) sim::multiply(scratch.row(RouteScratch::kFactor, service.size()), service);
  sim::scale_and_offset(service, 1, static_cast<float>(-mean_service));
  sim::scale_and_offset(driving, 1, static_cast<float>(-mean_driving));
}

void RouteProgram::read_day(const Draws& draws, std::size_t day, DrawnDay& drawn) const {
  const auto value = [&](SourceIndex source, double otherwise) {
    return source == kNoSource ? otherwise : std::max(0.0F, draws.kept_value(source, day));
  };
  drawn.service_factor = draws.kept_product(factors_, day);
  drawn.services.resize(course_.customers);
  drawn.worths.resize(course_.steps.back().leg_number + 1);
  for (const Step& step : course_.steps) {
    const StepSources& sources = steps_[course_.index_of(step)];
    if (step.sets_out) drawn.worths[step.leg_number] = value(sources.leg, 1);
    if (step.is_customer())
      drawn.services[step.slot] =
          drawn.service_factor *
          value(sources.service, course_.problem->stops()[step.stop].service);
  }
}

}  // namespace routesim::models
