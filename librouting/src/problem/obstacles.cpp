#include "routing/problem/obstacles.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "routesim/routing/plan.hpp"
#include "routing/problem/limits.hpp"
#include "routing/problem/timing.hpp"
#include "support/quantities.hpp"
#include "support/wording.hpp"

namespace routesim::routing {
namespace {

/// Dijkstra's method between `depot` and every customer, serving each one passed on the way.
/// Its work is quadratic, so a problem too large for a matrix gets the direct trips: between
/// points, only rounding can make a detour quicker.
std::vector<double> quickest(const Problem& problem, const VehicleType& type,
                             std::optional<StopIndex> depot, bool outward) {
  std::vector<double> times(problem.stops().size());
  if (depot) std::ranges::fill(times, kNoRoad);
  std::vector<StopIndex> open = problem.customers();
  double spent = 0;
  for (auto reached = depot; reached && !open.empty();) {
    for (const StopIndex stop : open) {
      const double leg =
          outward ? problem.travel_time(*reached, stop) : problem.travel_time(stop, *reached);
      times[stop] = std::min(times[stop], spent + leg / type.speed_factor);
    }
    if (problem.stops().size() > kMaxMatrixSize && !problem.data().durations.points().empty())
      break;
    const auto nearest = std::ranges::min_element(open, {}, [&](StopIndex stop) {
      return times[stop] + type.service_factor * problem.stops()[stop].service;
    });
    reached = *nearest;
    spent = times[*nearest] + type.service_factor * problem.stops()[*nearest].service;
    open.erase(nearest);
  }
  return times;
}

class Inspector {
 public:
  explicit Inspector(const Problem& problem) : problem_(problem) {}

  /// Why no vehicle can serve this customer, or an empty string.
  std::string obstacle_for(StopIndex index) {
    const Stop& stop = problem_.stops()[index];
    std::vector<std::size_t> carriers;
    for (std::size_t type = 0; type < problem_.fleet().size(); ++type) {
      if (!can_carry(problem_.fleet()[type], stop.demand)) continue;
      Route alone{type, {index}};
      if (!stop.windows.empty()) alone.departure = least_waiting_departure(problem_, alone);
      if (schedule(problem_, alone).on_time) return "";
      carriers.push_back(type);
    }
    if (carriers.empty()) return too_large(stop);

    double least = kNoRoad;
    double longest_shift = 0;
    std::vector<std::size_t> with_time;
    for (const std::size_t type : carriers) {
      const VehicleType& vehicle = problem_.fleet()[type];
      const double duration = trips_of(vehicle).duration(index);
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
  const QuickestTrips& trips_of(const VehicleType& type) {
    return trips_
        .try_emplace({type.speed_factor, type.service_factor, type.start, type.end}, problem_, type)
        .first->second;
  }

  /// Why none of these types can keep any of the customer's windows, or an empty string.
  std::string out_of_reach(StopIndex index, const std::vector<std::size_t>& types) {
    const Stop& stop = problem_.stops()[index];
    double first_arrival = kUnlimited;
    for (const std::size_t type : types) {
      const VehicleType& vehicle = problem_.fleet()[type];
      const QuickestTrips& trips = trips_of(vehicle);
      const double arrival = vehicle.shift.open + trips.out(index);
      const double rest = trips.duration(index) - trips.out(index);
      const auto fits = [&](const Window& window) {
        return !exceeds(arrival, window.close) && !exceeds(window.open + rest, vehicle.shift.close);
      };
      if (std::ranges::any_of(stop.windows, fits)) return "";
      first_arrival = std::min(first_arrival, arrival);
    }
    const auto time = [&](double value) { return precise_clock(value, problem_.data().time_unit); };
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

  [[nodiscard]] std::string too_large(const Stop& stop) const {
    std::vector<double> largest;
    for (const VehicleType& type : problem_.fleet()) {
      if (type.count > 0) largest = std::max(largest, type.capacity);
    }
    return fmt::format(
        "{} has a demand of {}, which no vehicle can carry; the largest capacity is {}",
        quoted(stop.id), fmt::join(stop.demand, "/"), fmt::join(largest, "/"));
  }

  const Problem& problem_;
  using Place = std::optional<StopIndex>;
  std::map<std::tuple<double, double, Place, Place>, QuickestTrips> trips_;
};

/// Drops the largest demands until the rest could fit, which keeps the most customers.
void fit_total_demand(const Problem& problem, std::size_t dimension, Obstacles& obstacles) {
  const auto demand = [&](StopIndex stop) { return problem.stops()[stop].demand[dimension]; };
  double capacity = 0;
  for (const VehicleType& type : problem.fleet()) {
    if (type.count > 0) capacity += static_cast<double>(type.count) * type.capacity[dimension];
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
  for (; !kept.empty() && exceeds(total, capacity); kept.pop_back()) total -= demand(kept.back());
  std::ranges::sort(kept);
}

}  // namespace

bool can_carry(const VehicleType& type, const std::vector<double>& load) {
  return type.count > 0 && std::ranges::equal(load, type.capacity, std::not_fn(exceeds));
}

QuickestTrips::QuickestTrips(const Problem& problem, const VehicleType& type)
    : out_(quickest(problem, type, type.start, true)),
      durations_(quickest(problem, type, type.end, false)) {
  for (const StopIndex stop : problem.customers())
    durations_[stop] += out_[stop] + type.service_factor * problem.stops()[stop].service;
}

Obstacles find_obstacles(const Problem& problem) {
  if (!problem.customers().empty() &&
      std::ranges::all_of(problem.fleet(),
                          [](const VehicleType& type) { return type.count == 0; })) {
    return {.reasons = {"the fleet has no vehicles"}};
  }
  Obstacles obstacles;
  Inspector inspector(problem);
  for (const StopIndex stop : problem.customers()) {
    if (std::string reason = inspector.obstacle_for(stop); reason.empty()) {
      obstacles.servable.push_back(stop);
    } else {
      obstacles.reasons.push_back(std::move(reason));
    }
  }
  for (std::size_t i = 0; i < problem.dimensions(); ++i) fit_total_demand(problem, i, obstacles);
  return obstacles;
}

}  // namespace routesim::routing
