// Looser versions of a problem, for when it cannot be solved as it stands.
#pragma once

#include <vector>

#include "routesim/routing/problem.hpp"

namespace routesim::models {

/// More than serving any one customer can add to a plan's cost: ten times the dearest trip for one.
double worth_of_a_customer(const routing::Problem& problem,
                           const std::vector<routing::StopIndex>& customers);

/// With prizes that rank plans by the priority served, then by the customers, then by cost.
routing::Problem with_everyone_optional(const routing::Problem& problem,
                                        const std::vector<routing::StopIndex>& customers);

/// Whether lateness has a price that the customer would rather take than be left out.
bool may_be_served_late(const routing::Stop& stop);

/// These stops are due when they were, but never close.
routing::Problem with_soft_closes(const routing::Problem& problem,
                                  const std::vector<routing::StopIndex>& stops, double extra_fee);

}  // namespace routesim::models
