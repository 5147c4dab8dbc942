// What is said of a result that comes from recorded days.
#pragma once

#include <string>
#include <vector>

#include "models/uncertainty/recording.hpp"
#include "routesim/sim/estimate.hpp"

namespace routesim::models {

/// "the 250 days given", or "the 62 days held out".
std::string name_of_days(const Recording& recording);

/// With its interval.
std::string share_of_recorded_days(const sim::Proportion& share, const Recording& recording);

void add_assumptions_on_days(const routing::Problem& problem, const Recording& recording,
                             std::vector<routing::Assumption>& all);

}  // namespace routesim::models
