#include "models/pricing/window_pricer.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <span>

#include "models/exact/target.hpp"
#include "pricing/marks.hpp"
#include "routing/problem/lateness.hpp"
#include "routing/search/compile_engine.hpp"
#include "sim/distributions/special_functions.hpp"

namespace routesim::models {
namespace {

using routing::kUnlimited;
using routing::Step;

/// A stretch with this many deviations of slack more than a departure leaves is ignored.
constexpr double kNegligibleBeyond = 1.6;

/// The share of a route's hazard that it pays to spend on leaving later.
constexpr double kDepartureShare = 0.4;
constexpr double kDepartureShareUnderTraffic = 0.15;

/// How much of the margin for the whole route a late day has used, and the most that makes of it.
constexpr double kShareOfSlowness = 0.9;
constexpr double kMostSlowness = 0.5;

/// A route that misses its tightest deadline goes on to miss about this many in all, each by this
/// share of the deviation of a whole route.
constexpr double kDropsOfALateRoute = 1.7;
constexpr double kUsualOvershoot = 0.4;

/// A guess is never quite 0, so that the truth can be expressed as a multiple of it.
constexpr double kFloor = 1e-14;

/// The most service that the day has room for before its last window or limit.
double longest_before_any_deadline(const routing::Problem& problem) {
  double last_event = 0;
  double longest = 0;
  for (const routing::Stop& stop : problem.stops()) {
    longest = std::max(longest, 20 * stop.service);
    for (const auto [open, close] : stop.windows)
      last_event = std::max(last_event, close == kUnlimited ? open : close);
  }
  for (const routing::VehicleType& type : problem.fleet()) {
    for (const routing::Break& rest : type.breaks) {
      for (const auto [open, close] : rest.windows)
        last_event = std::max(last_event, close == kUnlimited ? open : close);
    }
    const double room = type.limit() == kUnlimited ? last_event - type.shift.open : type.limit();
    longest = std::max(longest, room / type.service_factor);
  }
  return longest;
}

/// The mean trip from a customer to the nearest of a few dozen others. Windows seldom let a route
/// go to the very nearest.
double typical_leg(const routing::Problem& problem) {
  constexpr std::size_t kSample = 30;
  const std::vector<routing::StopIndex>& customers = problem.customers();
  const std::size_t stride = 1 + customers.size() / kSample;
  double sum = 0;
  double count = 0;
  for (std::size_t from = 0; from < customers.size(); from += stride) {
    double nearest = kUnlimited;
    for (std::size_t to = 0; to < customers.size(); to += stride) {
      if (to != from)
        nearest = std::min(nearest, problem.travel_time(customers[from], customers[to]));
    }
    if (nearest == kUnlimited) continue;
    sum += nearest;
    ++count;
  }
  return sum / std::max(1.0, count);
}

double clearance_for(const Target& target, const routing::Problem& problem) {
  const double share =
      problem.data().traffic.periods.empty() ? kDepartureShare : kDepartureShareUnderTraffic;
  const Target& aim = aim_of(target);
  const double routes =
      std::max(1.0, static_cast<double>(problem.customers().size()) / kStopsOfAUsualRoute);
  const Hazard each = std::min(
      {allowance_for(aim.reliability) / routes * share, allowance_for(aim.route_reliability) * 0.5,
       allowance_for(aim.stop_reliability) * 0.7,
       allowance_for(aim.on_time_share) * (kStopsOfAUsualRoute * share / kDropsOfALateRoute),
       Hazard(0.4)});
  return sim::normal_tail_quantile(each.value);
}

/// Where a minute's later departure adds as much in late drops as it usually saves in wages.
double clearance_at(double price, double deviation, const routing::Problem& problem) {
  constexpr double kWagesPerDensity =
      1.4;  // √(2π), for a deadline and a wait that are partway along
  if (price == 0) return 0;
  double wage = 0;
  for (const routing::VehicleType& type : problem.fleet())
    wage += type.cost_per_time / static_cast<double>(problem.fleet().size());
  const double odds = price / (kWagesPerDensity * wage * deviation + 1e-20);
  return std::clamp(std::sqrt(2 * std::log(std::max(1.0, odds))), 0.8, 3.5);
}

}  // namespace

routing::SearchEngine make_engine(const routing::Network& network, const WindowPricer& pricer) {
  return routing::compile_engine(network, pricer);
}

WindowPricer::WindowPricer(const StochasticProblem& stochastic, const Target& target,
                           bool may_leave_late, const RiskCalibration& calibration)
    : tails_(stochastic, longest_before_any_deadline(stochastic.problem)),
      means_(stochastic.problem, may_leave_late, margins_for_breaks(tails_.spreads())),
      calibration_(&calibration),
      route_allowance_(allowance_for(target.route_reliability)),
      stop_allowance_(allowance_for(target.stop_reliability)),
      minds_drops_(target.on_time_share + target.stop_reliability > 0) {
  for (routing::StopIndex stop = 0; stop <= stochastic.problem.stops().size(); ++stop)
    keys_.push_back(routing::scramble(stop));
  size_up_a_typical_route(stochastic.problem, target);
}

void WindowPricer::note_dues(const routing::Problem& problem, double overshoot) {
  double with_deadline = 0;
  least_drop_price_ = kUnlimited;
  for (const routing::Stop& stop : problem.stops()) {
    const routing::LateTerms terms(stop);
    dues_.push_back(
        {terms.due(), terms.rate(), terms.fee(), terms.is_soft(), terms.serves_in_gaps()});
    has_soft_dues_ = has_soft_dues_ || terms.is_soft();
    if (!terms.has_deadline()) continue;
    ++with_deadline;
    usual_drop_price_ += terms.cost_of(overshoot);
    least_drop_price_ = std::min(least_drop_price_, terms.cost_of(overshoot));
  }
  usual_drop_price_ /= std::max(1.0, with_deadline);
  least_drop_price_ = std::min(least_drop_price_, usual_drop_price_);
}

void WindowPricer::size_up_a_typical_route(const routing::Problem& problem, const Target& target) {
  const Spreads& spreads = tails_.spreads();
  const double leg = typical_leg(problem);
  Exposure one_leg;
  spreads.add_legs(one_leg, leg);
  for (const Spread& spread : spreads.stops)
    rough_variances_.push_back(spread.variance + one_leg.travel.variance);

  Exposure route;
  spreads.add_legs(route, leg, kStopsOfAUsualRoute);
  const double share = kStopsOfAUsualRoute / static_cast<double>(problem.customers().size() + 1);
  for (const routing::StopIndex stop : problem.customers()) {
    route.service.mean += share * problem.stops()[stop].service;
    route.service.variance += share * spreads.stops[stop].variance;
  }
  const double own = route.service.variance + route.travel.variance;
  const double all = spreads.variance(route);
  if (target.on_time_share > 0 || has_late_terms(routing::needs_of(problem))) {
    note_dues(problem, kUsualOvershoot * std::sqrt(all));
    minds_hazard_ = target.reliability + target.route_reliability + target.stop_reliability > 0;
  }
  has_target_ = target.is_set() || usual_drop_price_ == 0;
  const double route_price = kDropsOfALateRoute * usual_drop_price_;
  clearance_ = std::max(has_target_ ? clearance_for(target, problem) : 0,
                        clearance_at(route_price, std::sqrt(all), problem));
  price_at_clearance_ = route_price * sim::normal_tail(clearance_);
  squared_reach_ = (clearance_ + 1.5) * (clearance_ + 1.5);
  if (own > 0) shared_per_variance_ = (all - own) / (own * own);
  slowness_ =
      1 + std::min(kMostSlowness, kShareOfSlowness * clearance_ * std::sqrt(all) /
                                      (route.service.mean + kStopsOfAUsualRoute * leg + 1e-20));
}

routing::TimeSegment WindowPricer::lay_out(const routing::Course& course, Scratch& scratch) const {
  const routing::TimeSegment whole = means_.time(course, scratch.gates);
  scratch.spread.measure(course, tails_, clearance_ + kNegligibleBeyond);
  find_anchors(means_.vehicle(course.vehicle_type).shift.open, scratch);
  find_deadlines(scratch);
  if (has_soft_dues_) find_soft_dues(course, scratch);
  return whole;
}

// Leaving earlier cannot mend what a wait on the way makes late.
void WindowPricer::find_soft_dues(const routing::Course& course, Scratch& scratch) const {
  const double wage = course.vehicle().cost_per_time;
  scratch.dues.clear();
  double last_opening = -kUnlimited;
  for (int point = 1; point < std::ssize(scratch.gates); ++point) {
    const Step& step = course.steps[point - 1];
    const routing::Gate& gate = scratch.gates[point - 1];
    if (step.is_customer() && dues_[step.stop].is_soft) {
      const Due& due = dues_[step.stop];
      if (minds_drops_ || due.fee > 0 || due.rate > wage / 2)
        scratch.dues.push_back({point, std::max(due.time - gate.offset, last_opening)});
    }
    last_opening = std::max(last_opening, gate.opening());
  }
}

void WindowPricer::count_late_drops(const routing::Course& course, Scratch& scratch,
                                    RouteGuess& guess) const {
  guess.late_drops = kFloor;
  guess.lateness_cost = usual_drop_price_ > 0 ? kFloor : 0;
  double start =
      scratch.anchors.front().time;  // the departure, with the waits of a day of mean times
  for (int point = 1; point < std::ssize(scratch.gates); ++point) {
    const Step& step = course.steps[point - 1];
    const routing::Gate& gate = scratch.gates[point - 1];
    const double before = std::exchange(start, std::max(start, gate.opening()));
    if (!step.is_customer() || dues_[step.stop].time == kUnlimited) continue;
    Due due = dues_[step.stop];
    if (due.serves_in_gaps) {
      const double close =
          routing::window_at(course.problem->stops()[step.stop].windows, gate.window.open).close;
      if (close < gate.window.close) due.time = close;
    }
    const ServiceTails::Overrun overrun =
        stretch_to({point, due.time - gate.offset}, scratch).overrun;
    const double on_paper = routing::excess_over(before + gate.offset, due.time);
    if (overrun.hazard == Hazard() && on_paper == 0) continue;
    const Hazard hazard = overrun.hazard == Hazard() ? Hazard(30) : overrun.hazard;
    const double chance = -std::expm1(-hazard.value);
    guess.late_drops += chance;
    guess.lateness_cost += due.fee * chance + due.rate * std::max(overrun.mean, on_paper);
    guess.weakest_stop = std::max(guess.weakest_stop, hazard);
  }
}

routing::PaperDay::Outcome WindowPricer::on_paper(const routing::Sequence& sequence,
                                                  double departure, Scratch& scratch) const {
  const routing::Course& course = sequence.course;
  const routing::PaperDay::Outcome day =
      scratch.paper.leaving_at(course, std::max(departure, routing::earliest_departure(course)));
  return means_.price(sequence, day).excess > 0 && means_.may_leave_late()
             ? scratch.paper.cheapest(course, course.vehicle().shift, departure)
             : day;
}

// Clark's (1961) moments of the greater of a normal and a constant, opening by opening.
double WindowPricer::mean_delay(const Scratch& scratch) const {
  double start = scratch.anchors.front().time;
  double variance = 0;
  int origin = 0;  // the last anchor that is usually waited for
  int previous = 0;
  for (const Mark& anchor : std::span(scratch.anchors).subspan(1)) {
    const int point = anchor.point;
    const double opening = anchor.time;
    variance += scratch.spread.variance(origin, point) -
                scratch.spread.variance(origin, std::exchange(previous, point));
    const double deviation = std::sqrt(std::max(variance, 1e-20));
    const double z = std::min(std::abs(opening - start) / deviation, 1e3);
    const auto [hazard, beyond] = tails_.table().at(static_cast<float>(z), 0);
    const double chance = hazard * (1 - hazard * (0.5 - hazard / 7.0));
    const double square = chance - z * beyond;  // of the part of a standard normal beyond z
    const bool usually_waits = opening > start;
    variance *= usually_waits ? square - beyond * beyond : 1 - square - beyond * (2 * z + beyond);
    start = std::max(start, opening) + deviation * beyond;
    if (usually_waits) origin = point;
  }
  return start - scratch.anchors.front().time;
}

WindowPricer::Guess WindowPricer::guess(const routing::Sequence& sequence, Scratch& scratch) const {
  const Vehicle& vehicle = means_.vehicle(sequence.type());
  const routing::Tariff& tariff = vehicle.rates.tariff;
  Timing timing;
  if (means_.has_traffic()) {
    timing = sequence.likely_departure ? time_roughly(sequence, scratch)
                                       : time_by_the_hour(sequence, scratch);
  } else {
    const routing::TimeSegment whole = lay_out(sequence.course, scratch);
    const bool minds_waiting = vehicle.departures.close > vehicle.departures.open;
    timing = {
        minds_waiting ? choose_departure(vehicle, whole, scratch).departure : vehicle.shift.open,
        means_.price(sequence.type(), sequence.travel, whole),
        whole.duration - scratch.gates.back().offset, sequence.travel.time * vehicle.rates.pace};
  }
  if (!sequence.course.loose.empty()) {
    const routing::PaperDay::Outcome day = on_paper(sequence, timing.departure, scratch);
    timing.departure = scratch.departure = day.departure;
    timing.with_mean_times = means_.price(sequence, day);
  }
  const auto& [departure, with_mean_times, waiting, driving] = timing;
  leave_at(departure, scratch);

  Guess guess{{key_of(sequence), Hazard(kFloor), with_mean_times.cost, kFloor, Hazard(kFloor)},
              with_mean_times.excess};
  std::vector<Stretch>& stretches = scratch.to_each_deadline;
  stretches.clear();
  if (!dues_.empty()) count_late_drops(sequence.course, scratch, guess.route);
  for (const Mark& deadline :
       std::span(scratch.deadlines).first(minds_hazard_ ? scratch.deadlines.size() : 0)) {
    const Stretch& stretch = stretches.emplace_back(stretch_to(deadline, scratch));
    guess.route.weakest_stop = std::max(guess.route.weakest_stop, stretch.overrun.hazard);
  }
  const int end = static_cast<int>(scratch.gates.size());
  const double busy = scratch.gates.back().offset;
  const double limit = std::min(vehicle.shift.close, departure + vehicle.max_duration) - busy;
  if (limit != kUnlimited) {
    guess.route.surplus +=
        tariff.of_overtime(stretches.emplace_back(stretch_to({end, limit}, scratch)).overrun.mean);
  }
  guess.route.hazard += hazard_of_any(stretches, scratch.spread);
  if (vehicle.rates.limits_driving) {
    guess.route.hazard += tails_.hazard_of_driving(vehicle.rates.max_travel_time - driving,
                                                   scratch.spread.between(0, end), end);
  }
  if (!stretches.empty()) {
    guess.deviation = std::ranges::max(stretches, {}, [](const Stretch& stretch) {
                        return stretch.overrun.hazard;
                      }).overrun.deviation;
  }

  double delay = tariff.of_time(1) > 0 ? mean_delay(scratch) : 0;
  for (int point = 1; point < end && !means_.is_priced_by_segments(); ++point) {
    if (scratch.gates[point - 1].choices == nullptr) continue;
    const Detention detention = detention_at(point, limit, scratch);
    guess.route.hazard += detention.hazard;
    delay += detention.delay;
  }
  guess.route.surplus += tariff.of_time(std::max(0.0, delay - waiting));
  if (const double delays = scratch.spread.between(0, end).delay; delays > 0)
    guess.route.surplus +=
        tariff.of_time(delays) + tariff.of_driving(end * tails_.spreads().leg_incident.mean);
  return guess;
}

std::uint64_t WindowPricer::key_of(const routing::Sequence& sequence) const {
  std::uint64_t key = sequence.type();
  for (const routing::Step& step : sequence.course.steps)
    key = std::rotl(key, 7) * 3 + (step.is_customer() ? keys_[step.stop] : keys_.back());
  return key;
}

routing::Price WindowPricer::price(const routing::Sequence& sequence, Scratch& scratch) const {
  const auto [route, excess, deviation] = guess(sequence, scratch);
  const Correction correction = calibration_->of(route.key);
  const Hazard hazard = route.hazard * correction.hazard;
  return {route.cost_with_mean_times + route.surplus * correction.surplus +
              route.lateness_cost * correction.lateness_cost,
          calibration_->blend().of(hazard, route.late_drops * correction.late_drops),
          excess + excess_of(hazard, route_allowance_, deviation) +
              excess_of(route.weakest_stop * correction.weakest_stop, stop_allowance_, deviation)};
}

double WindowPricer::departure(const routing::Sequence& sequence, Scratch& scratch) const {
  const double departure = means_.has_traffic()
                               ? time_by_the_hour(sequence, scratch).departure
                               : choose_departure(means_.vehicle(sequence.type()),
                                                  lay_out(sequence.course, scratch), scratch)
                                     .departure;
  return sequence.course.loose.empty() ? departure
                                       : on_paper(sequence, departure, scratch).departure;
}

RouteGuess WindowPricer::guess(const routing::Network& network,
                               const routing::SearchRoute& route) const {
  Scratch scratch;
  return guess(sequence_of(network, means_, route), scratch).route;
}

}  // namespace routesim::models
