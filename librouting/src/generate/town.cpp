#include "routing/generate/town.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <queue>

#include <fmt/format.h>

#include "routing/problem/limits.hpp"
#include "routing/search/core/random.hpp"

namespace routesim::routing {
namespace {

constexpr double kBlockMetres = 300;
constexpr int kBlocksBetweenAvenues = 5;
constexpr int kAvenuesBetweenBridges = 3;

/// Crossings on a square grid, numbered row by row.
class Streets {
 public:
  Streets(int side, Random& random) : side_(side), roads_(static_cast<std::size_t>(side) * side) {
    const double bend = 6 * random.unit();
    for (int column = 0; column < side; ++column) {
      river_.push_back(
          static_cast<int>(side * (0.5 + 0.12 * std::sin(bend + 5.0 * column / side))));
    }
    for (int row = 0; row < side; ++row) {
      for (int column = 0; column < side; ++column) {
        positions_.push_back({std::round(kBlockMetres * (column + 0.4 * random.unit())),
                              std::round(kBlockMetres * (row + 0.4 * random.unit()))});
        if (column > 0) lay(at(row, column - 1), at(row, column), row, random);
        if (row > 0) lay(at(row - 1, column), at(row, column), column, random);
      }
    }
  }

  [[nodiscard]] int at(int row, int column) const { return row * side_ + column; }
  [[nodiscard]] Point position(int crossing) const { return positions_[crossing]; }

  /// Dijkstra's shortest times from one crossing to all.
  [[nodiscard]] std::vector<double> times_from(int start) const {
    std::vector<double> times(roads_.size(), kNoRoad);
    using Reached = std::pair<double, int>;
    std::priority_queue<Reached, std::vector<Reached>, std::greater<>> frontier;
    frontier.emplace(times[start] = 0, start);
    while (!frontier.empty()) {
      const auto [time, crossing] = frontier.top();
      frontier.pop();
      if (time > times[crossing]) continue;
      for (const auto [to, seconds] : roads_[crossing]) {
        if (time + seconds < times[to]) frontier.emplace(times[to] = time + seconds, to);
      }
    }
    return times;
  }

 private:
  struct Road {
    int to;
    double seconds;
  };

  /// Negative south of the river; 0 and 1 are its two quays.
  [[nodiscard]] int north_of_river(int crossing) const {
    return crossing / side_ - river_[crossing % side_];
  }

  /// Side streets alternate in direction. Avenues and the streets near the river run both ways, so
  /// that every crossing can be reached and left.
  void lay(int from, int to, int line, Random& random) {
    const bool is_avenue = line % kBlocksBetweenAvenues == 0;
    const bool crosses = (north_of_river(from) > 0) != (north_of_river(to) > 0);
    const bool is_bridge =
        to - from == side_ &&
        line % (kBlocksBetweenAvenues * kAvenuesBetweenBridges) == kBlocksBetweenAvenues;
    if (crosses && !is_bridge) return;
    const bool two_way =
        is_avenue || std::abs(north_of_river(from)) <= 2 || std::abs(north_of_river(to)) <= 2;
    const double metres =
        std::hypot(position(from).x - position(to).x, position(from).y - position(to).y);
    const auto seconds = [&] {
      return std::round(metres / (is_avenue ? 9.0 : 5.0) + 20 * random.unit());
    };
    if (two_way || line % 2 == 0) roads_[from].push_back({to, seconds()});
    if (two_way || line % 2 == 1) roads_[to].push_back({from, seconds()});
  }

  int side_;
  std::vector<int> river_;  // the row of its south quay in each column
  std::vector<Point> positions_;
  std::vector<std::vector<Road>> roads_;
};

struct Clientele {
  const char* group;
  int most_demand;
  double base_minutes;
  const char* family;
  double cv;
};

Stop customer(std::size_t number, Random& random) {
  constexpr std::array kKinds = {
      Clientele{"home", 4, 4, "gamma", 0.5}, Clientele{"home", 4, 4, "gamma", 0.5},
      Clientele{"shop", 14, 8, "lognormal", 0.6}, Clientele{"office", 8, 7, "lognormal", 0.9}};
  const Clientele& kind = kKinds.at(random.below(kKinds.size()));
  const double demand = 1 + random.below(kind.most_demand);
  return {.id = fmt::format("c{}", number),
          .demand = {demand},
          .service = 60 * kind.base_minutes + 30 * demand,
          .group = kind.group,
          .service_family = kind.family,
          .service_cv = kind.cv};
}

std::vector<VehicleType> fleet_for(std::size_t customers) {
  const auto type = [&](const char* name, std::size_t customers_each, double capacity, double hours,
                        double fixed_cost, double per_second) {
    return VehicleType{.name = name,
                       .count = 1 + customers / customers_each,
                       .capacity = {capacity},
                       .max_duration = 3600 * hours,
                       .fixed_cost = fixed_cost,
                       .cost_per_time = per_second,
                       .overtime_cost = 0.015};
  };
  return {type("van", 14, 70, 3, 25, 0.009), type("truck", 25, 110, 4, 40, 0.01),
          type("lorry", 50, 160, 5, 65, 0.012)};
}

constexpr double kHour = 3600;
constexpr Window kWorkingDay = {7 * kHour, 18 * kHour};
constexpr std::size_t kMostDepots = 50;

/// Free roads at night, a sharp peak in the morning and a longer one in the evening.
Traffic rush_hours() {
  constexpr std::array<std::array<double, 2>, 10> kFactorFromHour = {{{0, 0.85},
                                                                      {6.5, 1.1},
                                                                      {7.5, 1.4},
                                                                      {9, 1.15},
                                                                      {10, 1},
                                                                      {15, 1.15},
                                                                      {16.5, 1.35},
                                                                      {18.5, 1.1},
                                                                      {19.5, 0.95},
                                                                      {22, 0.85}}};
  Traffic traffic{.repeats_after = 24 * kHour};
  for (const auto [hour, factor] : kFactorFromHour)
    traffic.periods.push_back({hour * kHour, factor});
  return traffic;
}

Window window_for(const Stop& customer, Random& random) {
  if (customer.group == "office") return {9 * kHour, 17 * kHour};
  if (customer.group == "shop") return {8 * kHour, (10 + random.below(3)) * kHour};
  const double open = (8 + random.below(7)) * kHour;
  return {open, open + 2 * kHour};
}

/// Windows spread the work over the day, which takes more vehicles; so does parting the fleet.
std::vector<VehicleType> fleet_for(const TownOptions& options, const std::vector<Stop>& stops) {
  const std::size_t share = (options.windows ? 2 : 1) * options.customers / options.depots;
  std::vector<VehicleType> fleet;
  for (StopIndex depot = 0; depot < stops.size(); ++depot) {
    if (!stops[depot].is_depot) continue;
    for (VehicleType type : fleet_for(share)) {
      if (options.depots > 1) type.name += "-" + stops[depot].id;
      if (options.windows || options.rush_hours) type.shift = kWorkingDay;
      type.start = type.end = depot;
      fleet.push_back(std::move(type));
    }
  }
  return fleet;
}

}  // namespace

Problem generate_town(const TownOptions& options) {
  if (options.depots < 1 || options.depots > kMostDepots)
    throw InputError(
        fmt::format("depots is {}; it must be from 1 to {}", options.depots, kMostDepots));
  if (options.customers > kMaxMatrixSize - options.depots) {
    throw InputError(fmt::format("customers is {}; the limit is {}", options.customers,
                                 kMaxMatrixSize - options.depots));
  }
  Random random(options.seed);
  const int avenues = std::clamp(static_cast<int>(std::sqrt(options.customers) / 4) + 4, 4, 14);
  const int side = avenues * kBlocksBetweenAvenues + 1;
  const Streets streets(side, random);

  ProblemData data{.name = "town", .time_unit = TimeUnit::kSeconds};
  std::vector<int> crossings = {streets.at(kBlocksBetweenAvenues, 2 * kBlocksBetweenAvenues)};
  data.stops.push_back({.id = "depot", .is_depot = true});
  // Two customers in three live near an earlier one, which grows neighbourhoods.
  while (crossings.size() <= options.customers) {
    const int neighbour = crossings[random.below(crossings.size())];
    const bool is_near = random.chance(2.0 / 3) && neighbour != crossings.front();
    const auto place = [&](int beside) {
      return is_near ? std::clamp(beside + random.below(7) - 3, 0, side - 1) : random.below(side);
    };
    const int row = place(neighbour / side);
    crossings.push_back(streets.at(row, place(neighbour % side)));
    data.stops.push_back(customer(data.stops.size(), random));
  }
  // These come last, so that the same seed gives the same customers with them as without.
  for (std::size_t depot = 2; depot <= options.depots; ++depot) {
    const int row = random.below(side);
    crossings.push_back(streets.at(row, random.below(side)));
    data.stops.push_back({.id = fmt::format("depot{}", depot), .is_depot = true});
  }
  for (Stop& stop : data.stops) {
    if (options.windows && !stop.is_depot) stop.windows = {window_for(stop, random)};
  }
  data.fleet = fleet_for(options, data.stops);
  if (options.rush_hours) data.traffic = rush_hours();

  std::vector<double> cells;
  for (std::size_t from = 0; from < crossings.size(); ++from) {
    data.stops[from].position = streets.position(crossings[from]);
    const std::vector<double> times = streets.times_from(crossings[from]);
    for (const int to : crossings) cells.push_back(times[to]);
  }
  data.durations = Matrix::from_cells(crossings.size(), std::move(cells));
  return Problem(std::move(data));
}

}  // namespace routesim::routing
