// Problems whose times are seconds since 1970.
#pragma once

#include <optional>

#include "routesim/routing/problem.hpp"
#include "support/quantities.hpp"

namespace routesim::routing {

/// The earliest of its shifts' starts and its windows' times, if those are timestamps.
std::optional<double> first_timestamp(const ProblemData& data);

/// It looks at every stop, so keep it.
Dial dial_of(const ProblemData& data);
inline Dial dial_of(const Problem& problem) { return dial_of(problem.data()); }

}  // namespace routesim::routing
