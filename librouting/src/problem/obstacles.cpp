#include "routing/problem/obstacles.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "routesim/routing/plan.hpp"
#include "routing/problem/limits.hpp"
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
      if (schedule(problem_, {type, {index}}).on_time) return "";
      carriers.push_back(type);
    }
    if (carriers.empty()) return too_large(stop);

    double least = kNoRoad;
    double longest_shift = 0;
    for (const std::size_t type : carriers) {
      const VehicleType& vehicle = problem_.fleet()[type];
      auto& durations =
          durations_[{vehicle.speed_factor, vehicle.service_factor, vehicle.start, vehicle.end}];
      if (durations.empty()) durations = least_durations(problem_, vehicle);
      if (durations[index] != kNoRoad && !exceeds(durations[index], vehicle.limit())) return "";
      if (vehicle.limit() >= longest_shift) least = durations[index];
      longest_shift = std::max(longest_shift, vehicle.limit());
    }
    if (least == kNoRoad) return fmt::format("no road leads to {} and back", quoted(stop.id));
    const auto unit = problem_.data().time_unit;
    return fmt::format(
        "{0} needs at least {1:.6g}{3} there and back with service; the longest shift{4} is "
        "{2:.6g}{3}",
        quoted(stop.id), least, longest_shift, unit ? fmt::format(" {}", symbol_of(*unit)) : "",
        carriers.size() < problem_.fleet().size() ? " of a vehicle that can carry it" : "");
  }

 private:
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
  std::map<std::tuple<double, double, Place, Place>, std::vector<double>> durations_;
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

std::vector<double> least_durations(const Problem& problem, const VehicleType& type) {
  std::vector<double> durations = quickest(problem, type, type.start, true);
  const std::vector<double> back = quickest(problem, type, type.end, false);
  for (const StopIndex stop : problem.customers()) {
    durations[stop] += type.service_factor * problem.stops()[stop].service + back[stop];
  }
  return durations;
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
