#include "running/dispatch_board.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "routing/course/course.hpp"
#include "routing/problem/break_terms.hpp"
#include "routing/problem/drivers.hpp"
#include "routing/problem/lateness.hpp"
#include "routing/problem/rules.hpp"
#include "running/crews.hpp"
#include "running/in_hand.hpp"
#include "running/tuning.hpp"

namespace routesim::models {
namespace {

using routing::kUnlimited;
using routing::StopIndex;

bool is_on_the_road(const Van& van) { return van.has_left() && van.is_working(); }

/// The time until the van is free again, if it goes on to that stop: a gamma with the same mean
/// and variance.
InHand time_until_after(const Day& day, const Van& van, const InHand& in_hand, StopIndex stop,
                        double pace) {
  constexpr int kArrivals = 32;
  const routing::Roads roads(day.problem(), van.planned.vehicle_type);
  const routing::Leg leg = roads.trip(van.leg ? van.leg->to : van.place, stop).leg;
  const routing::Stop& own = day.problem().stops()[stop];
  double sum = 0;
  double squares = 0;
  for (int i = 0; i < kArrivals; ++i) {
    const double leave = day.now + in_hand.sure + in_hand.more.quantile((i + 0.5) / kArrivals);
    const double start =
        routing::start_after(own.windows, leave + roads.time_for(leg, leave, 1)) - day.now;
    sum += start / kArrivals;
    squares += start * start / kArrivals;
  }
  const sim::Distribution service =
      own.is_depot ? sim::Distribution::fixed(day.type_of(van).reload_time)
                   : day.stochastic.service_of(stop, van.planned.vehicle_type).scaled(pace);
  const double mean = sum + service.mean() + own.setup;
  const double deviation = std::sqrt(std::max(0.0, squares - sum * sum) +
                                     std::min(service.variance(), 4 * std::pow(service.mean(), 2)));
  if (deviation <= 1e-6 * mean) return {mean};
  const double random = std::min(mean, 2 * deviation);
  return {mean - random,
          sim::Distribution::with_mean(sim::Family::kGamma, random, deviation / random)};
}

void allow_only(std::vector<std::size_t> types, std::size_t nobody, routing::Stop& stop) {
  if (!stop.vehicles.empty())
    std::erase_if(types,
                  [&](std::size_t type) { return std::ranges::count(stop.vehicles, type) == 0; });
  stop.vehicles = types.empty() ? std::vector{nobody} : std::move(types);
}

void price_and_soften(const routing::ProblemData& data, routing::Stop& stop) {
  const routing::LateTerms terms(stop);
  if (!terms.has_deadline()) return;
  if (!terms.is_priced() && terms.close() != kUnlimited) {
    stop.late_fee = routing::cost_of_minutes(data, tuning::kMinutesForALateDrop);
    const double minute = 60 / seconds_in(data.time_unit.value_or(routing::TimeUnit::kMinutes));
    stop.late_cost = routing::cost_of_minutes(data, tuning::kPriceOfAMinuteLate) / minute;
  }
  stop.due = terms.due();
  if (!stop.windows.empty()) stop.windows.back().close = kUnlimited;
}

/// A route that is too long on paper may stay so, but grow no longer, and pays for every minute.
void excuse(const routing::Schedule& paper, routing::VehicleType& type) {
  if (paper.overtime > 0) {
    type.cost_per_time += type.overtime_cost > 0 ? type.overtime_cost : type.cost_per_time;
    type.overtime_cost = 0;
    type.max_duration = paper.duration * (1 + 1e-6);
    type.shift.close = kUnlimited;
  }
  type.max_travel_time = std::max(type.max_travel_time, paper.travel * (1 + 1e-6));
  for (const routing::Pause& pause : paper.pauses) {
    if (pause.late) type.breaks[pause.index].windows.back().close = kUnlimited;
  }
}

}  // namespace

DispatchBoard::DispatchBoard(const Day& day, const routing::KeptPlan& given, bool is_in_the_fleet)
    : day_(day), work_(day), bound_(day.vans.size()), rest_{{}, day.stochastic.model} {
  const DayPace pace = pace_of(day);
  in_hand_ = times_in_hand(day, pace);
  for (std::size_t index = 0; index < day.vans.size(); ++index) {
    if (is_on_the_road(day.vans[index])) bind_to_the_next(index, given, pace);
  }
  routing::ProblemData data = day.problem().data();
  for (routing::Stop& stop : data.stops) stop.when_late = routing::WhenLate::kServe;
  work_.stochastic = {routing::Problem(std::move(data)), day.stochastic.model};
  find_the_goods(is_in_the_fleet);
  rest_ = rest_of_day(work_, pace, in_hand_);
  tie_stops_to_vans(given);
}

void DispatchBoard::bind_to_the_next(std::size_t index, const routing::KeptPlan& given,
                                     const DayPace& pace) {
  Van& van = work_.vans[index];
  const auto bind = [&](const Errand errand) {
    in_hand_[index] =
        time_until_after(work_, van, in_hand_[index], errand.what, pace.vans[index].expected());
    van.ahead.erase(std::ranges::find(van.ahead, errand));
    van.done.push_back({errand, 0, work_.now, work_.now, work_.now});
    van.place = errand.what;
    van.leg.reset();
    bound_[index].push_back(errand);
  };
  const auto next = std::ranges::find_if_not(van.ahead, &Errand::is_break);
  if (van.leg && next != van.ahead.end() && van.leg->to == next->what) bind(*next);
  const auto pinned = std::ranges::find_if(van.ahead, [&](const Errand& errand) {
    const auto pin = given.pins.find(errand.what);
    return errand.is_stop() && pin != given.pins.end() && pin->second == routing::Pin::kNext;
  });
  if (pinned != van.ahead.end()) bind(*pinned);
}

bool DispatchBoard::needs_goods(StopIndex stop) const {
  const std::vector<bool> is_reached = work_.reached();
  for (const auto& [index, collection] : work_.collections) {
    if (index == stop || (collection.stop == stop && !is_reached[index])) return false;
  }
  if (const routing::Shipment* shipment = work_.problem().shipment_of(stop))
    return is_reached[shipment->pickup];
  return std::ranges::any_of(work_.problem().stops()[stop].demand, [](double x) { return x > 0; });
}

std::optional<StopIndex> DispatchBoard::nearest_depot(StopIndex stop) const {
  std::optional<std::pair<double, StopIndex>> nearest;
  for (const routing::VehicleType& type : work_.problem().fleet()) {
    // Where a vehicle starts and ends differ, the start may be no more than where it is parked.
    for (const StopIndex depot : type.reload_depots.empty() && type.end
                                     ? std::vector{*type.end}
                                     : routing::reload_depots_of(type)) {
      const std::pair one(work_.problem().travel_time(depot, stop), depot);
      nearest = std::min(nearest.value_or(one), one);
    }
  }
  return nearest ? std::optional(nearest->second) : std::nullopt;
}

// A later trip's reload becomes a collection for each of its orders.
void DispatchBoard::find_the_goods_of(Van& van, std::vector<routing::Collection>& collections) {
  const std::size_t first = work_.problem().stops().size();
  std::vector<Errand> ahead;
  std::optional<StopIndex> depot;
  std::size_t reload_at = 0;
  for (const Errand& errand : van.ahead) {
    if (errand.kind == Errand::Kind::kReload) {
      depot = errand.what;
      reload_at = ahead.size();
      continue;
    }
    ahead.push_back(errand);
    if (!errand.is_stop() || !needs_goods(errand.what)) continue;
    const bool is_later = depot && work_.problem().shipment_of(errand.what) == nullptr;
    if (!is_later && van.is_working()) {
      on_board_[errand.what] = &van - work_.vans.data();
    } else if (const std::optional<StopIndex> from = is_later ? depot : van.place) {
      ahead.insert(ahead.begin() + static_cast<std::ptrdiff_t>(reload_at++),
                   {Errand::Kind::kStop, first + collections.size()});
      collections.push_back(
          {errand.what, work_.is_collection(*from) ? work_.collections.at(*from).from : *from});
    }
  }
  van.ahead = std::move(ahead);
}

void DispatchBoard::find_the_goods(bool is_in_the_fleet) {
  std::vector<routing::Collection> collections;
  std::vector<bool> is_settled = work_.reached();
  for (const StopIndex stop : work_.given_up) is_settled[stop] = true;
  for (Van& van : work_.vans) {
    for (const Errand& errand : van.ahead) {
      if (!errand.is_stop() || van.is_in_the_yard()) continue;
      is_settled[errand.what] = true;
      if (!van.has_left() && needs_goods(errand.what)) in_the_yard_.push_back(errand.what);
    }
    if (van.has_left()) find_the_goods_of(van, collections);
  }
  const bool is_any_out = std::ranges::any_of(work_.vans, is_on_the_road);
  for (const StopIndex stop : work_.problem().customers()) {
    if (is_settled[stop] || !needs_goods(stop)) continue;
    const auto is_its_van = [&](const Van& van) {
      return is_on_the_road(van) &&
             work_.problem().stops()[stop].vehicles == std::vector{van.planned.vehicle_type};
    };
    const std::optional<StopIndex> depot = nearest_depot(stop);
    if (is_in_the_fleet && std::ranges::count_if(work_.vans, is_its_van) == 1) {
      on_board_[stop] = std::ranges::find_if(work_.vans, is_its_van) - work_.vans.begin();
    } else if (is_any_out && depot) {
      collections.push_back({stop, *depot});
    }
  }
  work_.add_collections(collections);
}

void DispatchBoard::tie_stops_to_vans(const routing::KeptPlan& given) {
  routing::ProblemData& data = rest_.data;
  kept_.plan = rest_.plan;
  for (const auto& [stop, pin] : given.pins) {
    const auto has_it = [&, stop = stop](const routing::Route& route) {
      return std::ranges::count(route.stops, stop) > 0;
    };
    if (std::ranges::any_of(kept_.plan.routes, has_it)) kept_.pins[stop] = pin;
  }
  for (const auto& [stop, promise] : given.promises) {
    if (!data.stops[stop].is_depot) kept_.promises[stop] = promise;
  }
  std::vector<std::size_t> at_base(data.fleet.size());
  std::iota(at_base.begin(), at_base.end(), 0);
  for (const RestOfDay::Share& share : rest_.shares) {
    if (!share.here) continue;
    std::erase(at_base, share.type);
    data.fleet[share.type].max_trips = 1;
    data.stops[*share.here].windows = {{work_.now, work_.now}};
    kept_.pins[*share.here] = routing::Pin::kNext;
  }
  const std::size_t nobody = data.fleet.size();
  data.fleet.push_back(
      {.name = "no vehicle at all", .count = 0, .start = std::nullopt, .end = std::nullopt});
  for (const StopIndex stop : in_the_yard_) allow_only(at_base, nobody, data.stops[stop]);
  for (const auto& [stop, van] : on_board_) {
    data.stops[stop].vehicles = {rest_.shares[van].type};
    if (std::ranges::count(work_.vans[van].ahead, Errand{Errand::Kind::kStop, stop}) > 0)
      kept_.pins.try_emplace(stop, routing::Pin::kVehicle);
  }
}

std::vector<std::vector<StopIndex>> DispatchBoard::stranded() const {
  std::vector<std::vector<StopIndex>> all;
  for (const Van& van : work_.vans) {
    if (van.state != Van::State::kOutOfService || !van.has_stops_ahead()) continue;
    std::vector<StopIndex>& stops = all.emplace_back();
    for (const auto& [stop, collection] : work_.collections) {
      if (van.is_in_the_yard() &&
          std::ranges::count(van.ahead, Errand{Errand::Kind::kStop, collection.stop}) > 0 &&
          std::ranges::count(van.ahead, Errand{Errand::Kind::kStop, stop}) == 0)
        stops.push_back(stop);
    }
    for (const Errand& errand : van.ahead) {
      if (errand.is_stop()) stops.push_back(errand.what);
    }
  }
  return all;
}

bool DispatchBoard::makes_up_prices() const {
  return std::ranges::any_of(std::span(rest_.data.stops).first(work_.problem().stops().size()),
                             [](const routing::Stop& stop) {
                               const routing::LateTerms terms(stop);
                               return terms.close() != kUnlimited && !terms.is_priced();
                             });
}

StochasticProblem DispatchBoard::problem(Closings closings) const {
  routing::ProblemData data = rest_.data;
  if (closings == Closings::kKept) drop_deadlines(stops_beyond_saving(work_), data);
  const StochasticProblem as_it_is(routing::Problem(data), rest_.model);
  std::vector<bool> is_soft(work_.problem().stops().size(), closings == Closings::kPriced);
  for (const routing::Route& route : kept_.plan.routes) {
    const routing::Schedule paper = routing::schedule(as_it_is.problem, route);
    for (const routing::Visit& visit : paper.visits) {
      if (visit.late && visit.stop < is_soft.size()) is_soft[visit.stop] = true;
    }
    excuse(paper, data.fleet[route.vehicle_type]);
  }
  // Overtime that is not paid for still makes a route late, so it is weighed at twice the wage.
  for (routing::VehicleType& type : data.fleet) {
    if (type.overtime_cost == 0)
      type.overtime_cost = type.cost_per_time + type.cost_per_travel_time;
  }
  for (StopIndex stop = 0; stop < is_soft.size(); ++stop) {
    if (is_soft[stop]) price_and_soften(day_.problem().data(), data.stops[stop]);
  }
  return {routing::Problem(std::move(data)), rest_.model};
}

std::vector<Errand> DispatchBoard::errands_in(const routing::Route& route, std::size_t van) const {
  const bool is_known = van < day_.vans.size();
  const bool breaks_move = routing::breaks_move(rest_.data.fleet[route.vehicle_type]);
  const bool is_at_base = !is_known || !is_on_the_road(day_.vans[van]);
  std::vector<Errand> errands = is_known ? bound_[van] : std::vector<Errand>();
  bool has_gone = false;
  for (Errand errand : errands_of(route)) {
    if (errand.is_break() && is_known) errand.what = rest_.shares[van].breaks[errand.what];
    const auto collection =
        errand.is_stop() ? work_.collections.find(errand.what) : work_.collections.end();
    const bool is_loaded_at_base =
        is_at_base && !has_gone && collection != work_.collections.end() &&
        collection->second.from == rest_.data.fleet[route.vehicle_type].start;
    if (is_loaded_at_base || (errand.is_stop() && errand.what >= work_.problem().stops().size()) ||
        (errand.is_break() && breaks_move && is_known))
      continue;
    has_gone = has_gone || !errand.is_break();
    errands.push_back(errand);
  }
  if (breaks_move && is_known)
    std::ranges::copy_if(day_.vans[van].ahead, std::back_inserter(errands), &Errand::is_break);
  return errands;
}

Day DispatchBoard::day_with(const routing::Plan& plan) const {
  const auto without_breaks = [](std::vector<Errand> errands) {
    std::erase_if(errands, std::mem_fn(&Errand::is_break));
    return errands;
  };
  Day after = day_;
  for (Van& van : after.vans) std::erase_if(van.ahead, std::not_fn(&Errand::is_break));
  for (const routing::Route& route : plan.routes) {
    std::size_t index =
        std::ranges::find(rest_.shares, route.vehicle_type, &RestOfDay::Share::type) -
        rest_.shares.begin();
    std::vector<Errand> errands = errands_in(route, index);
    if (index == day_.vans.size()) {
      index = add_van(route.vehicle_type, after);
    } else if (const std::vector<Errand>& old = day_.vans[index].ahead;
               !old.empty() && route_of(index) &&
               kept_.plan.routes[route_of(index).value_or(0)].stops == route.stops &&
               (old.front().is_break() || without_breaks(old) != without_breaks(errands)) &&
               bound_[index].size() <= (day_.vans[index].leg ? 1 : 0)) {
      errands = old;
    }
    Van& van = after.vans[index];
    van.ahead = std::move(errands);
    if (van.state == Van::State::kHome) van.go_out_again(after.now);
    // One that should have left already, and still leaves at once, is paid from its planned time.
    const bool is_overdue =
        van.planned.departure && van.start <= after.now && route.departure <= after.now;
    if (!van.has_left() && !is_overdue) {
      van.start = std::max(after.now, route.departure.value_or(van.start));
      van.planned.departure = van.start;
    }
  }
  settle_collections(after);
  return after;
}

void DispatchBoard::settle_collections(Day& after) const {
  std::vector<routing::Collection> used;
  std::vector<bool> is_planned(day_.problem().stops().size());
  for (Van& van : after.vans) {
    for (Errand& errand : van.ahead) {
      if (errand.is_stop() && errand.what < is_planned.size()) is_planned[errand.what] = true;
      if (!errand.is_stop() || errand.what < is_planned.size()) continue;
      used.push_back(work_.collections.at(errand.what));
      errand.what = is_planned.size() + used.size() - 1;
    }
  }
  const std::vector<bool> is_reached = day_.reached();
  for (const auto& [stop, collection] : day_.collections) {
    if (!is_planned[stop] && !is_reached[stop]) after.given_up.push_back(stop);
  }
  after.add_collections(used);
}

}  // namespace routesim::models
