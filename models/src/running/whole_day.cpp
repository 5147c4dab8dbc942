#include "running/whole_day.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include <fmt/format.h>

#include "routing/course/tariff.hpp"
#include "routing/problem/cargo.hpp"
#include "routing/problem/drivers.hpp"
#include "routing/problem/lateness.hpp"
#include "routing/problem/rules.hpp"
#include "sim/statistics/histogram.hpp"

namespace routesim::models {
namespace {

void raise(sim::Estimate& estimate, double by) {
  for (double* value : {&estimate.mean, &estimate.low, &estimate.high}) *value += by;
}

void raise(std::optional<sim::Spread>& spread, double by) {
  if (!spread) return;
  for (double* value :
       {&spread->min, &spread->max, &spread->worst_5_percent_mean, &spread->histogram_start})
    *value += by;
  for (const auto [probability, member] : sim::kQuantileLevels) spread->quantiles.*member += by;
}

/// Until now, or until it came home.
double time_worked(const Day& day, const Van& van) {
  if (!van.has_left())
    return van.is_working() && van.planned.departure ? std::max(0.0, day.now - van.start) : 0;
  return std::max(0.0, (van.is_working() ? day.now : std::min(van.since, day.now)) - van.start);
}

double overtime_so_far(const Day& day, const Van& van) {
  return routing::excess_over(time_worked(day, van), day.type_of(van).limit(van.start));
}

routing::Schedule schedule_so_far(const Day& day, const Van& van) {
  const routing::VehicleType& type = day.type_of(van);
  const bool is_put_off = !van.has_left() && !van.planned.departure;
  routing::Schedule so_far{.departure = is_put_off ? std::max(van.start, day.now) : van.start,
                           .return_travel = van.return_travel,
                           .distance = van.distance,
                           .travel = van.travel,
                           .duration = time_worked(day, van),
                           .start_delay = van.has_left() ? van.left - van.start : 0};
  so_far.limit = type.limit(so_far.departure);
  std::size_t reloads = 0;
  for (const Deed& deed : van.done) {
    const auto [kind, what] = deed.errand;
    const double length = std::max(0.0, deed.end - deed.start);
    if (kind != Errand::Kind::kStop) {
      const bool is_break = deed.errand.is_break();
      if (is_break || !so_far.visits.empty())
        so_far.pauses.push_back({is_break ? std::nullopt : std::optional(what),
                                 is_break ? what : reloads++, so_far.visits.size(), deed.travel, 0,
                                 deed.start, length});
      continue;
    }
    const double waiting = std::min(deed.start, deed.end) - deed.arrival;
    so_far.waiting += waiting;
    so_far.service += length;
    if (deed.is_repeat) continue;
    const routing::LateTerms terms(day.problem().stops()[what]);
    const double past_due = routing::excess_over(deed.arrival, terms.due());
    so_far.lateness_cost += terms.cost_of(past_due);
    so_far.visits.push_back({what, deed.travel, deed.arrival, waiting, 0, length,
                             routing::exceeds(deed.arrival, terms.close()), past_due,
                             deed.has_failed});
  }
  if (van.has_left()) {
    const routing::Tariff tariff(type);
    so_far.overtime = overtime_so_far(day, van);
    so_far.cost = tariff.of_route(van.distance, van.travel, so_far.duration) +
                  tariff.of_overtime(so_far.overtime) + so_far.lateness_cost;
  } else {
    so_far.cost = routing::Tariff(type).of_time(so_far.duration);
  }
  return so_far;
}

routing::Route whole_route(const Day& day, const Van& van, double departure) {
  std::vector<Errand> errands;
  for (const Deed& deed : van.done) {
    if (!deed.is_repeat) errands.push_back(deed.errand);
  }
  if (van.is_working()) errands.insert(errands.end(), van.ahead.begin(), van.ahead.end());
  routing::Route route = van.planned;
  route.departure = departure;
  set_errands(errands, day.type_of(van).breaks.size(), route);
  return route;
}

/// Adds the rest of a van's day with mean times.
void append(routing::Schedule ahead, const Day& day, const Van& van, const RestOfDay::Share& share,
            routing::Schedule& whole) {
  const std::size_t skipped = share.here ? 1 : 0;
  const double driving = van.leg ? std::max(0.0, share.in_hand - van.leg->paused) : 0;
  if (share.here) {
    ahead.visits.erase(ahead.visits.begin());
    if (van.state == Van::State::kAtStop && van.done.back().errand.is_stop() &&
        !whole.visits.empty()) {
      routing::Visit& visit = whole.visits.back();
      const double waiting = std::max(0.0, van.done.back().start - day.now);
      visit.waiting += waiting;
      visit.service += share.in_hand - waiting;
    } else {
      ahead.service -= share.in_hand;
    }
    double& leg = ahead.visits.empty() ? ahead.return_travel : ahead.visits.front().travel;
    leg += driving + (van.leg ? van.leg->driven : 0);
  }
  const auto reloads = static_cast<std::size_t>(std::ranges::count_if(
      whole.pauses, [](const routing::Pause& pause) { return pause.depot.has_value(); }));
  for (routing::Pause pause : ahead.pauses) {
    pause.before = whole.visits.size() + std::max(pause.before, skipped) - skipped;
    pause.index = pause.depot ? reloads + pause.index : share.breaks[pause.index];
    whole.pauses.push_back(pause);
  }
  for (routing::Visit visit : ahead.visits) {
    const routing::LateTerms terms(day.problem().stops()[visit.stop]);
    visit.past_due = std::max(visit.past_due, routing::excess_over(visit.arrival, terms.due()));
    visit.late = routing::exceeds(visit.arrival, terms.close());
    whole.visits.push_back(visit);
  }
  whole.return_travel = ahead.return_travel;
  whole.travel += driving;
  for (const auto member :
       {&routing::Schedule::distance, &routing::Schedule::travel, &routing::Schedule::waiting,
        &routing::Schedule::service, &routing::Schedule::duration, &routing::Schedule::cost,
        &routing::Schedule::traffic_delay, &routing::Schedule::lateness_cost})
    whole.*member += ahead.*member;
  whole.overtime = routing::excess_over(whole.duration, whole.limit);
  whole.drivable = ahead.drivable;
  whole.on_time = ahead.on_time;
}

/// What has to be added to the figures of the rest.
struct Sunk {
  double cost = 0;
  double duration = 0;
  double overtime = 0;
  double lateness_cost = 0;
};

Sunk sunk_by(const Day& day, const Van& van, const RestOfDay::Share& share,
             const routing::Schedule& so_far, const RouteFigures& ahead) {
  const routing::Tariff tariff(day.type_of(van));
  Sunk sunk{so_far.cost, so_far.duration, so_far.overtime, so_far.lateness_cost};
  if (van.leg) sunk.cost += tariff.of_driving(std::max(0.0, share.in_hand - van.leg->paused));
  if (share.lost_limit) {
    sunk.overtime = ahead.duration.mean - *share.lost_limit;
    sunk.cost -= tariff.of_overtime(*share.lost_limit + so_far.overtime);
  }
  return sunk;
}

std::vector<StopFigures> stops_of_the_day(const Day& day, const routing::Schedule& so_far,
                                          std::span<const StopFigures> ahead) {
  std::vector<StopFigures> stops;
  for (const routing::Visit& visit : so_far.visits) {
    stops.push_back({sim::constant_spread(visit.arrival).quantiles});
    if (routing::LateTerms(day.problem().stops()[visit.stop]).has_deadline())
      stops.back().late = sim::Proportion::exactly(visit.past_due > 0 ? 1 : 0);
  }
  stops.insert(stops.end(), ahead.begin(), ahead.end());
  return stops;
}

/// A violation names its route as the whole day's plan does.
void rename(std::vector<std::string>& violations, const std::string& old, const std::string& name) {
  for (std::string& violation : violations) {
    if (violation.starts_with(old)) violation.replace(0, old.size(), name);
  }
}

}  // namespace

std::vector<std::size_t> vans_with_routes(const Day& day) {
  std::vector<std::size_t> vans(day.vans.size());
  std::iota(vans.begin(), vans.end(), 0);
  for (std::size_t i = 0; i < vans.size();) {
    if (const Van& van = day.vans[vans[i]];
        van.has_left() || van.is_working() || !van.done.empty()) {
      ++i;
    } else {
      vans[i] = vans.back();
      vans.pop_back();
    }
  }
  return vans;
}

double cost_so_far(const Day& day, const Van& van) { return schedule_so_far(day, van).cost; }

PlanFigures whole_day(const Day& day, const RestOfDay& rest, PlanFigures ahead,
                      const std::vector<double>& more_lateness) {
  PlanFigures whole = ahead;
  whole.plan.routes.clear();
  whole.routes.clear();
  Sunk total;
  for (const std::size_t index : vans_with_routes(day)) {
    const Van& van = day.vans[index];
    const RestOfDay::Share& share = rest.shares[index];
    routing::Schedule schedule = schedule_so_far(day, van);
    RouteFigures route{.on_time = sim::Proportion::exactly(1), .exact_on_time = 1};
    if (share.route) route = std::move(ahead.routes[*share.route]);
    Sunk sunk = sunk_by(day, van, share, schedule, route);
    sunk.cost += more_lateness[index];
    sunk.lateness_cost += more_lateness[index];
    if (!route.stops.empty() || !share.route)
      route.stops =
          stops_of_the_day(day, schedule, std::span(route.stops).subspan(share.here ? 1 : 0));
    schedule.cost = sunk.cost;
    if (share.route) append(route.with_mean_times, day, van, share, schedule);
    const routing::Route& driven =
        whole.plan.routes.emplace_back(whole_route(day, van, schedule.departure));
    for (std::size_t i = 0; i < day.problem().dimensions(); ++i)
      schedule.load.push_back(std::ranges::max(routing::loads_along(day.problem(), driven, i)));
    route.with_mean_times = std::move(schedule);

    const std::vector<sim::Proportion> late_breaks =
        std::exchange(route.late_breaks,
                      std::vector(day.type_of(van).breaks.size(), sim::Proportion::exactly(0)));
    for (std::size_t i = 0; i < late_breaks.size(); ++i)
      route.late_breaks[share.breaks[i]] = late_breaks[i];
    raise(route.cost, sunk.cost);
    raise(route.duration, sunk.duration);
    raise(route.duration_spread, sunk.duration);
    raise(route.overtime, sunk.overtime);
    whole.routes.push_back(std::move(route));
    total = {total.cost + sunk.cost, total.duration + sunk.duration, total.overtime + sunk.overtime,
             total.lateness_cost + sunk.lateness_cost};
    if (share.route)
      rename(whole.violations,
             fmt::format("route {} ({})", *share.route + 1, rest.data.fleet[share.type].name),
             fmt::format("route {} ({})", whole.routes.size(), day.type_of(van).name));
  }
  const routing::LeftOut left = routing::left_out_of(day.problem(), whole.plan);
  whole.left_out.clear();
  std::ranges::merge(left.optional, left.others, std::back_inserter(whole.left_out));
  const double strangers = routing::stranger_cost(day.problem(), whole.plan);
  total.cost += strangers - std::exchange(whole.usual_driver_cost, strangers) + left.prizes -
                std::exchange(whole.lost_prizes, left.prizes);
  for (const routing::StopIndex stop : day.given_up) {
    const routing::LateTerms terms(day.problem().stops()[stop]);
    const double price =
        terms.cost_of(routing::excess_over(std::min(day.now, terms.close()), terms.due()));
    const double paid = terms.turns_away() ? std::max(price, terms.fee()) : 0;
    total.cost += paid;
    total.lateness_cost += paid;
  }
  raise(whole.cost, total.cost);
  raise(whole.cost_spread, total.cost);
  raise(whole.duration, total.duration);
  raise(whole.duration_spread, total.duration);
  raise(whole.overtime, total.overtime);
  raise(whole.lateness_cost, total.lateness_cost);
  if (whole.exact) whole.exact->cost += total.cost;
  return whole;
}

}  // namespace routesim::models
