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

sim::Distribution incident_with(double chance, double length) {
  using sim::Distribution;
  if (chance == 0 || chance == 1 || length == 0) return Distribution::fixed(chance * length);
  return Distribution::mixture(
      {{1 - chance, Distribution::fixed(0)}, {chance, Distribution::fixed(length)}});
}

sim::CentralMoments moments_of_incident(double chance, double length) {
  const double variance = chance * (1 - chance) * length * length;
  return {chance * length, variance, variance * (1 - 2 * chance) * length};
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

bool driving_varies(const ServiceModel& model) {
  const Variation& variation = model.variation();
  if (recording_of(model) != nullptr && recording_of(model)->has_driving()) return true;
  return variation.travel_cv + variation.travel_variance_per_mean + variation.travel_day_cv +
             variation.leg_incident_chance * variation.leg_incident_length + variation.start_delay >
         0;
}

DayModel::DayModel(const routing::Problem& problem, const ServiceModel& model)
    : services_(model.services()),
      widest_route_factor_(model.variation().route_cv),
      day_factor_(model.variation().day_cv),
      leg_noise_(model.variation().travel_cv),
      variance_per_mean_(model.variation().travel_variance_per_mean),
      travel_factor_(model.variation().travel_day_cv),
      stop_incident_(incident_with(model.variation().stop_incident_chance,
                                   model.variation().stop_incident_length)),
      leg_incident_(incident_with(model.variation().leg_incident_chance,
                                  model.variation().leg_incident_length)),
      start_delay_(model.variation().start_delay == 0
                       ? none_
                       : sim::Distribution::with_mean(sim::Family::kGamma,
                                                      model.variation().start_delay,
                                                      model.variation().start_delay_cv)),
      first_stop_in_hand_(detail::findings_of(model).first_stop_in_hand) {
  const Variation& variation = model.variation();
  for (const routing::VehicleType& type : problem.fleet())
    route_factors_.emplace_back(route_cv_of(model, type));
  needs_.add(Need::kServiceFactor, widest_route_factor_.varies() || day_factor_.varies());
  needs_.add(Need::kLegNoise, leg_noise_.varies() || variation.travel_variance_per_mean > 0);
  needs_.add(Need::kTravelFactor, travel_factor_.varies());
  needs_.add(Need::kDelays, stop_incident_.mean() + leg_incident_.mean() + start_delay_.mean() > 0);

  std::ranges::transform(services_, std::back_inserter(spreads_.stops), rough_spread_of);
  spreads_.leg_variance = leg_noise_.cv() * leg_noise_.cv();
  spreads_.service_square = widest_route_factor_.square() * day_factor_.square();
  spreads_.variance_per_mean = variation.travel_variance_per_mean;
  spreads_.travel_square = travel_factor_.square();
  spreads_.stop_incident =
      moments_of_incident(variation.stop_incident_chance, variation.stop_incident_length);
  spreads_.leg_incident =
      moments_of_incident(variation.leg_incident_chance, variation.leg_incident_length);
  const double skewness = 2 * variation.start_delay_cv;
  spreads_.start_delay = {start_delay_.mean(), start_delay_.variance(),
                          skewness * std::pow(start_delay_.variance(), 1.5)};
  spreads_.has_rarer_kinds =
      has_noise_by_length() || travel_factor_.varies() || needs_.has(Need::kDelays);
  if (recording_of(model) != nullptr) take_recording(problem, *recording_of(model));
}

// The spreads take the recorded stops for independent ones under one factor, and give every trip
// the average of the trips' columns.
void DayModel::take_recording(const routing::Problem& problem, const Recording& recording) {
  const std::vector<routing::StopIndex> missing = recording.missing_from(problem);
  const bool varies_at_stops = needs_.has(Need::kServiceFactor) || stop_incident_.mean() > 0;
  draws_beside_recording_ = needs_.has(Need::kLegNoise) || travel_factor_.varies() ||
                            leg_incident_.mean() + start_delay_.mean() > 0 ||
                            std::ranges::any_of(missing, [&](routing::StopIndex stop) {
                              return varies_at_stops || !services_[stop].is_fixed();
                            });
  recording_ = std::make_shared<Recording>(recording);
  needs_.add(Need::kRecordedDays);

  const double share = static_cast<double>(missing.size()) /
                       static_cast<double>(std::max<std::size_t>(1, problem.customers().size()));
  spreads_.service_square = std::lerp(recording.shared_square, spreads_.service_square, share);
  if (missing.empty()) spreads_.stop_incident = {};
  std::map<Quantity, std::vector<const DayColumn*>> others;
  for (const auto& [key, column] : recording.columns) {
    if (key.first != Quantity::kService) {
      others[key.first].push_back(&recording.table->columns()[column]);
    } else if (const sim::Distribution& service = services_[key.second]; !service.is_fixed()) {
      const double own =
          std::max(0.0, (1 + service.cv() * service.cv()) / spreads_.service_square - 1);
      spreads_.stops[key.second] =
          rough_spread_of(Factor(std::sqrt(own)).distribution().scaled(service.mean()));
    }
  }
  for (const auto& [quantity, columns] : others) {
    sim::CentralMoments average;
    for (const DayColumn* column : columns) {
      average.mean += column->mean / static_cast<double>(columns.size());
      average.variance += column->variance / static_cast<double>(columns.size());
    }
    if (quantity == Quantity::kTravelFactor)
      spreads_.travel_square = 1 + average.variance / std::pow(recording.usual_travel, 2);
    if (quantity == Quantity::kTripTo)
      std::tie(spreads_.leg_variance, spreads_.variance_per_mean) =
          std::pair(average.variance, 0.0);
    if (quantity == Quantity::kIncidentTo) spreads_.leg_incident = average;
    if (quantity == Quantity::kStartDelay) spreads_.start_delay = average;
    spreads_.has_rarer_kinds = true;
  }
}

std::optional<RecordedValues> DayModel::recorded(Quantity quantity, routing::StopIndex stop) const {
  if (!recording_) return std::nullopt;
  const auto found = recording_->columns.find({quantity, stop});
  if (found == recording_->columns.end()) return std::nullopt;
  if (quantity == Quantity::kService)
    return values_for(*recording_->table, found->second, services_[stop]);
  return RecordedValues{
      recording_->table.get(), found->second,
      quantity == Quantity::kTravelFactor ? static_cast<float>(1 / recording_->usual_travel) : 1};
}

sim::Distribution DayModel::service(const routing::Step& step) const {
  return step.is_customer() ? services_[step.stop].scaled(step.service_factor)
                            : sim::Distribution::fixed(0);
}

Factor DayModel::leg_noise(const routing::Leg& leg) const {
  if (leg.time == 0) return Factor();
  return has_noise_by_length()
             ? Factor(std::sqrt(leg_noise_.cv() * leg_noise_.cv() + variance_per_mean_ / leg.time))
             : leg_noise_;
}

const sim::Distribution& DayModel::start_delay(const routing::Course& course) const {
  const auto first = std::ranges::find_if(course.steps, &routing::Step::is_customer);
  return first != course.steps.end() && first->stop >= first_stop_in_hand_ ? none_ : start_delay_;
}

DayModel::Delays DayModel::mean_delays(const routing::Course& course) const {
  Delays delays{start_delay(course).mean()};
  for (const routing::Step& step : course.steps) {
    delays.in_all += stop_incident(step).mean();
    if (step.sets_out) delays.on_legs += leg_incident(step.leg).mean();
  }
  delays.in_all += delays.on_legs;
  return delays;
}

SharedDeviations DayModel::shared_deviations(std::optional<std::size_t> vehicle_type) const {
  return {(vehicle_type ? route_factors_[*vehicle_type] : widest_route_factor_).deviation(),
          day_factor_.deviation()};
}

const DayCells& DayModel::cells() const {
  std::call_once(cells_->once, [&] {
    cells_->cells.emplace(day_factor_.deviation(), travel_factor_.deviation());
  });
  return *cells_->cells;
}

// Where the limit is passed less often than about once in 10⁹, it can be left out.
bool DayModel::may_drive_too_long(const routing::Course& course) const {
  constexpr double kFurthestDeviate = 6;
  const routing::VehicleType& type = course.vehicle();
  if (type.max_travel_time == routing::kUnlimited) return false;
  if (course.needs.has(Need::kTimeOfDay) || travel_factor_.varies() || leg_incident_.mean() > 0 ||
      (recording_ && recording_->has_driving()))
    return true;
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
  for (const Need need : {Need::kLegNoise, Need::kTravelFactor, Need::kDelays, Need::kRecordedDays})
    needs.add(need, needs_.has(need));
  needs.add(Need::kDrivingAtRisk, may_drive_too_long(course));
  needs.add(Need::kBreakInDoubt, needs_.has(Need::kLegNoise) && has_break_in_doubt(course));
  return needs;
}

}  // namespace routesim::models
