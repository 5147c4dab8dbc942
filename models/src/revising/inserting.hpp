// Puts new orders into a kept plan, and moves nothing else.
#pragma once

#include "revising/wish_search.hpp"

namespace routesim::models {

struct Inserted {
  /// Where there is one new order: the plans with its best places, the best first.
  std::vector<Draft> places;
  std::optional<routing::StopIndex> order;
};

/// The workshop sees every plan that comes of it, and none if a kept route breaks a rule.
Inserted insert_new_orders(Workshop& workshop, const std::vector<routing::StopIndex>& customers,
                           Budget budget);

}  // namespace routesim::models
