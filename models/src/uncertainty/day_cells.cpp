#include "models/uncertainty/day_cells.hpp"

#include <cmath>

#include "models/uncertainty/day_model.hpp"
#include "sim/distributions/special_functions.hpp"

namespace routesim::models {

// The first axis is the direction in which both factors rise together. The second, across it,
// matters far less, and has cells of its own only where there are two factors.
DayCells::DayCells(double service_deviation, double travel_deviation)
    : masses(kCells), service_deviates(kCells) {
  constexpr double kOddsOfSlow = 4;  // how many times as dense the days are at the slow end
  const double length = std::hypot(service_deviation, travel_deviation);
  const std::size_t across = service_deviation > 0 && travel_deviation > 0 ? 8 : 1;
  const std::size_t along = kCells / across;
  const auto place = [](std::size_t cell, std::size_t cells, std::size_t part) {
    return (static_cast<double>(cell) +
            (static_cast<double>(part % sim::kLanes) + 0.5) / sim::kLanes) /
           static_cast<double>(cells);
  };

  for (std::size_t day = 0; day < kDays; ++day) {
    const std::size_t cell = day / sim::kLanes;
    double weight = 1;
    double z_service = 0;
    double z_travel = 0;
    if (length > 0) {
      const double rank = place(cell % along, along, day + 5 * cell);
      const double stretch = 1 - rank + kOddsOfSlow * rank;
      const double first = sim::normal_tail_quantile((1 - rank) / stretch);
      weight = kOddsOfSlow / (stretch * stretch);
      const double second =
          across > 1 ? sim::normal_tail_quantile(place(cell / along, across, 7 * day + 3 * cell))
                     : 0;
      z_service = (first * service_deviation + second * travel_deviation) / length;
      z_travel = (first * travel_deviation - second * service_deviation) / length;
    }
    on_service.push_back(static_cast<float>(factor_at(z_service, service_deviation)));
    on_travel.push_back(static_cast<float>(factor_at(z_travel, travel_deviation)));
    weights.push_back(static_cast<float>(weight));
    masses[cell] += weight / kDays;
    service_deviates[cell] += weight / kDays * z_service;
  }
  for (std::size_t cell = 0; cell < kCells; ++cell) service_deviates[cell] /= masses[cell];
}

}  // namespace routesim::models
