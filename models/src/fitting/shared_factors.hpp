// What the stops of one route, one day and one crew have in common.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "fitting/cells.hpp"
#include "models/fitting/stop_log.hpp"

namespace routesim::models {

/// Each is absent where the log cannot show it. A day's or a crew's that is not confirmed has only
/// its interval: what there may be of it is counted with the routes'.
struct SharedFactors {
  std::optional<sim::Component> route;
  std::optional<sim::Component> day;
  std::optional<sim::Component> crew;  ///< its factors go by the label, and average 1 over the rows
  sim::Scatter own;
  std::vector<double> paces;  ///< for each row, the product of its shrunk factors
};

/// `ratios` are the rows' times over their means, with `variance_left` of their own variance.
SharedFactors fit_shared_factors(const StopLog& log, const std::vector<Observation>& rows,
                                 std::span<const double> ratios, double variance_left, Label crew);

}  // namespace routesim::models
