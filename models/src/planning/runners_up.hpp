// Near alternatives to the best plan, since those that a search passed on its way may be far
// dearer.
#pragma once

#include <cstddef>

#include "planning/improver.hpp"

namespace routesim::models {

/// This many are judged however short the search was.
inline constexpr std::size_t kRunnersUpAlwaysJudged = 4;

/// Judges up to `count` of them into the archive, if its best plan meets the target. The effort is
/// a small share of the `steps` that the search took.
void admit_runners_up(const SearchContext& context, const Target& target, std::size_t count,
                      double steps);

}  // namespace routesim::models
