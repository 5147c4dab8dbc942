#include "models/uncertainty/day_model.hpp"

#include <algorithm>

#include "models/uncertainty/fit_findings.hpp"

namespace routesim::models {
namespace {

using routing::Need;

/// With the skew of a lognormal, and no more than a CV of 2.
Spread rough_spread_of(const sim::Distribution& service) {
  if (service.is_fixed() || service.mean() == 0) return {};
  const double square = std::min(service.cv() * service.cv(), 4.0);
  const double variance = square * service.mean() * service.mean();
  return {variance, variance * square * (3 + square) * service.mean()};
}

/// With one window and one timed break, the arrival is the later of the leg's end and the opening,
/// plus the break. Anything more depends on when the leg started as well.
bool has_break_in_doubt(const routing::Course& course) {
  std::size_t windows = 0;
  for (const routing::Step& step : course.steps) {
    if (step.sets_out) windows = 0;
    if (step.is_break() && step.leg.time > 0) windows += step.windows().size();
    if (windows > 1) return true;
  }
  return false;
}

}  // namespace

sim::Distribution Factor::distribution() const {
  const double variance = std::log1p(cv_ * cv_);
  return sim::Distribution::lognormal(-variance / 2, std::sqrt(variance));
}

bool driving_varies(const ServiceModel& model) { return model.variation().travel_cv > 0; }

DayModel::DayModel(const routing::Problem& problem, const ServiceModel& model)
    : services_(model.services()),
      widest_route_factor_(model.variation().route_cv),
      day_factor_(model.variation().day_cv),
      leg_noise_(model.variation().travel_cv) {
  for (const routing::VehicleType& type : problem.fleet())
    route_factors_.emplace_back(route_cv_of(model, type));
  needs_.add(Need::kServiceFactor, widest_route_factor_.varies() || day_factor_.varies());
  needs_.add(Need::kLegNoise, leg_noise_.varies());

  std::ranges::transform(services_, std::back_inserter(spreads_.stops), rough_spread_of);
  spreads_.leg_variance = leg_noise_.cv() * leg_noise_.cv();
  spreads_.service_square = widest_route_factor_.square() * day_factor_.square();
}

sim::Distribution DayModel::service(const routing::Step& step) const {
  return step.is_customer() ? services_[step.stop].scaled(step.service_factor)
                            : sim::Distribution::fixed(0);
}

Factor DayModel::leg_noise(const routing::Leg& leg) const {
  return leg.time > 0 ? leg_noise_ : Factor();
}

SharedDeviations DayModel::shared_deviations(std::optional<std::size_t> vehicle_type) const {
  return {(vehicle_type ? route_factors_[*vehicle_type] : widest_route_factor_).deviation(),
          day_factor_.deviation()};
}

const DayCells& DayModel::cells() const {
  std::call_once(cells_->once, [&] { cells_->cells.emplace(day_factor_.deviation(), 0); });
  return *cells_->cells;
}

// Where the limit is passed less often than about once in 10⁹, it can be left out.
bool DayModel::may_drive_too_long(const routing::Course& course) const {
  constexpr double kFurthestDeviate = 6;
  const routing::VehicleType& type = course.vehicle();
  if (type.max_travel_time == routing::kUnlimited) return false;
  double mean = 0;
  double longest_overrun = 0;
  Exposure legs;
  for (const routing::Step& step : course.steps) {
    if (!step.sets_out) continue;
    mean += step.leg.time;
    spreads_.add_legs(legs, step.leg.time);
    longest_overrun = std::max(
        longest_overrun,
        step.leg.time * (factor_at(kFurthestDeviate, leg_noise(step.leg).deviation()) - 1));
  }
  const double reach = longest_overrun + kFurthestDeviate * std::sqrt(spreads_.variance(legs));
  return reach > 0 && mean + reach > type.max_travel_time;
}

routing::Needs DayModel::needs_of(const routing::Course& course) const {
  routing::Needs needs = course.needs;
  needs.add(Need::kServiceFactor, shared_deviations(course.vehicle_type).both() > 0);
  needs.add(Need::kLegNoise, needs_.has(Need::kLegNoise));
  needs.add(Need::kDrivingAtRisk, may_drive_too_long(course));
  needs.add(Need::kBreakInDoubt, needs_.has(Need::kLegNoise) && has_break_in_doubt(course));
  return needs;
}

}  // namespace routesim::models
