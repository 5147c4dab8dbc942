// Distances between latitudes and longitudes.
#pragma once

#include "routesim/routing/matrix.hpp"

namespace routesim::routing {

inline double metres_apart(Point a, Point b) {
  return 1000 * Matrix::from_points({a, b}, Metric::kGreatCircle)(0, 1);
}

}  // namespace routesim::routing
