// Short searches before a long one, so that there is a good plan whenever the run is stopped.
#pragma once

#include "planning/feedback.hpp"
#include "routing/search/core/random.hpp"

namespace routesim::models {

/// Each search is three times as long as the last, and goes on from its plan. Together they take
/// under a twentieth of the budget; a budget that is too small for that gets none.
void warm_up(const Planning& planning, const Target& target,
             std::vector<routing::SearchRoute> start, Budget& budget, routing::Random& random);

}  // namespace routesim::models
