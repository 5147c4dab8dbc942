// Why a plan fails: when it arrives where, and which stops are to blame.
#pragma once

#include "routesim/models/result.hpp"
#include "service/setting.hpp"
#include "simulation/draws.hpp"

namespace routesim::models {

/// The days that explaining takes: those reported, or fewer for a large plan.
Days days_to_explain(const Setting& setting, Days reported);

/// Fills in `stops` for the routes of the leading plans, the first on the most days.
void explain_stops(const Setting& setting, Result& result);

}  // namespace routesim::models
