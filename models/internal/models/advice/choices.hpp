// When one plan is a real choice beside another, and not its twin.
#pragma once

#include "routesim/routing/plan.hpp"

namespace routesim::models {

/// What the safest choice may cost, over the first plan.
inline constexpr double kMostCostForSafety = 1.01;

/// Those who must change route, or be added or dropped, to turn one plan into the other, where
/// routes are paired by the customers that they share.
std::size_t customers_moved(const routing::Plan& from, const routing::Plan& to);

/// Whether a tenth of the customers or more are moved.
bool is_another_design(const routing::Plan& from, const routing::Plan& to);

/// Whether it has at least 4% less risk than the other, and that has any to speak of.
inline bool is_clearly_safer(double chance, double than) {
  return 1 - than > 1e-4 && 1 - chance <= 0.96 * (1 - than);
}

/// Whether it has at least 15% fewer late drops than the other, and that has any to speak of.
inline bool has_clearly_fewer(double late_drops, double than) {
  return than > 5e-3 && late_drops <= 0.85 * than;
}

}  // namespace routesim::models
