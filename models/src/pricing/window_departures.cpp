// The departure that the search assumes for a route, by a rule of thumb.
#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "models/pricing/window_pricer.hpp"
#include "pricing/marks.hpp"
#include "routing/course/steady_day.hpp"

namespace routesim::models {
namespace {

using routing::kUnlimited;

/// How far past the last opening it still pays to put off leaving, in deviations.
constexpr double kWaitingReach = 1.5;

/// What the risk of the latest safe departure is worth, as a share of the route's cost: where the
/// rule weighs it against waiting, and where several hours are compared.
constexpr double kPriceOfRisk = 0.02;
constexpr double kPriceOfRiskByTheHour = 0.05;
/// The hazard rises about e-fold with each part of a margin that is lost. A margin has this many
/// parts for each squared deviation of clearance.
constexpr double kPartsOfAMargin = 0.75;
// In margins: how far past the latest safe departure one may be, and how far a departure may move
// before its legs are frozen again.
constexpr double kMostDaring = 0.1;
constexpr double kMostDrift = 0.5;
constexpr std::size_t kMostCurvePoints = 5;

double stays_of(const routing::Course& course) {
  double time = 0;
  for (const routing::Step& step : course.steps) time += step.fixed + step.service;
  return time;
}

}  // namespace

double WindowPricer::margin_for(int from, int to, const Scratch& scratch) const {
  const Exposure sums = scratch.spread.between(from, to);
  const auto [variance, third] = tails_.spreads().of(sums);
  const double deviation = std::sqrt(variance);
  const double skew = std::min(third / (variance + 1e-20), 4 * deviation);
  return sums.delay +
         std::max(0.0, clearance_ * deviation + (clearance_ * clearance_ - 1) / 6 * skew) + 1e-20;
}

// As late as saves waiting while every deadline keeps its clearance. If waiting then puts the limit
// on duration at risk, the two share the shortage.
WindowPricer::Leaving WindowPricer::choose_departure(const Vehicle& vehicle,
                                                     const routing::TimeSegment& whole,
                                                     const Scratch& scratch) const {
  if (!means_.may_leave_late()) return {vehicle.shift.open};
  const RouteSpread& spread = scratch.spread;
  const auto margin = [&](int from, int to) { return margin_for(from, to, scratch); };
  const double unhurried =
      std::max(vehicle.shift.open, scratch.gates.front().opening() - 1.5 * margin(0, 1));
  if (vehicle.departures.close == vehicle.departures.open && !means_.has_traffic())
    return {unhurried};

  const int end = static_cast<int>(scratch.gates.size());
  const double allowed_waiting = vehicle.max_duration - scratch.gates.back().offset;
  Mark last_opening = scratch.anchors.front();
  double without_waiting = vehicle.shift.open;
  std::pair within_limit(-kUnlimited, 0.0);  // the earliest such departure, and its margin
  for (const Mark& anchor : std::span(scratch.anchors).subspan(1)) {
    if (anchor.time > last_opening.time) last_opening = anchor;
    without_waiting = std::max(
        without_waiting, anchor.time + kWaitingReach * std::sqrt(spread.variance(0, anchor.point)));
    if (allowed_waiting == kUnlimited) continue;
    const double own = margin(anchor.point, end);
    within_limit = std::max(within_limit, {anchor.time + own - allowed_waiting, own});
  }
  std::pair in_time(kUnlimited, 0.0);  // the latest such departure, and its margin
  const auto mind = [&](int point) {
    const double own = margin(0, point);
    in_time = std::min(in_time, {scratch.gates[point - 1].closing() - own, own});
  };
  mind(end);
  for (const Mark& due : scratch.dues) {
    const double own = margin(0, due.point);
    in_time = std::min(in_time, {due.time - own, own});
  }
  for (const Mark& deadline : scratch.deadlines) mind(deadline.point);
  for (int point = 1; point < end && !means_.is_priced_by_segments(); ++point) {
    if (scratch.gates[point - 1].choices != nullptr) mind(point);
  }

  Leaving leaving{0, unhurried, in_time.first, in_time.second, within_limit.first};
  double departure =
      (means_.has_traffic() || !has_target_) && in_time.first != kUnlimited && in_time.second > 1e-9
          ? std::min(without_waiting, break_even(vehicle, leaving, last_opening, scratch))
          : std::min(without_waiting, in_time.first);
  if (within_limit.first > departure) {
    departure = within_limit.first <= in_time.first
                    ? within_limit.first
                    : std::lerp(in_time.first, within_limit.first,
                                in_time.second / (in_time.second + within_limit.second));
    departure = std::min(departure, without_waiting);
  }
  const double with_mean_times = whole.earliest + whole.duration - vehicle.max_duration;
  departure = std::max({departure, unhurried, with_mean_times});
  if (vehicle.departures.close > vehicle.departures.open)
    departure = std::min(departure, whole.latest);
  leaving.departure = std::max(vehicle.shift.open, departure);
  return leaving;
}

// The chance of waiting at the last opening falls about as a logistic curve with the departure, and
// the hazard rises exponentially.
double WindowPricer::break_even(const Vehicle& vehicle, const Leaving& leaving,
                                const Mark& last_opening, const Scratch& scratch) const {
  const routing::Tariff& tariff = vehicle.rates.tariff;
  if (tariff.of_time(1) == 0) return leaving.latest_safe - leaving.margin;
  const double steepness = kPartsOfAMargin * clearance_ * clearance_ / leaving.margin;
  const double cost = tariff.of_route(0, 0, scratch.gates.back().offset) * kStopsOfAUsualRoute /
                      std::max(1, scratch.spread.last_point() - 1);
  const double log_ratio =
      std::log(price_of_risk(kPriceOfRisk * cost) * steepness / tariff.of_time(1));
  const double fading = 1.9 / (std::sqrt(scratch.spread.variance(0, last_opening.point)) + 1e-20);
  return std::min(
      leaving.latest_safe + std::min(kMostDaring * leaving.margin, -log_ratio / steepness),
      std::lerp(leaving.latest_safe, last_opening.time, fading / (fading + steepness)) -
          (0.7 + log_ratio) / (fading + steepness));
}

// Each departure pays for its cost with mean times, for the waiting that early days add to that,
// and for the risk that it comes near to.
const routing::DepartureCurve::Point& WindowPricer::best_hour(const Vehicle& vehicle,
                                                              const Leaving& leaving,
                                                              const Scratch& scratch) const {
  const routing::Tariff& tariff = vehicle.rates.tariff;
  const Mark last_opening = std::ranges::max(scratch.anchors, {}, &Mark::time);
  const double deviation = std::sqrt(scratch.spread.variance(0, last_opening.point));
  const double for_the_limit = margin_for(0, scratch.spread.last_point(), scratch);
  const auto risk = [&](double spare, double margin) {
    const double parts = kPartsOfAMargin * clearance_ * clearance_ * spare / margin;
    return parts > 8 ? 0 : parts >= 0 ? std::exp(-parts) : 1 - parts * (1 - parts);
  };
  return *std::ranges::min_element(scratch.curve.points(), {}, [&](const auto& point) {
    const double cost = tariff.of_route(0, point.driving, point.duration());
    const double waiting =
        std::max(0.0, kWaitingReach * deviation - std::abs(point.departure - last_opening.time)) /
        4;
    const double risks =
        risk(leaving.latest_safe - point.departure, leaving.margin) +
        risk(vehicle.max_duration - for_the_limit - point.duration(), for_the_limit);
    return std::pair(routing::excess_over(point.duration(), vehicle.max_duration) +
                         routing::excess_over(point.driving, vehicle.rates.max_travel_time),
                     cost + price_of_risk(kPriceOfRiskByTheHour * cost) * risks +
                         tariff.of_time(waiting) +
                         1e-7 * std::abs(point.departure - leaving.unhurried));
  });
}

// The legs are frozen twice: at the latest departure, to find how late it is safe to leave, and
// then on a day that is slow enough to be late, which is the kind that the risk is about.
WindowPricer::Timing WindowPricer::time_by_the_hour(const routing::Sequence& sequence,
                                                    Scratch& scratch) const {
  const Vehicle& vehicle = means_.vehicle(sequence.type());
  const routing::Course& course = sequence.course;
  const double earliest = routing::earliest_departure(course);
  const double latest =
      means_.may_leave_late() ? routing::last_departure_of_use(course, earliest) : earliest;
  const routing::TimeSegment whole = lay_out(scratch.frozen.at(course, latest), scratch);
  const Leaving leaving = choose_departure(vehicle, whole, scratch);

  const auto allowed = [&](double departure) { return std::clamp(departure, earliest, latest); };
  const double last = allowed(std::max(leaving.departure, leaving.latest_safe));
  std::array tried = {allowed(std::min(leaving.departure, leaving.within_limit)),
                      allowed(leaving.departure), allowed(leaving.latest_safe - leaving.margin / 5),
                      last};
  std::ranges::sort(tried);
  scratch.curve.trace(course, tried, kMostCurvePoints);
  if (scratch.curve.warp() > 0 && tried.front() > earliest)
    scratch.curve.trace(course, std::array{earliest, tried.front()}, kMostCurvePoints);
  const routing::DepartureCurve::Point point = best_hour(vehicle, leaving, scratch);

  lay_out(scratch.frozen.at(course, point.departure, slowness_), scratch);
  scratch.departure = point.departure;
  return {point.departure, means_.price(sequence, point, scratch.curve.warp()),
          point.duration() + scratch.curve.warp() - point.driving - stays_of(course),
          point.driving};
}

WindowPricer::Timing WindowPricer::time_roughly(const routing::Sequence& sequence,
                                                Scratch& scratch) const {
  const Vehicle& vehicle = means_.vehicle(sequence.type());
  const routing::Course& course = sequence.course;
  const double earliest = routing::earliest_departure(course);
  const double likely =
      means_.may_leave_late() ? std::max(earliest, sequence.likely_departure.value()) : earliest;
  const routing::TimeSegment whole = lay_out(scratch.frozen.at(course, likely, slowness_), scratch);
  double departure = likely;
  const bool minds_waiting = vehicle.departures.close > vehicle.departures.open;
  if (minds_waiting || likely > earliest) {
    const Leaving leaving = choose_departure(vehicle, whole, scratch);
    if (minds_waiting) {
      departure = std::max(earliest, leaving.departure);
    } else if (likely > leaving.latest_safe) {
      departure = std::max(earliest, leaving.latest_safe - leaving.margin / 5);
    }
    if (std::abs(departure - likely) > kMostDrift * leaving.margin)
      lay_out(scratch.frozen.at(course, departure, slowness_), scratch);
  }
  const routing::SteadyDay day(course, departure, 1, [](const routing::Step&, double, double) {});
  const routing::DepartureCurve::Point point{departure, day.end(), day.driving()};
  scratch.departure = departure;
  return {departure, means_.price(sequence, point, day.warp()),
          point.duration() + day.warp() - point.driving - stays_of(course), point.driving};
}

}  // namespace routesim::models
