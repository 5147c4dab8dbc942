#include "running/day.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "models/timetable/breaks.hpp"
#include "models/uncertainty/typical.hpp"
#include "routing/course/course.hpp"
#include "routing/problem/collections.hpp"
#include "routing/problem/drivers.hpp"
#include "support/wording.hpp"

namespace routesim::models {

std::vector<Errand> errands_of(const routing::Route& route) {
  std::vector<Errand> errands;
  auto reload = route.reloads.begin();
  for (std::size_t position = 0; position < route.stops.size(); ++position) {
    if (reload != route.reloads.end() && reload->before == position)
      errands.push_back({Errand::Kind::kReload, (reload++)->depot});
    errands.push_back({Errand::Kind::kStop, route.stops[position]});
  }
  for (std::size_t index = 0; index < route.breaks.size(); ++index)
    errands.insert(errands.begin() + static_cast<std::ptrdiff_t>(route.breaks[index] + index),
                   {Errand::Kind::kBreak, index});
  return errands;
}

void set_errands(const std::vector<Errand>& errands, std::size_t breaks, routing::Route& route) {
  route = {
      .vehicle_type = route.vehicle_type, .departure = route.departure, .driver = route.driver};
  std::optional<routing::StopIndex> depot;
  for (const auto& [kind, what] : errands) {
    if (kind == Errand::Kind::kBreak) {
      route.breaks.push_back(route.stops.size() + route.reloads.size() + (depot ? 1 : 0));
    } else if (kind == Errand::Kind::kReload) {
      if (!route.stops.empty()) depot = what;
    } else {
      if (depot) route.reloads.push_back({route.stops.size(), *depot});
      depot.reset();
      route.stops.push_back(what);
    }
  }
  for (std::size_t& leg : route.breaks) leg = std::min(leg, routing::leg_count(route) - 1);
  if (route.breaks.size() != breaks) route.breaks.clear();
}

bool Van::has_stops_ahead() const { return std::ranges::any_of(ahead, &Errand::is_stop); }

bool Van::is_working() const {
  if (state == State::kOutOfService) return false;
  return has_stops_ahead() || (state != State::kNotLeft && state != State::kHome);
}

void Van::go_out_again(double now) {
  done.push_back({{Errand::Kind::kReload, place.value_or(0)}, return_travel, since, since, now});
  return_travel = 0;
  state = State::kDriving;
  since = now;
}

std::vector<bool> Day::reached() const {
  std::vector<bool> is_reached(problem().stops().size());
  for (const Van& van : vans) {
    for (const Deed& deed : van.done) {
      if (deed.errand.is_stop()) is_reached[deed.errand.what] = true;
    }
  }
  return is_reached;
}

double Day::minutes(double count) const {
  return count * 60 / seconds_in(likely_unit_of(problem()));
}

std::string Day::name_of(const Van& van) const {
  const std::string crew = printable(routing::crew_of(problem(), van.planned));
  const bool is_unique =
      routing::vehicles_of(problem(), van.planned.vehicle_type) == 1 || !van.planned.driver.empty();
  return is_unique ? crew : fmt::format("route {} ({})", &van - vans.data() + 1, crew);
}

routing::StopIndex Day::add_collections(const std::vector<routing::Collection>& added) {
  const routing::StopIndex first = problem().stops().size();
  if (added.empty()) return first;
  routing::ProblemData data = problem().data();
  std::vector<sim::Distribution> services = stochastic.model.services();
  const double loading =
      std::ranges::max(data.fleet, {}, &routing::VehicleType::reload_time).reload_time;
  for (const routing::Collection& collection : added) {
    const routing::Stop& from = problem().stops()[collection.from];
    routing::Stop stop{.id = routing::name_of(collection, data.stops),
                       .setup = loading,
                       .place = problem().place(collection.from),
                       .position = from.position,
                       .details = from.details};
    if (const double release = data.stops[collection.stop].release; release > 0 && from.is_depot)
      stop.windows = {{release}};
    collections[data.stops.size()] = collection;
    data.stops.push_back(std::move(stop));
    services.push_back(sim::Distribution::fixed(0));
  }
  stochastic = {routing::Problem(std::move(data)), stochastic.model.with_services(services)};
  return first;
}

Day morning_of(const StochasticProblem& stochastic, const routing::KeptPlan& kept) {
  Day day{stochastic};
  routing::Plan plan = kept.plan;
  for (const routing::Route& route : plan.routes) routing::require_of_problem(day.problem(), route);
  for (const routing::Collection& one : kept.collections) {
    if (std::max(one.stop, one.from) >= day.problem().stops().size() ||
        one.route >= plan.routes.size() || one.before > plan.routes[one.route].stops.size())
      throw routing::InputError(
          "a collection is not of this problem's stops and this plan's routes");
  }
  const routing::StopIndex first = day.add_collections(kept.collections);
  for (std::size_t index = 0; index < plan.routes.size(); ++index) {
    routing::Route& route = plan.routes[index];
    std::vector<Errand> errands;
    std::size_t position = 0;
    const auto collect_before = [&](std::size_t before) {
      for (std::size_t i = 0; i < kept.collections.size(); ++i) {
        if (kept.collections[i].route == index && kept.collections[i].before == before)
          errands.push_back({Errand::Kind::kStop, first + i});
      }
    };
    for (const Errand& errand : errands_of(route)) {
      if (errand.is_stop()) collect_before(position++);
      errands.push_back(errand);
    }
    collect_before(position);
    set_errands(errands, route.breaks.size(), route);
  }
  place_missing_breaks(day.stochastic, Departure::kPlanned, plan);
  for (const routing::Route& route : plan.routes) {
    const std::size_t index = day.vans.size();
    day.vans.push_back({.planned = route,
                        .name = index < kept.names.size() ? kept.names[index] : "",
                        .ahead = errands_of(route),
                        .start = routing::course_of(day.problem(), route).departure,
                        .place = day.problem().fleet()[route.vehicle_type].start});
  }
  return day;
}

}  // namespace routesim::models
