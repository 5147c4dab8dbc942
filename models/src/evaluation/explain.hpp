// Why a plan fails: when it arrives where, which stops are to blame, and how much room it has.
#pragma once

#include "routesim/models/result.hpp"
#include "service/setting.hpp"
#include "simulation/draws.hpp"

namespace routesim::models {

/// The days that explaining takes: those reported, or fewer for a large plan.
Days days_to_explain(const Setting& setting, Days reported);

/// Fills in `stops` for the routes of the leading plans, the first on the most days.
void explain_stops(const Setting& setting, Result& result);

Headroom find_headroom(const Setting& setting, const routing::Plan& plan, const Target& target,
                       const Days& days);

}  // namespace routesim::models
