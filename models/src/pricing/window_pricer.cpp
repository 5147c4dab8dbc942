#include "models/pricing/window_pricer.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <span>

#include "models/exact/target.hpp"
#include "routing/search/compile_engine.hpp"
#include "sim/distributions/special_functions.hpp"

namespace routesim::models {
namespace {

using routing::Gate;
using routing::kUnlimited;
using Scratch = WindowPricer::Scratch;

// In deviations: how far an opening may lie behind an earlier anchor, or a closing past a later
// deadline, and still count.
constexpr double kAnchorReach = 2.5;
constexpr double kDeadlineReach = 1.5;
/// How long a wait makes up for any delay before it, in deviations.
constexpr double kOvertakingReach = 7;
/// How far past the last opening it still pays to put off leaving, in deviations.
constexpr double kWaitingReach = 1.5;

/// A stretch with this many deviations of slack more than a departure leaves is ignored.
constexpr double kNegligibleBeyond = 1.6;

/// The share of a route's hazard that it pays to spend on leaving later, and a route's stops.
constexpr double kDepartureShare = 0.4;
constexpr double kTypicalStops = 15;

/// Under traffic: what the risk of the latest safe departure is worth, as a share of the route's
/// cost.
constexpr double kPriceOfARoutesRisk = 0.008;
constexpr std::size_t kMostCurvePoints = 5;
/// How much of the margin for the whole route a late day has used, and the most that makes of it.
constexpr double kShareOfSlowness = 0.9;
constexpr double kMostSlowness = 0.5;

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

double clearance_for(const Target& target, std::size_t customers) {
  const Target& aim = aim_of(target);
  const double routes = std::max(1.0, static_cast<double>(customers) / kTypicalStops);
  const Hazard each = std::min({allowance_for(aim.reliability) / routes * kDepartureShare,
                                allowance_for(aim.route_reliability) * 0.5,
                                allowance_for(aim.stop_reliability) * 0.7, Hazard(0.4)});
  return sim::normal_tail_quantile(each.value);
}

/// Whether `gap` is under so many deviations.
bool is_within(double gap, double deviations, double variance) {
  return gap <= 0 || gap * gap < deviations * deviations * variance;
}

double last_closing(const Gate& gate) {
  return gate.choices == nullptr ? gate.closing() : gate.choices->back().close - gate.offset;
}

void find_anchors(double earliest_departure, Scratch& scratch) {
  scratch.anchors.assign(1, {0, earliest_departure});
  Mark latest = scratch.anchors.front();
  for (int point = 1; point < std::ssize(scratch.gates); ++point) {
    const Gate& gate = scratch.gates[point - 1];
    if (gate.window.open == 0 || !is_within(latest.time - gate.opening(), kAnchorReach,
                                            scratch.spread.variance(latest.point, point)))
      continue;
    scratch.anchors.push_back({point, gate.opening()});
    if (gate.opening() > latest.time) latest = scratch.anchors.back();
  }
}

/// Of the customers; the return's depends on the departure.
void find_deadlines(Scratch& scratch) {
  scratch.deadlines.clear();
  Mark tightest{0, kUnlimited};
  for (int point = static_cast<int>(scratch.gates.size()) - 1; point > 0; --point) {
    const double closing = last_closing(scratch.gates[point - 1]);
    if (closing == kUnlimited ||
        (closing > tightest.time && !is_within(closing - tightest.time, kDeadlineReach,
                                               scratch.spread.variance(point, tightest.point))))
      continue;
    scratch.deadlines.push_back({point, closing});
    if (closing < tightest.time) tightest = scratch.deadlines.back();
  }
}

/// Drops the openings that a vehicle leaving then will all but never wait for, and notes where a
/// long wait makes the past of no account.
void leave_at(double departure, Scratch& scratch) {
  std::vector<Mark>& anchors = scratch.anchors;
  anchors.front().time = departure;
  std::erase_if(anchors, [&](const Mark& anchor) {
    return !is_within(departure - anchor.time, kAnchorReach,
                      scratch.spread.variance(0, anchor.point));
  });
  for (std::size_t later = 1, first = 0; later < anchors.size(); ++later) {
    while (!is_within(anchors[later].time - anchors[first].time, kOvertakingReach,
                      scratch.spread.variance(anchors[first].point, anchors[later].point)))
      anchors[first++].overtaken_at = anchors[later].point;
  }
}

/// The riskiest stretch to the deadline, with the hazard of them all.
Stretch stretch_to(const Mark& deadline, Scratch& scratch) {
  scratch.to_one_deadline.clear();
  Stretch riskiest;
  for (const Mark& anchor : scratch.anchors) {
    if (anchor.point >= deadline.point) break;
    if (anchor.overtaken_at < deadline.point) continue;
    const double slack = deadline.time - anchor.time;
    const Stretch stretch{anchor.point, deadline.point, slack,
                          scratch.spread.overrun(anchor.point, deadline.point, slack)};
    if (stretch.overrun.hazard > riskiest.overrun.hazard) riskiest = stretch;
    if (stretch.overrun.hazard.value > 1e-9) scratch.to_one_deadline.push_back(stretch);
  }
  if (scratch.to_one_deadline.size() > 1) {
    const double factor =
        hazard_of_any(scratch.to_one_deadline, scratch.spread) / riskiest.overrun.hazard;
    riskiest.overrun.hazard = riskiest.overrun.hazard * factor;
    riskiest.overrun.mean *= factor;
  }
  return riskiest;
}

/// What it comes to that a stop's earlier window may be missed, so that the vehicle waits for its
/// next one.
struct Detention {
  Hazard hazard;
  double delay = 0;
};

Detention detention_at(int point, double limit, Scratch& scratch) {
  const Gate& gate = scratch.gates[point - 1];
  const auto next = std::ranges::find(*gate.choices, gate.window) + 1;
  if (next == gate.choices->end()) return {};
  const double reopening = next->open - gate.offset;
  const double missed =
      -std::expm1(-stretch_to({point, gate.closing()}, scratch).overrun.hazard.value);
  double fatal = 0;
  double last_anchor = gate.closing();
  for (int later = point + 1; later <= std::ssize(scratch.gates); ++later) {
    const Gate& other = scratch.gates[later - 1];
    const double slack =
        (later == std::ssize(scratch.gates) ? limit : last_closing(other)) - reopening;
    last_anchor = std::max(last_anchor, other.opening());
    if (slack == kUnlimited) continue;
    fatal = std::max(
        fatal,
        slack < 0 ? 1 : -std::expm1(-scratch.spread.overrun(point, later, slack).hazard.value));
  }
  return {hazard_of(Probability(missed * fatal)), missed * std::max(0.0, reopening - last_anchor)};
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
      clearance_(clearance_for(target, stochastic.problem.customers().size())),
      squared_reach_((clearance_ + 1.5) * (clearance_ + 1.5)) {
  for (routing::StopIndex stop = 0; stop <= stochastic.problem.stops().size(); ++stop)
    keys_.push_back(routing::scramble(stop));
  for (const Spread& spread : tails_.spreads().stops) rough_variances_.push_back(spread.variance);
}

routing::TimeSegment WindowPricer::lay_out(const routing::Course& course, Scratch& scratch) const {
  const routing::TimeSegment whole = means_.time(course, scratch.gates);
  scratch.spread.measure(course, tails_, clearance_ + kNegligibleBeyond);
  find_anchors(means_.vehicle(course.vehicle_type).shift.open, scratch);
  find_deadlines(scratch);
  return whole;
}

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
  double without_waiting = vehicle.shift.open;
  std::pair within_limit(-kUnlimited, 0.0);  // the earliest such departure, and its margin
  for (const Mark& anchor : std::span(scratch.anchors).subspan(1)) {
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
  for (const Mark& deadline : scratch.deadlines) mind(deadline.point);
  for (int point = 1; point < end && !means_.is_priced_by_segments(); ++point) {
    if (scratch.gates[point - 1].choices != nullptr) mind(point);
  }

  double departure = in_time.first;
  if (within_limit.first > departure) {
    departure = std::lerp(departure, within_limit.first,
                          in_time.second / (in_time.second + within_limit.second));
  }
  const double with_mean_times = whole.earliest + whole.duration - vehicle.max_duration;
  departure = std::max({std::min(departure, without_waiting), unhurried, with_mean_times});
  if (vehicle.departures.close > vehicle.departures.open)
    departure = std::min(departure, whole.latest);
  return {std::max(vehicle.shift.open, departure), unhurried, in_time.first, in_time.second,
          within_limit.first};
}

// Each departure pays for its cost with mean times, for the waiting that early days add to that,
// and for the risk that it comes near to. The hazard of a margin rises about e-fold with each part
// of it that is lost, of as many parts as the square of the clearance.
const routing::DepartureCurve::Point& WindowPricer::best_hour(const Vehicle& vehicle,
                                                              const Leaving& leaving,
                                                              const Scratch& scratch) const {
  const routing::Tariff& tariff = vehicle.rates.tariff;
  const Mark last_opening = std::ranges::max(scratch.anchors, {}, &Mark::time);
  const double deviation = std::sqrt(scratch.spread.variance(0, last_opening.point));
  const double for_the_limit = margin_for(0, scratch.spread.last_point(), scratch);
  const auto risk = [&](double spare, double margin) {
    const double parts = clearance_ * clearance_ * spare / margin;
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
                     cost * (1 + kPriceOfARoutesRisk * risks) + tariff.of_time(waiting) +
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

  const int end = scratch.spread.last_point();
  const double busy = scratch.gates.back().offset;
  double work = point.driving;
  for (const routing::Step& step : course.steps) work += step.fixed + step.service;
  const double slowness =
      1 + std::min(kMostSlowness, kShareOfSlowness * margin_for(0, end, scratch) / (busy + 1e-20));
  lay_out(scratch.frozen.at(course, point.departure, slowness), scratch);
  scratch.departure = point.departure;
  return {point.departure, means_.price(sequence, point, scratch.curve.warp()),
          point.duration() + scratch.curve.warp() - work, point.driving};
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
    timing = time_by_the_hour(sequence, scratch);
  } else {
    const routing::TimeSegment whole = lay_out(sequence.course, scratch);
    const bool minds_waiting = vehicle.departures.close > vehicle.departures.open;
    timing = {
        minds_waiting ? choose_departure(vehicle, whole, scratch).departure : vehicle.shift.open,
        means_.price(sequence.type(), sequence.travel, whole),
        whole.duration - scratch.gates.back().offset, sequence.travel.time * vehicle.rates.pace};
  }
  const auto& [departure, with_mean_times, waiting, driving] = timing;
  leave_at(departure, scratch);

  Guess guess{{key_of(sequence), Hazard(kFloor), with_mean_times.cost, kFloor, Hazard(kFloor)},
              with_mean_times.excess};
  std::vector<Stretch>& stretches = scratch.to_each_deadline;
  stretches.clear();
  for (const Mark& deadline : scratch.deadlines) {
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
  return {route.cost_with_mean_times + route.surplus * correction.surplus, hazard,
          excess + excess_of(hazard, route_allowance_, deviation) +
              excess_of(route.weakest_stop * correction.weakest_stop, stop_allowance_, deviation)};
}

double WindowPricer::departure(const routing::Sequence& sequence, Scratch& scratch) const {
  if (means_.has_traffic()) return time_by_the_hour(sequence, scratch).departure;
  const routing::TimeSegment whole = lay_out(sequence.course, scratch);
  return choose_departure(means_.vehicle(sequence.type()), whole, scratch).departure;
}

RouteGuess WindowPricer::guess(const routing::Network& network,
                               const routing::SearchRoute& route) const {
  Scratch scratch;
  return guess(sequence_of(network, means_, route), scratch).route;
}

}  // namespace routesim::models
