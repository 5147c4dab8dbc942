// A matrix that a caller has as numbers, in place of a file.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace routesim::routing {

struct GivenMatrix {
  std::span<const double> cells;  ///< a row for each origin; NaN or infinity is no road
  std::size_t rows = 0;
  std::size_t columns = 0;
  /// Stops' ids. A side without any is in the order of the other, or else of the stops.
  std::vector<std::string> row_labels;
  std::vector<std::string> column_labels;
};

}  // namespace routesim::routing
