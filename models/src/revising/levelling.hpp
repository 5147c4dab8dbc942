// Closes what is left of an imbalance, one customer at a time.
#pragma once

#include "revising/wish_search.hpp"

namespace routesim::models {

/// Hands customers from the busiest route of the workshop's best plan to others, or from others to
/// the idlest, for as long as the workshop finds that better. The search's band must be unpriced.
void level(Workshop& workshop, WishSearch& search, double limit);

}  // namespace routesim::models
