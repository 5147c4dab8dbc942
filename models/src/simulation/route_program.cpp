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
constexpr routing::Needs kSummable = {Need::kOwnRoads, Need::kServiceFactor, Need::kLegNoise,
                                      Need::kTravelFactor};

SourceIndex recorded_source(const DayModel& model, Sources& sources, Quantity quantity,
                            routing::StopIndex stop) {
  const std::optional<RecordedValues> values = model.recorded(quantity, stop);
  return values ? sources.use_recorded(quantity, stop, *values) : kNoSource;
}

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
  mean_delays_ = model.mean_delays(course_);
  const bool has_noise =
      std::ranges::any_of(steps_, [](const StepSources& step) { return step.leg != kNoSource; });
  const bool has_leg_incidents = std::ranges::any_of(
      steps_, [](const StepSources& step) { return step.leg_incident != kNoSource; });
  is_random_ = has_noise || has_leg_incidents || start_delay_ != kNoSource ||
               travel_factor_ != kNoSource || !services_.empty() || !factors_.empty() ||
               mean_delays_.in_all > 0;

  const routing::Needs needs = model.needs_of(course_);
  const bool limits_driving =
      needs.has(Need::kDrivingAtRisk) || routing::exceeds(mean_.travel, type.max_travel_time);
  counts_driving_ =
      limits_driving || ((has_legs_in_row_ || has_leg_incidents) && type.cost_per_travel_time > 0);
  is_walked_ = walk == Walk::kAlways || limits_driving || !needs.are_within(kSummable);
  if (!is_walked_ && factors_.empty()) origin_ += fixed_service_;

  base_cost_ = mean_.cost - routing::Tariff(type).of_overtime(mean_.overtime) - mean_.lateness_cost;
  rule_ = {.centre = static_cast<float>(mean_.duration - origin_),
           .limit = static_cast<float>(mean_.limit - origin_),
           .late_above = latest_in_floats(mean_.limit, origin_),
           .cost_per_time = static_cast<float>(type.cost_per_time),
           .overtime_cost = static_cast<float>(type.overtime_cost),
           .driving_centre = static_cast<float>(mean_.travel - certain_driving_),
           .cost_per_travel_time = static_cast<float>(type.cost_per_travel_time)};
}

void RouteProgram::name_one_leg(const DayModel& model, Sources& sources, const Step& step,
                                routing::StopIndex customer, StepSources& leg) {
  const Factor noise = model.leg_noise(step.leg);
  const Quantity trip = step.is_customer() ? Quantity::kTripTo : Quantity::kTripHomeFrom;
  leg.leg = recorded_source(model, sources, trip, customer);
  if (leg.leg == kNoSource)
    leg.leg = model.has_noise_by_length()
                  ? sources.use_one_of_many(trip, customer, noise.deviation())
                  : sources.use(trip, customer, noise.distribution());
  const Quantity incident =
      step.is_customer() ? Quantity::kIncidentTo : Quantity::kIncidentHomeFrom;
  leg.leg_incident = recorded_source(model, sources, incident, customer);
  if (leg.leg_incident == kNoSource)
    leg.leg_incident = sources.use_delay(incident, customer, model.leg_incident(step.leg));
}

// A trip is named by the customer whom it leads to or, if it leads to a depot, comes from. So plans
// that differ a little meet the same slow roads.
void RouteProgram::name_the_legs(const DayModel& model, Sources& sources) {
  const bool has_traffic = course_.needs.has(Need::kTimeOfDay);
  const bool has_travel_factor =
      model.travel_factor().varies() || model.recorded(Quantity::kTravelFactor, 0);
  routing::OneDay usual;
  if (has_traffic) usual.follow(course_);
  routing::StopIndex customer = 0;
  StepSources* leg = nullptr;
  for (const Step& step : course_.steps) {
    const std::size_t index = course_.index_of(step);
    origin_ += step.fixed;
    if (step.sets_out) leg = &steps_[index];
    if (step.is_customer()) customer = step.stop;
    if (leg == nullptr || (step.leg.time == 0 && !has_traffic)) continue;
    if (step.is_break()) {
      leg->is_leg_certain = leg->is_leg_certain && !step.is_timed;
      continue;
    }

    name_one_leg(model, sources, step, customer, *leg);
    leg->usual_time =
        static_cast<float>(has_traffic ? usual.passages()[index].travel : step.leg.time);
    leg->is_leg_certain =
        leg->is_leg_certain && leg->leg == kNoSource && !has_traffic && !has_travel_factor;
    has_legs_in_row_ = has_legs_in_row_ || !leg->is_leg_certain;
    if (leg->is_leg_certain) certain_driving_ += step.leg.time;
  }
  if (has_legs_in_row_)
    travel_factor_ = recorded_source(model, sources, Quantity::kTravelFactor, 0);
  if (has_legs_in_row_ && travel_factor_ == kNoSource)
    travel_factor_ = sources.use(Quantity::kTravelFactor, 0, model.travel_factor().distribution());
  origin_ += certain_driving_;
}

void RouteProgram::name_the_services(const DayModel& model, Sources& sources) {
  std::vector<SourceIndex> services;
  routing::StopIndex lowest = course_.problem->stops().size();
  double mean = 0;
  for (const Step& step : course_.steps) {
    if (step.has_slot()) by_slot_[step.slot] = course_.index_of(step);
    if (!step.is_customer()) continue;
    StepSources& own = steps_[course_.index_of(step)];
    own.service = recorded_source(model, sources, Quantity::kService, step.stop);
    own.is_recorded = own.service != kNoSource;
    if (!own.is_recorded) {
      own.service = sources.use(Quantity::kService, step.stop, model.own_service(step.stop));
      own.stop_incident =
          sources.use_delay(Quantity::kStopIncident, step.stop, model.stop_incident(step));
      mean += step.service;
    }
    services.push_back(own.service);
    if (own.service == kNoSource) fixed_service_ += step.service;
    if (start_delay_ == kNoSource)
      start_delay_ = recorded_source(model, sources, Quantity::kStartDelay, step.stop);
    lowest = std::min<routing::StopIndex>(lowest, step.stop);
  }
  for (std::size_t i = 0; i < course_.loose.size(); ++i)
    by_slot_[course_.loose[i].slot] = course_.steps.size() + i;
  services_ = sources.make_list(services);
  // A route is named by its lowest stop, so that similar plans meet the same slow drivers.
  if (start_delay_ == kNoSource)
    start_delay_ = sources.use_delay(Quantity::kStartDelay, lowest, model.start_delay(course_));
  if (mean == 0) return;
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
  if (has_late_terms(course_.needs)) {
    std::ranges::fill(rows.late_drops = scratch.row(RouteScratch::kLateDrops, days), 0);
    std::ranges::fill(rows.lateness = scratch.row(RouteScratch::kLateness, days), 0);
  }
  ManyDays clock(*this, draws, scratch, days, rows, factor, watch);
  walk(course_, clock);
  if (!rows.missed_others.empty()) sim::add_scaled(rows.missed_others, 1, rows.missed);
  return rows;
}

void RouteProgram::measure_surprises(Draws& draws, RouteScratch& scratch, sim::Row service,
                                     sim::Row driving) const {
  const auto add = [&](SourceIndex source, double scale, sim::Row row) {
    if (source != kNoSource)
      sim::add_scaled(draws.row(source, row), static_cast<float>(scale), row);
  };
  double mean_service = 0;
  double mean_driving = 0;
  double without_noise = 0;
  std::ranges::fill(service, static_cast<float>(fixed_service_));
  std::ranges::fill(driving, 0);
  for (const Step& step : course_.steps) {
    const StepSources& sources = steps_[course_.index_of(step)];
    add(sources.service, step.service_factor, service);
    add(sources.leg, sources.usual_time, driving);
    mean_service += step.service;
    mean_driving += sources.usual_time;
    if (sources.leg == kNoSource) without_noise += sources.usual_time;
  }
  if (!factors_.empty()) sim::multiply(scratch.row(RouteScratch::kFactor, service.size()), service);
  sim::scale_and_offset(driving, 1, static_cast<float>(without_noise));
  if (travel_factor_ != kNoSource) sim::multiply(draws.row(travel_factor_, driving), driving);

  add(start_delay_, 1, service);
  for (const StepSources& sources : steps_) {
    add(sources.stop_incident, 1, service);
    add(sources.leg_incident, 1, driving);
  }
  sim::scale_and_offset(
      service, 1, static_cast<float>(mean_delays_.on_legs - mean_delays_.in_all - mean_service));
  sim::scale_and_offset(driving, 1, static_cast<float>(-mean_delays_.on_legs - mean_driving));
}

void RouteProgram::read_day(const Draws& draws, std::size_t day, DrawnDay& drawn) const {
  const auto value = [&](SourceIndex source, double otherwise) {
    return source == kNoSource ? otherwise : std::max(0.0F, draws.kept_value(source, day));
  };
  drawn.service_factor = draws.kept_product(factors_, day);
  drawn.start_delay = value(start_delay_, 0);
  for (std::vector<double>* by_slot : {&drawn.services, &drawn.stop_incidents})
    by_slot->resize(course_.customers);
  for (std::vector<double>* by_leg : {&drawn.worths, &drawn.leg_incidents})
    by_leg->resize(course_.steps.back().leg_number + 1);
  const double travel_factor = value(travel_factor_, 1);
  for (const Step& step : course_.steps) {
    const StepSources& sources = steps_[course_.index_of(step)];
    if (step.sets_out) {
      drawn.worths[step.leg_number] = travel_factor * value(sources.leg, 1);
      drawn.leg_incidents[step.leg_number] = value(sources.leg_incident, 0);
    }
    if (!step.is_customer()) continue;
    drawn.services[step.slot] = (sources.is_recorded ? 1 : drawn.service_factor) *
                                value(sources.service, course_.problem->stops()[step.stop].service);
    drawn.stop_incidents[step.slot] = value(sources.stop_incident, 0);
  }
}

}  // namespace routesim::models
