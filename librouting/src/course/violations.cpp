#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "routesim/routing/plan.hpp"
#include "routing/course/course.hpp"
#include "routing/course/one_day.hpp"
#include "routing/problem/cargo.hpp"
#include "routing/problem/drivers.hpp"
#include "routing/problem/limits.hpp"
#include "routing/problem/rules.hpp"
#include "support/wording.hpp"

namespace routesim::routing {
namespace {

/// One member for each kind of rule that a single route can break.
class RouteAudit {
 public:
  RouteAudit(const Problem& problem, const Route& route, std::size_t number,
             std::vector<std::string>& found)
      : problem_(problem),
        route_(route),
        type_(problem.fleet()[route.vehicle_type]),
        number_(number),
        found_(found) {}

  void run() {
    const Course course = course_of(problem_, route_);
    const Schedule day = schedule_of(course, route_);
    loads(course, day);
    limits(day);
    roads(course);
    skills();
    backhauls();
    shipments();
    trips();
    breaks(course);
  }

 private:
  template <class... Values>
  void add(fmt::format_string<Values...> format, Values&&... values) {
    found_.push_back(fmt::format("route {} ({}) {}", number_, type_.name,
                                 fmt::format(format, std::forward<Values>(values)...)));
  }
  [[nodiscard]] std::string name(StopIndex stop) const { return quoted(problem_.stops()[stop].id); }
  [[nodiscard]] std::string in_dimension(std::size_t i) const {
    return problem_.dimensions() > 1 ? fmt::format(" in dimension {}", i + 1) : "";
  }

  void loads(const Course& course, const Schedule& day) {
    for (std::size_t i = 0; i < day.load.size(); ++i) {
      if (!exceeds(day.load[i], type_.capacity[i])) continue;
      const std::vector<double> along = loads_along(problem_, route_, i);
      const auto leg = static_cast<std::size_t>(std::ranges::max_element(along) - along.begin());
      std::optional<StopIndex> from;
      for (const Step& step : course.steps) {
        if (step.leg_number + 1 == leg) from = step.where();
      }
      add("is overloaded{}{}: it carries {:.10g} and its capacity is {:.10g}", in_dimension(i),
          from ? " on leaving " + name(*from) : "", day.load[i], type_.capacity[i]);
    }
  }

  void limits(const Schedule& day) {
    if (exceeds(day.travel, type_.max_travel_time))
      add("drives for {:.10g}; max_travel_time is {:.10g}", day.travel, type_.max_travel_time);
    if (exceeds(day.distance, type_.max_distance))
      add("covers {:.10g}; max_distance is {:.10g}", day.distance, type_.max_distance);
    if (day.departure < type_.shift.open)
      add("leaves at {:.10g}; its shift starts at {:.10g}", day.departure, type_.shift.open);
    if (type_.max_stops && route_.stops.size() > *type_.max_stops)
      add("has {}; max_stops is {}", counted(route_.stops.size(), "stop"), *type_.max_stops);
  }

  void roads(const Course& course) {
    std::optional<StopIndex> from = type_.start;
    for (const Step& step : course.steps) {
      if (!step.where()) continue;
      if (from && !course.roads().trip(from, step.stop).has_road)
        add("drives from {} to {}, where there is no road", name(*from), name(step.stop));
      from = step.stop;
    }
  }

  void skills() {
    for (const StopIndex stop : route_.stops) {
      if (problem_.may_serve(stop, route_.vehicle_type)) continue;
      std::vector<std::string> lacking;
      std::ranges::set_difference(problem_.stops()[stop].skills, type_.skills,
                                  std::back_inserter(lacking));
      const std::string& driver = problem_.stops()[stop].required_driver;
      if (!driver.empty() && !is_same_driver(driver, type_.driver)) {
        add("serves {}, which requires the driver {}", name(stop), quoted(driver));
      } else if (lacking.empty()) {
        add("serves {}, which does not allow that vehicle", name(stop));
      } else {
        add("serves {} without the skill{} {}", name(stop), lacking.size() > 1 ? "s" : "",
            fmt::join(lacking, ", "));
      }
    }
  }

  void backhauls() {
    const auto is_backhaul = [&](std::size_t i) {
      return problem_.stops()[route_.stops[i]].is_backhaul;
    };
    for (std::size_t i = 0; i < route_.stops.size(); ++i) {
      const bool starts_trip =
          i == 0 || std::ranges::binary_search(route_.reloads, i, {}, &Reload::before);
      if (starts_trip && is_backhaul(i) && problem_.data().trips_start_with_a_delivery)
        add("starts a trip with the backhaul {}", name(route_.stops[i]));
      if (!starts_trip && is_backhaul(i - 1) && !is_backhaul(i))
        add("delivers to {} after the backhaul {}", name(route_.stops[i]),
            name(route_.stops[i - 1]));
    }
  }

  void shipments() {
    const std::vector<StopIndex>& stops = route_.stops;
    for (auto at = stops.begin(); at != stops.end(); ++at) {
      const Shipment* shipment = problem_.shipment_of(*at);
      if (shipment == nullptr) continue;
      if (*at == shipment->delivery && std::find(stops.begin(), at, shipment->pickup) == at)
        add("delivers to {} without having picked up at {}", name(*at), name(shipment->pickup));
      if (*at == shipment->pickup && std::ranges::find(stops, shipment->delivery) == stops.end())
        add("picks up at {} and does not deliver to {}", name(*at), name(shipment->delivery));
    }
  }

  void trips() {
    if (type_.max_trips && route_.reloads.size() >= *type_.max_trips)
      add("makes {} trips; max_trips is {}", route_.reloads.size() + 1, *type_.max_trips);
    const std::vector<StopIndex> allowed = reload_depots_of(type_);
    for (const Reload& reload : route_.reloads) {
      if (std::ranges::find(allowed, reload.depot) == allowed.end())
        add("reloads at {}, which is not among its reload depots", name(reload.depot));
    }
  }

  void breaks(const Course& course) {
    for (const Step& step : course.steps) {
      if (!step.is_break()) continue;
      const Break& rest = type_.breaks[step.slot - course.customers];
      for (std::size_t i = 0; i < rest.max_load.size(); ++i) {
        const double load = loads_along(problem_, route_, i)[step.leg_number];
        if (exceeds(load, rest.max_load[i]))
          add("takes break {} with {:.10g} on board{}; its max_load is {:.10g}", quoted(rest.id),
              load, in_dimension(i), rest.max_load[i]);
      }
    }
  }

  const Problem& problem_;
  const Route& route_;
  const VehicleType& type_;
  std::size_t number_;
  std::vector<std::string>& found_;
};

}  // namespace

std::vector<std::string> violations(const Problem& problem, const Plan& plan) {
  std::vector<std::string> found;
  std::vector<std::size_t> visits(problem.stops().size());
  std::vector<std::size_t> used(problem.fleet().size());
  std::size_t number = 0;
  for (const Route& route : plan.routes) {
    require_of_problem(problem, route);
    if (route.stops.empty()) continue;
    RouteAudit(problem, route, ++number, found).run();
    ++used[parent_of(problem, route.vehicle_type)];
    for (const StopIndex stop : route.stops) ++visits[stop];
  }
  for (std::size_t type = 0; type < used.size(); ++type) {
    const VehicleType& vehicle = problem.fleet()[type];
    if (used[type] <= vehicle.count || used[type] <= vehicles_of(problem, type)) continue;
    found.push_back(fmt::format("the plan uses {} of type {}; the fleet has {}",
                                counted(used[type], "vehicle"), quoted(vehicle.name),
                                vehicles_of(problem, type)));
  }
  for (const StopIndex index : problem.customers()) {
    const Stop& stop = problem.stops()[index];
    if (visits[index] == 0 && !stop.prize && !problem.data().allows_leaving_out)
      found.push_back(fmt::format("{} is not visited", quoted(stop.id)));
    if (visits[index] > 1)
      found.push_back(fmt::format("{} is visited {} times", quoted(stop.id), visits[index]));
  }
  return found;
}

}  // namespace routesim::routing
