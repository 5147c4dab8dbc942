#include "models/simulation/route_program.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "models/service/log_findings.hpp"
#include "routing/problem/cost.hpp"
#include "routing/problem/limits.hpp"

namespace routesim::models {
namespace {

/// `limit` counted from `origin`, and widened so that floats which add up to it on paper do not
/// pass it.
float with_rounding_allowance(double limit, double origin) {
  constexpr double kFloatAllowance = 5e-7;
  return static_cast<float>(limit - origin + kFloatAllowance * std::abs(limit - origin) +
                            routing::kRoundingAllowance * std::abs(limit));
}

}  // namespace

RouteProgram::RouteProgram(const StochasticProblem& stochastic, const routing::Route& route,
                           Sources& sources, Walk walk)
    : mean_(routing::schedule(stochastic.problem, route)) {
  const routing::VehicleType& type = stochastic.problem.fleet()[route.vehicle_type];
  service_factor_ = static_cast<float>(type.service_factor);
  const std::vector<routing::Call> calls = routing::calls_of(stochastic.problem, route);
  compile_legs(stochastic, calls, sources);
  compile_calls(stochastic, route, calls, sources);
  if (has_noise_) cost_per_noisy_travel_ = static_cast<float>(type.cost_per_travel_time);
  is_random_ = has_noise_ || !services_.empty() || !factors_.empty();
  is_walked_ =
      walk == Walk::kAlways || !mean_.drivable || has_windows() ||
      std::ranges::any_of(calls_, [&](const Call& call) {
        return call.kind == routing::Call::Kind::kCustomer && call.factor != service_factor_;
      });

  if (!is_walked_ && factors_.empty()) origin_ += type.service_factor * fixed_service_;
  base_cost_ = mean_.cost - routing::Tariff(type).of_overtime(mean_.overtime);
  rule_ = {.centre = static_cast<float>(mean_.duration - origin_),
           .limit = static_cast<float>(mean_.limit - origin_),
           .late_above = with_rounding_allowance(mean_.limit, origin_),
           .cost_per_time = static_cast<float>(type.cost_per_time),
           .overtime_cost = static_cast<float>(type.overtime_cost)};
}

bool RouteProgram::has_windows() const {
  return std::ranges::any_of(calls_, [](const Call& call) { return !call.windows.empty(); });
}

void RouteProgram::compile_calls(const StochasticProblem& stochastic, const routing::Route& route,
                                 const std::vector<routing::Call>& calls, Sources& sources) {
  double service = 0;
  std::vector<SourceIndex> services;
  by_slot_.resize(routing::slot_count(stochastic.problem, route));
  for (const routing::Call& given : calls) {
    if (!has_noise_) origin_ += given.travel;
    Call call{.origin = mean_.departure + origin_,
              .kind = given.kind,
              .slot = given.slot,
              .leg = given.travel > 0 ? legs_[given.leg] : Leg()};
    for (const auto [open, close] : given.windows)
      call.windows.push_back(
          {static_cast<float>(open - call.origin), with_rounding_allowance(close, call.origin)});
    origin_ += given.fixed;
    if (given.has_slot()) by_slot_[given.slot] = calls_.size();
    if (given.is_customer()) {
      const routing::StopIndex stop = route.stops[given.slot];
      const sim::Distribution& distribution = stochastic.model.services()[stop];
      call.mean_service = distribution.mean();
      call.service = sources.use(Quantity::kService, stop, distribution);
      call.factor = static_cast<float>(given.service_factor);
      if (call.service == kNoSource) fixed_service_ += call.mean_service;
      services.push_back(call.service);
      service += call.mean_service;
    }
    calls_.push_back(std::move(call));
  }
  services_ = sources.make_list(services);
  if (service == 0) return;
  // A route is named by its lowest stop, so that similar plans meet the same slow drivers.
  const Variation& variation = stochastic.model.variation();
  const double route_cv = route_cv_of(stochastic.model, route.vehicle_type);
  factors_ = sources.make_list(
      std::array{sources.use(Quantity::kRouteFactor, std::ranges::min(route.stops),
                             factor_with(route_cv), route_cv),
                 sources.use(Quantity::kDayFactor, 0, factor_with(variation.day_cv))});
}

void RouteProgram::compile_legs(const StochasticProblem& stochastic,
                                const std::vector<routing::Call>& calls, Sources& sources) {
  const sim::Distribution noise = factor_with(stochastic.model.variation().travel_cv);
  legs_.resize(calls.back().leg + 1);
  routing::StopIndex customer = 0;
  for (const routing::Call& call : calls) {
    if (call.is_customer()) customer = call.stop.value_or(0);
    if (call.travel == 0) continue;
    legs_[call.leg] = {static_cast<float>(call.travel),
                       sources.use(call.is_customer() ? Quantity::kTripTo : Quantity::kTripHomeFrom,
                                   customer, noise)};
  }
  has_noise_ = std::ranges::any_of(legs_, [](const Leg& leg) { return leg.noise != kNoSource; });
}

void RouteProgram::drive(const Leg& leg, Draws& draws, RouteScratch& scratch,
                         const RouteRows& rows) const {
  if (leg.noise == kNoSource) return;
  const sim::ConstRow noise =
      draws.row(leg.noise, scratch.row(RouteScratch::kDrawn, rows.time.size()));
  sim::add_scaled(noise, leg.time, rows.time);
  if (!rows.extra_cost.empty())
    sim::add_scaled(noise, leg.time * cost_per_noisy_travel_, rows.extra_cost);
}

void RouteProgram::serve(const Call& call, sim::ConstRow factor, Draws& draws,
                         RouteScratch& scratch, sim::Row clock) {
  if (call.service != kNoSource && factor.empty() && call.factor == 1) {
    draws.add_to(call.service, clock);
    return;
  }
  const sim::Row service = scratch.row(RouteScratch::kSpare, clock.size());
  std::ranges::fill(service, call.service == kNoSource ? static_cast<float>(call.mean_service) : 0);
  if (call.service != kNoSource) draws.add_to(call.service, service);
  if (!factor.empty()) sim::multiply(factor, service);
  sim::add_scaled(service, call.factor, clock);
}

RouteRows RouteProgram::run(Draws& draws, RouteScratch& scratch, std::size_t days,
                            std::span<std::uint64_t> late_days,
                            const ArrivalObserver& observer) const {
  RouteRows rows{.time = scratch.row(RouteScratch::kTime, days)};
  if (cost_per_noisy_travel_ > 0) {
    rows.extra_cost = scratch.row(RouteScratch::kExtraCost, days);
    std::ranges::fill(rows.extra_cost, static_cast<float>(-mean_.travel * cost_per_noisy_travel_));
  }
  sim::Row factor;
  if (!factors_.empty()) {
    factor = scratch.row(RouteScratch::kFactor, days);
    draws.product(factors_, factor, scratch.row(RouteScratch::kDrawn, days));
  }
  if (!is_walked_) {
    draws.sum(services_, rows.time);
    const float offset = factor.empty() ? 0 : static_cast<float>(fixed_service_) * service_factor_;
    if (service_factor_ != 1 || offset != 0)
      sim::scale_and_offset(rows.time, service_factor_, offset);
    if (!factor.empty()) sim::multiply(factor, rows.time);
    if (has_noise_) {
      for (const Leg& leg : legs_) drive(leg, draws, scratch, rows);
    }
    return rows;
  }

  walk(draws, scratch, days, factor, late_days, observer, rows);
  return rows;
}

void RouteProgram::walk(Draws& draws, RouteScratch& scratch, std::size_t days, sim::ConstRow factor,
                        std::span<std::uint64_t> late_days, const ArrivalObserver& observer,
                        RouteRows& rows) const {
  using enum routing::Call::Kind;
  rows.missed = scratch.row(RouteScratch::kMissed, days);
  std::ranges::fill(rows.time, 0);
  // An impossible trip counts as one missed call, every day.
  std::ranges::fill(rows.missed, mean_.drivable ? 0 : 1);
  if (slots() > mean_.visits.size()) {
    rows.missed_breaks = scratch.row(RouteScratch::kMissedBreaks, days);
    std::ranges::fill(rows.missed_breaks, 0);
  }
  for (const Call& call : calls_) {
    drive(call.leg, draws, scratch, rows);
    if (observer && call.kind == kCustomer) observer(call.slot, rows.time);
    if (!call.windows.empty()) {
      const int late = wait_for_window(rows.time, days, call.windows,
                                       call.kind == kBreak ? rows.missed_breaks : rows.missed);
      if (late > 0 && !late_days.empty()) late_days[call.slot] += late;
    }
    if (call.kind == kCustomer) serve(call, factor, draws, scratch, rows.time);
  }
  if (!rows.missed_breaks.empty()) sim::add_scaled(rows.missed_breaks, 1, rows.missed);
}

double RouteProgram::service_on(const Draws& draws, std::size_t day, std::size_t position) const {
  const Call& call = calls_[by_slot_[position]];
  const double service = call.service == kNoSource
                             ? call.mean_service
                             : std::max(0.0F, draws.kept_value(call.service, day));
  return service * draws.kept_product(factors_, day);
}

double RouteProgram::travel_factor_on(const Draws& draws, std::size_t day, std::size_t leg) const {
  return legs_[leg].noise == kNoSource ? 1 : draws.kept_value(legs_[leg].noise, day);
}

std::optional<float> RouteProgram::deadline(std::size_t position) const {
  const std::vector<RelativeWindow>& windows = calls_[by_slot_[position]].windows;
  return windows.empty() ? std::nullopt : std::optional(windows.back().close);
}

}  // namespace routesim::models
