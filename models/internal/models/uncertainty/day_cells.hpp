// Fixed values of the factors that all the routes of a day share, to integrate over.
#pragma once

#include <vector>

#include "sim/simd/lanes.hpp"

namespace routesim::models {

/// The plane of the two factors, on service and on travel, is cut into cells with a few days in
/// each. Within a cell the routes count as independent. Cells are narrower on the slow side, where
/// the late days are, so a day has a weight.
struct DayCells {
  static constexpr std::size_t kCells = 512;
  static constexpr std::size_t kDays = kCells * sim::kLanes;

  /// The deviations are those of the factors' logarithms; either may be 0.
  DayCells(double service_deviation, double travel_deviation);

  // By day. Neighbouring cells hold like days.
  std::vector<float> on_service;
  std::vector<float> on_travel;
  std::vector<float> weights;  ///< their mean is 1

  // By cell.
  std::vector<double> masses;            ///< they add up to 1
  std::vector<double> service_deviates;  ///< the mean normal deviate of the factor on service
};

}  // namespace routesim::models
