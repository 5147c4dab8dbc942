#include "routing/course/obstacles.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "routesim/routing/plan.hpp"
#include "routing/course/timing.hpp"
#include "routing/problem/calendar.hpp"
#include "routing/problem/cargo.hpp"
#include "routing/problem/limits.hpp"
#include "routing/problem/rules.hpp"
#include "support/quantities.hpp"
#include "support/wording.hpp"

namespace routesim::routing {
namespace {

/// Dijkstra's method between `depot` and every customer, with the length of a trip and of a stay at
/// each customer passed. Its work is quadratic, so a problem too large for a matrix gets the direct
/// trips: between points, only rounding can make a detour shorter.
template <class Trip, class Stay>
std::vector<double> shortest(const Problem& problem, std::optional<StopIndex> depot, bool outward,
                             Trip trip, Stay stay) {
  std::vector<double> lengths(problem.stops().size());
  if (depot) std::ranges::fill(lengths, kNoRoad);
  std::vector<double> stays(lengths.size());
  std::vector<StopIndex> open = problem.customers();
  for (const StopIndex stop : open) stays[stop] = stay(stop);
  double spent = 0;
  for (auto reached = depot; reached && !open.empty();) {
    for (const StopIndex stop : open)
      lengths[stop] =
          std::min(lengths[stop], spent + (outward ? trip(*reached, stop) : trip(stop, *reached)));
    if (problem.stops().size() > kMaxMatrixSize && !problem.data().durations.points().empty())
      break;
    const auto nearest = std::ranges::min_element(
        open, {}, [&](StopIndex stop) { return lengths[stop] + stays[stop]; });
    reached = *nearest;
    spent = lengths[*nearest] + stays[*nearest];
    open.erase(nearest);
  }
  return lengths;
}

double service_at(const Problem& problem, StopIndex stop, std::size_t type) {
  return problem.work_times(stop, type).service_factor * problem.stops()[stop].service;
}

std::vector<double> quickest(const Problem& problem, std::size_t type, bool outward) {
  const VehicleType& vehicle = problem.fleet()[type];
  return shortest(
      problem, outward ? vehicle.start : vehicle.end, outward,
      [&](StopIndex from, StopIndex to) { return Roads(problem, type).quickest(from, to); },
      [&](StopIndex stop) { return service_at(problem, stop, type); });
}

/// The least driving, in time or in distance, of any route that serves each customer.
std::vector<double> least_driving(const Problem& problem, std::size_t type, bool as_distance) {
  const VehicleType& vehicle = problem.fleet()[type];
  const auto trip = [&](StopIndex from, StopIndex to) {
    return as_distance ? problem.distance(from, to, type) : Roads(problem, type).quickest(from, to);
  };
  const auto no_stay = [](StopIndex /*stop*/) { return 0.0; };
  std::vector<double> lengths = shortest(problem, vehicle.start, true, trip, no_stay);
  std::ranges::transform(lengths, shortest(problem, vehicle.end, false, trip, no_stay),
                         lengths.begin(), std::plus());
  return lengths;
}

/// The most on board when a vehicle serves only this stop or its shipment.
std::vector<double> load_alone(const Problem& problem, StopIndex stop) {
  const Stop& own = problem.stops()[stop];
  if (own.pickup.empty() && problem.shipment_of(stop) == nullptr) return own.demand;
  std::vector<double> load(problem.dimensions());
  for (std::size_t i = 0; i < load.size(); ++i)
    load[i] = std::ranges::max(loads_along(problem, {0, served_together(problem, stop)}, i));
  return load;
}

class Inspector {
 public:
  explicit Inspector(const Problem& problem)
      : problem_(problem),
        kinds_differ_(needs_of(problem).has(Need::kTimesByKind)),
        watches_the_clock_(watches_the_clock(problem)) {}

  /// Why no vehicle can serve this customer, or an empty string.
  std::string obstacle_for(StopIndex index) {
    const Stop& stop = problem_.stops()[index];
    std::vector<std::size_t> carriers;
    for (std::size_t type = 0; type < problem_.fleet().size(); ++type) {
      if (!can_serve(problem_, type, index)) continue;
      Route alone{type, served_together(problem_, index)};
      if (watches_the_clock_) alone.departure = least_waiting_departure(problem_, alone);
      const Schedule day = schedule(problem_, alone);
      if (day.on_time && !exceeds(day.distance, problem_.fleet()[type].max_distance)) return "";
      carriers.push_back(type);
    }
    if (carriers.empty()) return no_carrier(index);
    std::string too_far;
    std::erase_if(carriers, [&](std::size_t type) { return is_too_far(index, type, too_far); });
    if (carriers.empty()) return too_far;

    double least = kNoRoad;
    double longest_shift = 0;
    std::vector<std::size_t> with_time;
    for (const std::size_t type : carriers) {
      const VehicleType& vehicle = problem_.fleet()[type];
      const double duration = trips_of(type).duration(index);
      if (duration != kNoRoad && !exceeds(duration, vehicle.limit())) with_time.push_back(type);
      if (vehicle.limit() >= longest_shift) least = duration;
      longest_shift = std::max(longest_shift, vehicle.limit());
    }
    if (!with_time.empty()) return stop.windows.empty() ? "" : out_of_reach(index, with_time);
    if (least == kNoRoad) return fmt::format("no road leads to {} and back", quoted(stop.id));
    const auto unit = problem_.data().time_unit;
    return fmt::format(
        "{0} needs at least {1:.6g}{3} there and back with service; the longest shift{4} is "
        "{2:.6g}{3}",
        quoted(stop.id), least, longest_shift, unit ? fmt::format(" {}", symbol_of(*unit)) : "",
        carriers.size() < problem_.fleet().size() ? " of a vehicle that can carry it" : "");
  }

 private:
  using Depot = std::optional<StopIndex>;
  using Key = std::tuple<double, double, Depot, Depot, std::string, std::string>;

  [[nodiscard]] Key key_of(std::size_t index) const {
    const VehicleType& type = problem_.fleet()[index];
    return {type.speed_factor, type.service_factor, type.start,
            type.end,          type.profile,        kinds_differ_ ? type.kind : ""};
  }

  const QuickestTrips& trips_of(std::size_t type) {
    return trips_.try_emplace(key_of(type), problem_, type).first->second;
  }

  bool is_too_far(StopIndex stop, std::size_t type, std::string& reason) {
    for (const bool as_distance : {false, true}) {
      const double limit = as_distance ? problem_.fleet()[type].max_distance
                                       : problem_.fleet()[type].max_travel_time;
      if (limit == kUnlimited) continue;
      std::vector<double>& least = driving_[{key_of(type), as_distance}];
      if (least.empty()) least = least_driving(problem_, type, as_distance);
      if (least[stop] == kNoRoad || !exceeds(least[stop], limit)) continue;
      reason = fmt::format(
          "{} is too far for every vehicle that can carry it: {} would drive at least {:.6g}, and "
          "its {} is {:.6g}",
          quoted(problem_.stops()[stop].id), quoted(problem_.fleet()[type].name), least[stop],
          as_distance ? "max_distance" : "max_travel_time", limit);
      return true;
    }
    return false;
  }

  /// Why none of these types can keep any of the customer's windows, or an empty string.
  std::string out_of_reach(StopIndex index, const std::vector<std::size_t>& types) {
    const Stop& stop = problem_.stops()[index];
    double first_arrival = kUnlimited;
    for (const std::size_t type : types) {
      const VehicleType& vehicle = problem_.fleet()[type];
      const QuickestTrips& trips = trips_of(type);
      const double arrival = vehicle.shift.open + trips.out(index);
      const double rest = trips.duration(index) - trips.out(index);
      const auto fits = [&](const Window& window) {
        return !exceeds(arrival, window.close) && !exceeds(window.open + rest, vehicle.shift.close);
      };
      if (std::ranges::any_of(stop.windows, fits)) return "";
      first_arrival = std::min(first_arrival, arrival);
    }
    const auto time = [&](double value) { return precise_time_of_day(value, dial_of(problem_)); };
    if (exceeds(first_arrival, stop.windows.back().close)) {
      return fmt::format(
          "{} cannot be reached in time: its {}window closes at {}, and no vehicle that can serve "
          "it arrives before {}",
          quoted(stop.id), stop.windows.size() > 1 ? "last " : "", time(stop.windows.back().close),
          time(first_arrival));
    }
    return fmt::format("no vehicle can reach {} within {} and still end its shift in time",
                       quoted(stop.id),
                       stop.windows.size() > 1 ? "any of its windows"
                       : stop.windows[0].close == kUnlimited
                           ? "its window, from " + time(stop.windows[0].open) + ","
                           : fmt::format("its window, {} to {},", time(stop.windows[0].open),
                                         time(stop.windows[0].close)));
  }

  [[nodiscard]] std::string no_carrier(StopIndex index) const {
    const Stop& stop = problem_.stops()[index];
    const std::vector<double> load = load_alone(problem_, index);
    std::vector<double> largest;
    for (std::size_t type = 0; type < problem_.fleet().size(); ++type) {
      const VehicleType& vehicle = problem_.fleet()[type];
      if (vehicle.count == 0 || !problem_.may_serve(index, type)) continue;
      if (can_carry(vehicle, load))
        return fmt::format("max_stops leaves no room for {} on any vehicle that can carry it",
                           quoted(stop.id));
      largest = std::max(largest, vehicle.capacity);
    }
    if (largest.empty() && !stop.required_driver.empty())
      return fmt::format("{} requires the driver {}, who has no vehicle that may serve it",
                         quoted(stop.id), quoted(stop.required_driver));
    if (largest.empty() && stop.skills.empty())
      return fmt::format("the fleet has none of the vehicles that {} allows", quoted(stop.id));
    if (largest.empty()) {
      return fmt::format("{} needs {}, which no vehicle{} has", quoted(stop.id),
                         fmt::join(stop.skills, " and "),
                         stop.vehicles.empty() ? "" : " that it allows");
    }
    return fmt::format(
        "{} has a {} of {}, which no vehicle{} can carry; the largest capacity is {}",
        quoted(stop.id), load == stop.demand ? "demand" : "load", fmt::join(load, "/"),
        stop.skills.empty() && stop.vehicles.empty() ? "" : " that may serve it",
        fmt::join(largest, "/"));
  }

  const Problem& problem_;
  bool kinds_differ_;
  bool watches_the_clock_;
  std::map<Key, QuickestTrips> trips_;
  std::map<std::pair<Key, bool>, std::vector<double>> driving_;
};

/// Drops the largest demands until the rest could fit, which keeps the most customers.
void fit_total_demand(const Problem& problem, std::size_t dimension, Obstacles& obstacles) {
  const auto demand = [&](StopIndex stop) {
    return problem.stops()[stop].prize ? 0 : problem.stops()[stop].demand[dimension];
  };
  double capacity = 0;
  for (const VehicleType& type : problem.fleet()) {
    if (type.count == 0) continue;
    capacity += static_cast<double>(type.count) * static_cast<double>(type.max_trips.value_or(1)) *
                type.capacity[dimension];
  }
  std::vector<StopIndex>& kept = obstacles.servable;
  double total = 0;
  for (const StopIndex stop : kept) total += demand(stop);
  if (!exceeds(total, capacity)) return;
  obstacles.reasons.push_back(
      fmt::format("the total demand{} is {:.10g}; the whole fleet carries {:.10g}",
                  problem.dimensions() > 1 ? fmt::format(" in dimension {}", dimension + 1) : "",
                  total, capacity));
  std::ranges::stable_sort(kept, {}, demand);
  while (!kept.empty() && exceeds(total, capacity)) {
    for (const StopIndex end : served_together(problem, kept.back())) {
      total -= demand(end);
      std::erase(kept, end);
    }
  }
  std::ranges::sort(kept);
}

/// The least that any vehicle needs to get to the stop and serve it. Driving counts only where one
/// matrix holds for every vehicle and hour.
double least_time_for(const Problem& problem, StopIndex stop, bool counts_driving) {
  double service = kUnlimited;
  double speed = 0;
  for (std::size_t type = 0; type < problem.fleet().size(); ++type) {
    service = std::min(
        service, problem.work_times(stop, type).service_factor * problem.stops()[stop].service);
    speed = std::max(speed, problem.fleet()[type].speed_factor);
  }
  double trip = counts_driving ? kUnlimited : 0;
  for (StopIndex from = 0; trip > 0 && from < problem.stops().size(); ++from) {
    if (from != stop) trip = std::min(trip, problem.travel_time(from, stop));
  }
  return service + (std::isfinite(trip) ? trip / speed : 0);
}

void check_total_time(const Problem& problem, Obstacles& obstacles) {
  constexpr std::size_t kMostStopsCompared = 2000;
  double time = 0;
  bool counts_driving =
      problem.stops().size() <= kMostStopsCompared && problem.data().traffic.periods.empty();
  for (const VehicleType& type : problem.fleet()) {
    if (type.count > 0) time += static_cast<double>(type.count) * type.limit();
    counts_driving = counts_driving && type.start && type.profile.empty();
  }
  if (!std::isfinite(time) ||
      problem.fleet().size() * obstacles.servable.size() > kMostStopsCompared * kMostStopsCompared)
    return;
  double needed = 0;
  for (const StopIndex stop : obstacles.servable) {
    if (!problem.stops()[stop].prize && problem.stops()[stop].when_late == WhenLate::kServe)
      needed += least_time_for(problem, stop, counts_driving);
  }
  const auto unit = problem.data().time_unit;
  if (exceeds(needed, time))
    obstacles.reasons.push_back(fmt::format(
        "serving everyone takes at least {}{}; the whole fleet's shifts come to {}",
        length_of_time_up(needed, unit), counts_driving ? ", with the shortest trip to each" : "",
        length_of_time(time, unit)));
}

}  // namespace

bool can_carry(const VehicleType& type, const std::vector<double>& load) {
  return type.count > 0 && std::ranges::equal(load, type.capacity, std::not_fn(exceeds));
}

bool can_serve(const Problem& problem, std::size_t type, StopIndex stop) {
  const VehicleType& vehicle = problem.fleet()[type];
  const std::vector<StopIndex> stops = served_together(problem, stop);
  return problem.may_serve(stop, type) &&
         vehicle.max_stops.value_or(stops.size()) >= stops.size() &&
         can_carry(vehicle, load_alone(problem, stop));
}

QuickestTrips::QuickestTrips(const Problem& problem, std::size_t type)
    : out_(quickest(problem, type, true)), durations_(quickest(problem, type, false)) {
  for (const StopIndex stop : problem.customers())
    durations_[stop] += out_[stop] + service_at(problem, stop, type);
}

Obstacles find_obstacles(const Problem& problem) {
  if (!problem.customers().empty() &&
      std::ranges::all_of(problem.fleet(),
                          [](const VehicleType& type) { return type.count == 0; })) {
    return {.reasons = {"the fleet has no vehicles"}};
  }
  Obstacles obstacles;
  Inspector inspector(problem);
  std::vector<bool> is_blocked(problem.stops().size());
  for (const StopIndex stop : problem.customers()) {
    std::string reason = inspector.obstacle_for(stop);
    if (reason.empty()) continue;
    for (const StopIndex end : served_together(problem, stop)) is_blocked[end] = true;
    if (!problem.stops()[stop].prize) obstacles.reasons.push_back(std::move(reason));
  }
  std::ranges::copy_if(problem.customers(), std::back_inserter(obstacles.servable),
                       [&](StopIndex stop) { return !is_blocked[stop]; });
  obstacles.reachable = obstacles.servable;
  for (std::size_t i = 0; i < problem.dimensions(); ++i) fit_total_demand(problem, i, obstacles);
  if (obstacles.reasons.empty()) check_total_time(problem, obstacles);
  return obstacles;
}

}  // namespace routesim::routing
