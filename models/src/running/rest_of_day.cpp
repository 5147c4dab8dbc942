#include "running/rest_of_day.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "models/uncertainty/fit_findings.hpp"
#include "routing/problem/break_terms.hpp"
#include "routing/problem/drivers.hpp"
#include "routing/problem/lateness.hpp"
#include "routing/problem/rules.hpp"
#include "running/tuning.hpp"

namespace routesim::models {
namespace {

using routing::kUnlimited;
using routing::StopIndex;

std::optional<StopIndex> next_free_at(const Van& van) { return van.leg ? van.leg->to : van.place; }

/// The soonest that the van could be there, going straight from whatever it has in hand.
double soonest_at(const Day& day, const Van& van, std::optional<StopIndex> to) {
  const std::optional<StopIndex> from = next_free_at(van);
  const routing::Roads roads(day.problem(), van.planned.vehicle_type);
  const double luck = driving_varies(day.stochastic.model) ? tuning::kLeastWorthOfALeg : 1;
  double time = day.now;
  if (van.leg && van.place && from)
    time += std::max(0.0, luck * roads.quickest(*van.place, *from) - van.leg->driven);
  if (from && to && *from != *to) time += luck * roads.quickest(*from, *to);
  return std::isfinite(time) ? time : day.now;
}

struct Work {
  double all = 0;
  double driving = 0;
};

/// Since it left or, for a break that has no window, since the last rest or wait that was as long.
Work work_since_resting(const Van& van, const routing::Break& rest) {
  Work work;
  for (const Deed& deed : van.done) {
    work = {work.all + deed.travel, work.driving + deed.travel};
    const double rested =
        deed.errand.is_break() ? deed.end - deed.start : deed.start - deed.arrival;
    if (rest.windows.empty() && rested >= rest.duration) work = {};
    if (!deed.errand.is_break()) work.all += std::max(0.0, deed.end - deed.start);
  }
  const double driven = van.leg ? van.leg->driven : 0;
  return {work.all + driven, work.driving + driven};
}

/// What is left of a break or a wait.
double idle_in_hand(const Van& van, double now) {
  if (van.state == Van::State::kOnBreak) return std::max(0.0, van.resting_until - now);
  return van.state == Van::State::kAtStop ? std::max(0.0, van.done.back().start - now) : 0;
}

class Remainder {
 public:
  Remainder(const Day& day, const DayPace& pace)
      : day_(day),
        pace_(pace),
        rest_{day.problem().data(), day.stochastic.model},
        services_(day.stochastic.model.services()),
        findings_(detail::findings_of(day.stochastic.model)),
        is_over_(day.reached()) {
    for (const StopIndex stop : day.given_up) is_over_[stop] = true;
  }

  RestOfDay build(const std::vector<InHand>& in_hand) {
    settle_goods();
    learn_the_pace();
    findings_.first_stop_in_hand = rest_.data.stops.size();
    for (std::size_t index = 0; index < day_.vans.size(); ++index) add(index, in_hand[index]);
    for (routing::VehicleType& type :
         std::span(rest_.data.fleet).first(day_.problem().fleet().size())) {
      if (day_.now > type.shift.close) type.count = 0;
      type.shift.open = std::min(std::max(type.shift.open, day_.now), type.shift.close);
      type.service_factor *= pace_.day.expected();
    }
    for (routing::VehicleType& type : rest_.data.fleet)
      type.speed_factor /= pace_.travel.expected();
    retire_stops();
    rest_.data.steps.clear();
    rest_.model = detail::with_findings(rest_.model.with_services(services_), findings_);
    return std::move(rest_);
  }

 private:
  void settle_goods() {
    std::vector<routing::Stop>& stops = rest_.data.stops;
    std::erase_if(rest_.data.shipments, [&](const routing::Shipment& shipment) {
      for (std::size_t i = 0; is_over_[shipment.pickup] && i < shipment.amount.size(); ++i)
        stops[shipment.delivery].demand[i] += shipment.amount[i];
      return is_over_[shipment.pickup] || is_over_[shipment.delivery];
    });
    for (const auto& [stop, collection] : day_.collections) {
      routing::Stop& order = stops[collection.stop];
      order.release = 0;
      if (is_over_[stop] || is_over_[collection.stop]) continue;
      const std::vector<double> amount =
          std::exchange(order.demand, std::vector<double>(order.demand.size()));
      if (!routing::LateTerms(order).turns_away())
        rest_.data.shipments.push_back({stop, collection.stop, amount});
    }
  }

  // The vans' factors stay tied by what is still unknown of the day's.
  void learn_the_pace() {
    day_variance_ = pace_.day.variance;
    for (const Belief& van : pace_.vans) day_variance_ = std::min(day_variance_, van.variance);
    const DayModel& prior = day_.stochastic.day;
    if (std::abs(day_variance_ - std::pow(prior.day_factor().deviation(), 2)) > 1e-12) {
      findings_.plain.day_cv = Belief{0, day_variance_}.cv();
      findings_.mean_uncertainty = 0;
    }
    if (std::abs(pace_.travel.variance - std::pow(prior.travel_factor().deviation(), 2)) > 1e-12) {
      findings_.plain.travel_day_cv = pace_.travel.cv();
      findings_.travel_uncertainty = 0;
      findings_.plain.travel_variance_per_mean *= pace_.travel.expected();
    }
  }

  void add(std::size_t index, const InHand& in_hand) {
    const Van& van = day_.vans[index];
    RestOfDay::Share& share = rest_.shares.emplace_back(RestOfDay::Share{rest_.data.fleet.size()});
    routing::VehicleType type = own_type(index, share.type);
    const bool is_paid = van.has_left() || (van.planned.departure && van.has_stops_ahead());
    share.elapsed = is_paid ? std::max(0.0, day_.now - van.start) : 0;
    share.in_hand = in_hand.mean();
    if (van.state == Van::State::kOutOfService) type.count = 0;
    shorten_the_day(van, share, type);
    keep_breaks_owed(van, share, type);
    std::vector<Errand> errands;
    if (van.has_left()) carry_over(van, share, type);
    if (van.has_left() && van.is_working()) {
      share.here = add_here(van, share, in_hand, type);
      errands.push_back({Errand::Kind::kStop, *share.here});
    }
    for (Errand errand : van.ahead) {
      const auto owed = std::ranges::find(share.breaks, errand.what);
      if (errand.is_break()) errand.what = owed - share.breaks.begin();
      if (!errand.is_break() || owed != share.breaks.end()) errands.push_back(errand);
    }
    if (van.is_working()) {
      share.route = rest_.plan.routes.size();
      routing::Route& route = rest_.plan.routes.emplace_back(routing::Route{share.type});
      route.departure = van.has_left() ? day_.now : std::max(van.start, day_.now);
      set_errands(errands, type.breaks.size(), route);
    }
    rest_.data.fleet.push_back(std::move(type));
  }

  routing::VehicleType own_type(std::size_t index, std::size_t position) {
    const routing::Route& planned = day_.vans[index].planned;
    routing::VehicleType type = day_.type_of(day_.vans[index]);
    std::size_t& spare = rest_.data.fleet[planned.vehicle_type].count;
    spare -= std::min<std::size_t>(spare, 1);
    for (routing::Stop& stop : rest_.data.stops) {
      if (std::ranges::count(stop.vehicles,
                             routing::parent_of(day_.problem(), planned.vehicle_type)) > 0)
        stop.vehicles.push_back(position);
    }
    type.name = fmt::format("{}, route {}", type.name, index + 1);
    type.driver = routing::driver_of(day_.problem(), planned);
    type.count = 1;
    type.one_of.reset();
    type.service_factor *= pace_.vans[index].expected();
    findings_.route_cv_by_type[type.name] =
        Belief{0, std::max(0.0, pace_.vans[index].variance - day_variance_)}.cv();
    return type;
  }

  void shorten_the_day(const Van& van, RestOfDay::Share& share, routing::VehicleType& type) const {
    const double left = std::min(type.max_duration - share.elapsed, type.shift.close - day_.now);
    type.max_duration -= share.elapsed;
    type.shift.open = van.has_left() ? day_.now : std::max(type.shift.open, day_.now);
    if (van.is_working() && routing::exceeds(soonest_at(day_, van, type.end) - day_.now, left)) {
      share.lost_limit = left;
      type.cost_per_time += type.overtime_cost;
    } else if (left < 0) {
      type.count = 0;
    } else {
      return;
    }
    type.max_duration = type.shift.close = kUnlimited;
  }

  void carry_over(const Van& van, const RestOfDay::Share& share, routing::VehicleType& type) {
    const auto use_up = [](double& limit, double used) {
      limit = used > limit ? kUnlimited : limit - used;
    };
    use_up(type.max_travel_time, van.travel + (van.leg ? share.in_hand : 0));
    use_up(type.max_distance, van.distance);
    type.fixed_cost =
        van.state == Van::State::kHome ? type.cost_per_time * (day_.now - van.since) : 0;
    type.reload_depots = routing::reload_depots_of(type);
    type.start = van.place;
    type.delays_departure = false;
    std::vector<double> carried(type.capacity.size());
    const auto carry = [&](const std::vector<double>& amounts) {
      for (std::size_t i = 0; i < amounts.size(); ++i) carried[i] += amounts[i];
    };
    std::size_t served = 0;
    for (const Deed& deed : van.done) {
      if (deed.errand.kind == Errand::Kind::kReload) {
        std::ranges::fill(carried, 0);
        if (type.max_trips) type.max_trips = std::max<std::size_t>(*type.max_trips, 2) - 1;
      }
      if (!deed.errand.is_stop() || deed.is_repeat || day_.is_collection(deed.errand.what))
        continue;
      const routing::Stop& stop = day_.problem().stops()[deed.errand.what];
      carry(deed.has_failed ? stop.demand : stop.pickup);
      ++served;
    }
    for (std::size_t i = 0; i < carried.size() && van.state != Van::State::kHome; ++i)
      type.capacity[i] = std::max(0.0, type.capacity[i] - carried[i]);
    if (type.max_stops) *type.max_stops -= std::min(*type.max_stops, served);
    for (const Errand& errand : van.ahead) {
      if (errand.kind == Errand::Kind::kReload) break;
      if (errand.is_stop()) rest_.data.stops[errand.what].release = 0;
    }
  }

  StopIndex add_here(const Van& van, const RestOfDay::Share& share, const InHand& in_hand,
                     routing::VehicleType& type) {
    const std::optional<StopIndex> place = next_free_at(van);
    // A set-up is not spent within one place, so the stop that it is driving to takes it as
    // service.
    if (van.leg && place && !day_.problem().stops()[*place].is_depot &&
        van.leg->leg.from != van.leg->leg.to) {
      const routing::WorkTimes work = day_.problem().work_times(*place, van.planned.vehicle_type);
      if (work.setup > 0)
        services_[*place] = services_[*place].shifted(work.setup / work.service_factor);
    }
    if (van.leg && place) clear_the_diagonal_at(day_.problem().place(*place));
    rest_.data.stops.push_back({.id = fmt::format("where {} is", type.name),
                                .setup = in_hand.sure,
                                .place = day_.problem().place(place.value_or(0)),
                                .vehicles = {share.type}});
    services_.push_back(in_hand.more.scaled(1 / type.service_factor));
    type.start.reset();
    if (type.max_stops)
      *type.max_stops += 1 + std::ranges::count_if(van.ahead, [&](const Errand& errand) {
                           return errand.is_stop() && day_.is_collection(errand.what);
                         });
    return rest_.data.stops.size() - 1;
  }

  /// The leg in hand ends at its stop, so nothing is left to drive within that place.
  void clear_the_diagonal_at(std::size_t place) {
    const auto clear = [&](routing::Matrix& matrix) {
      if (matrix(place, place) == 0) return;
      std::vector<double> diagonal(matrix.size());
      for (std::size_t i = 0; i < diagonal.size(); ++i) diagonal[i] = i == place ? 0 : matrix(i, i);
      matrix = matrix.with_diagonal(std::move(diagonal));
    };
    routing::ProblemData& data = rest_.data;
    clear(data.durations);
    if (data.distances) clear(*data.distances);
    for (auto& [name, profile] : data.profiles) {
      clear(profile.durations);
      if (profile.distances) clear(*profile.distances);
    }
    for (routing::TrafficPeriod& period : data.traffic.periods) {
      if (period.durations) clear(*period.durations);
    }
  }

  [[nodiscard]] Work work_ahead(const Van& van) const {
    routing::Route route = van.planned;
    set_errands(van.ahead, 0, route);
    const routing::Roads roads(day_.problem(), route.vehicle_type);
    Work work;
    std::optional<StopIndex> from = van.place;
    for (const StopIndex stop : route.stops) {
      work.driving += roads.trip(std::exchange(from, stop), stop).leg.time;
      work.all += day_.stochastic.service_of(stop, route.vehicle_type).mean();
    }
    work.driving += roads.trip(from, day_.type_of(van).end).leg.time;
    return {work.all + work.driving, work.driving};
  }

  void keep_breaks_owed(const Van& van, RestOfDay::Share& share, routing::VehicleType& type) const {
    type.has_flexible_breaks = routing::breaks_move(type);
    const std::vector<routing::Break> all = std::exchange(type.breaks, {});
    const auto keep = [&](std::size_t index, routing::Break rest) {
      if (!rest.windows.empty() && routing::exceeds(day_.now, rest.windows.back().close))
        rest.windows.back().close = kUnlimited;
      share.breaks.push_back(index);
      type.breaks.push_back(std::move(rest));
    };
    for (std::size_t index = 0; index < all.size(); ++index) {
      routing::Break rest = all[index];
      if (std::ranges::count(van.ahead, Errand{Errand::Kind::kBreak, index}) == 0) continue;
      if (!routing::is_earned(rest) || !van.has_left()) {
        keep(index, rest);
        continue;
      }
      const Work done = work_since_resting(van, rest);
      if (rest.windows.empty()) {
        // What is in hand is one stay, all of which counts as work and none as driving.
        const double idle = idle_in_hand(van, day_.now);
        rest.work_before = std::min(done.all, rest.after_work) - idle;
        rest.driving_before = std::min(done.driving, rest.after_driving) +
                              (van.leg ? std::max(0.0, share.in_hand - idle) : 0);
        keep(index, rest);
      } else if (const Work ahead = work_ahead(van);
                 routing::exceeds(done.all + ahead.all, rest.after_work) ||
                 routing::exceeds(done.driving + ahead.driving, rest.after_driving)) {
        rest.after_work = rest.after_driving = kUnlimited;
        keep(index, rest);
      }
    }
  }

  void retire_stops() {
    for (StopIndex index = 0; index < is_over_.size(); ++index) {
      routing::Stop& stop = rest_.data.stops[index];
      if (is_over_[index])
        stop = {.id = stop.id, .is_depot = true, .place = day_.problem().place(index)};
    }
  }

  const Day& day_;
  const DayPace& pace_;
  RestOfDay rest_;
  std::vector<sim::Distribution> services_;
  FitFindings findings_;
  std::vector<bool> is_over_;
  double day_variance_ = 0;
};

}  // namespace

RestOfDay rest_of_day(const Day& day, const DayPace& pace, const std::vector<InHand>& in_hand) {
  return Remainder(day, pace).build(in_hand);
}

std::vector<StopIndex> stops_beyond_saving(const Day& day) {
  std::vector<double> soonest(day.problem().stops().size(), day.now);
  for (const Van& van : day.vans) {
    for (const Errand& errand : van.ahead) {
      if (errand.is_stop() && van.has_left() && van.is_working())
        soonest[errand.what] = soonest_at(day, van, errand.what);
    }
  }
  const std::vector<bool> is_reached = day.reached();
  std::vector<StopIndex> lost;
  std::ranges::copy_if(day.problem().customers(), std::back_inserter(lost), [&](StopIndex stop) {
    return !is_reached[stop] && std::ranges::count(day.given_up, stop) == 0 &&
           routing::exceeds(soonest[stop], routing::LateTerms(day.problem().stops()[stop]).due());
  });
  return lost;
}

void drop_deadlines(const std::vector<StopIndex>& stops, routing::ProblemData& data) {
  for (const StopIndex index : stops) {
    routing::Stop& stop = data.stops[index];
    if (!routing::LateTerms(stop).is_soft()) {
      if (!stop.windows.empty()) stop.windows.back().close = kUnlimited;
    }
    stop.due.reset();
    stop.late_cost = stop.late_fee = std::nullopt;
  }
}

}  // namespace routesim::models
