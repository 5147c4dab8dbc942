// A plan's own drivers, where it matters who drives.
#pragma once

#include <algorithm>
#include <span>

#include "models/uncertainty/fit_findings.hpp"
#include "routing/problem/drivers.hpp"

namespace routesim::models {

/// As `routing::with_drivers_of`, if the model or the stops tell drivers apart.
inline routing::Problem with_drivers_that_matter(const routing::Problem& problem,
                                                 const ServiceModel& model,
                                                 std::span<routing::Plan> plans) {
  const auto names_any = [](const routing::Plan& plan) {
    return std::ranges::any_of(plan.routes,
                               [](const routing::Route& route) { return !route.driver.empty(); });
  };
  const bool matters =
      !detail::findings_of(model).drivers.empty() || routing::minds_drivers(problem);
  return matters && std::ranges::any_of(plans, names_any) ? routing::with_drivers_of(problem, plans)
                                                          : problem;
}

}  // namespace routesim::models
