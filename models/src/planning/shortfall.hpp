// What holds back a plan that misses its target.
#pragma once

#include <string>
#include <vector>

#include "planning/archive.hpp"

namespace routesim::models {

/// Only what has been checked: customers who are too risky even alone, and what one more vehicle
/// would do. Failing those, it says that nothing was proved.
std::vector<std::string> explain_shortfall(const Setting& setting, const Candidate& best,
                                           const Target& target, Judge& judge);

}  // namespace routesim::models
