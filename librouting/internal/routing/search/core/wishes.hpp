// What a search is asked for beyond the problem's own rules: to stay near a plan that is already
// out, to even out the work, and to use so many vehicles.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "routesim/routing/plan.hpp"

namespace routesim::routing {

/// Where a stop stands in the kept plan. Each kept route has a vehicle type to itself.
struct Home {
  std::size_t type = 0;
  int rank = 0;
  std::optional<Pin> pin;

  [[nodiscard]] bool holds_its_order() const { return pin == Pin::kOrder; }
};

/// A convex cost on each route whose work lies outside a range.
struct Band {
  double low = 0;
  double high = 0;
  /// For each unit of time. While this is below what driving costs, a detour never pays.
  double price_below = 0;
  double price_above = 0;
  std::vector<double> scales;  ///< by type, to the longest shift; 0 for one that takes no part

  /// The slope rises a little with the distance, so that a gap which cannot be closed is shared.
  [[nodiscard]] double cost_of(std::size_t type, double work) const {
    constexpr double kCurve = 0.1;
    const double scale = scales[type];
    const double scaled = work * scale;
    const double gap = std::max(low - scaled, scaled - high);
    if (gap <= 0 || scale == 0) return 0;
    return (scaled < low ? price_below : price_above) * gap / scale *
           (1 - kCurve + kCurve * gap / (gap + high / 4));
  }
};

/// Its owner may change the band and the least routes between epochs, never while a search runs.
struct Wishes {
  std::vector<std::optional<Home>> homes;  ///< by stop; empty where no plan is kept
  std::vector<bool> is_closed;             ///< by type: it takes no further stops
  double move_cost = 0;
  std::optional<Band> band;
  int least_routes = 0;
};

/// The positions of the fewest ranks that must be taken out to leave the rest in ascending order.
std::vector<std::size_t> out_of_order(std::span<const int> ranks);

}  // namespace routesim::routing
