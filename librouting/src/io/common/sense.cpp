#include "io/common/sense.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/format.h>

#include "io/common/globe.hpp"
#include "support/wording.hpp"

namespace routesim::routing {
namespace {

double middle_of(std::vector<double> values) {
  const auto middle = values.begin() + (std::ssize(values) - 1) / 2;
  std::ranges::nth_element(values, middle);
  return *middle;
}

bool is_on_the_globe(Point point) { return std::abs(point.x) <= 180 && std::abs(point.y) <= 90; }

void warn_if_nothing_is_driven(const ProblemData& data, Faults& faults) {
  constexpr std::size_t kMostRowsLookedAt = 300;
  const std::size_t size = data.durations.size();
  bool has_any_trip = false;
  for (std::size_t from = 0; from < std::min(size, kMostRowsLookedAt); ++from) {
    for (std::size_t to = 0; to < size; ++to) {
      const double time = from == to ? kNoRoad : data.durations(from, to);
      if (time != 0 && time != kNoRoad) return;
      has_any_trip = has_any_trip || time == 0;
    }
  }
  const bool is_one_place = size == 1 && data.stops.size() > 2;
  if (!has_any_trip && !is_one_place) return;
  const std::optional<Point> first = data.stops.front().position;
  const bool share_a_position =
      first && std::ranges::all_of(data.stops, [&](const Stop& stop) {
        return stop.position && stop.position->x == first->x && stop.position->y == first->y;
      });
  faults.warn(
      "",
      share_a_position
          ? "all the stops have one position, so no trip takes any time; check their coordinates"
          : "every trip takes no time at all; if a routing engine gave the times, latitude and "
            "longitude may have been exchanged");
}

void warn_of_far_stops(const ProblemData& data, Faults& faults) {
  constexpr double kFarMetres = 300'000;
  constexpr double kTimesTheUsual = 30;
  std::vector<const Stop*> placed;
  std::vector<double> east;
  std::vector<double> north;
  for (const Stop& stop : data.stops) {
    if (!stop.position) continue;
    if (!is_on_the_globe(*stop.position)) return;
    placed.push_back(&stop);
    east.push_back(stop.position->x);
    north.push_back(stop.position->y);
  }
  if (!data.geographic || placed.size() < 3) return;
  const Point centre{middle_of(east), middle_of(north)};
  std::vector<double> metres;
  for (std::size_t i = 0; i < placed.size(); ++i)
    metres.push_back(metres_apart({east[i], north[i]}, centre));
  const double far = std::max(kFarMetres, kTimesTheUsual * middle_of(metres));
  const auto is_far = [&](double own) { return own > far; };
  const auto first =
      static_cast<std::size_t>(std::ranges::find_if(metres, is_far) - metres.begin());
  if (first == metres.size()) return;
  const auto others = static_cast<std::size_t>(std::ranges::count_if(metres, is_far) - 1);
  const bool is_exchanged = !is_far(metres_apart({north[first], east[first]}, centre));
  faults.warn(
      placed[first]->origin,
      fmt::format(
          "{} is {} km from most of the other stops; {}{}", quoted(placed[first]->id),
          grouped(metres[first] / 1000),
          is_exchanged ? "its latitude and longitude seem to be exchanged"
          : east[first] == 0 && north[first] == 0 ? "0, 0 is where a failed address search puts it"
                                                  : "check its coordinates",
          others == 0 ? "" : fmt::format(". {} as far", counted(others, "more is", "more are"))));
}

void warn_of_a_wild_wage(const ProblemData& data, Faults& faults) {
  constexpr double kMostRatio = 50;
  const auto wage = [](const VehicleType& type) {
    return type.cost_per_time + type.cost_per_travel_time;
  };
  const VehicleType* least = nullptr;
  const VehicleType* most = nullptr;
  for (const VehicleType& type : data.fleet) {
    if (wage(type) <= 0) continue;
    if (least == nullptr || wage(type) < wage(*least)) least = &type;
    if (most == nullptr || wage(type) > wage(*most)) most = &type;
  }
  if (most != nullptr && least != nullptr && wage(*most) >= kMostRatio * wage(*least))
    faults.warn(
        "",
        fmt::format("time costs {} times as much for {} as for {}; check that their wages are in "
                    "one unit, and that neither is blank",
                    grouped(wage(*most) / wage(*least)), quoted(most->name), quoted(least->name)));
}

}  // namespace

void check_for_sense(const ProblemData& data, Faults& faults) {
  if (data.stops.empty()) return;
  warn_if_nothing_is_driven(data, faults);
  warn_of_far_stops(data, faults);
  warn_of_a_wild_wage(data, faults);
}

// A town in degrees is small, and lies far from 0, 0.
void warn_if_degrees(const std::vector<Stop>& stops, std::string_view where, Faults& faults) {
  constexpr double kWidestRegion = 5;
  std::set<double> xs;
  std::set<double> ys;
  for (const Stop& stop : stops) {
    const Point point = stop.position.value_or(Point());
    if (!is_on_the_globe(point) && !is_on_the_globe({point.y, point.x})) return;
    xs.insert(point.x);
    ys.insert(point.y);
  }
  const double width = std::max(*xs.rbegin() - *xs.begin(), *ys.rbegin() - *ys.begin());
  const auto has_decimals = [](double value) { return 10 * value != std::round(10 * value); };
  if (width > 0 && width < kWidestRegion && std::hypot(*xs.begin(), *ys.begin()) > 4 * width &&
      (std::ranges::any_of(xs, has_decimals) || std::ranges::any_of(ys, has_decimals)))
    faults.warn(where,
                "x and y look like degrees, but are taken as places on a plane; if they are "
                "degrees, call the columns lon and lat");
}

}  // namespace routesim::routing
