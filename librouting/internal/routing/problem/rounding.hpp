// The ways of rounding travel that have names.
#pragma once

#include <array>
#include <string_view>

#include "routesim/routing/matrix.hpp"

namespace routesim::routing {

inline constexpr std::array<std::string_view, 6> kRoundingNames = {"none", "nearest", "down",
                                                                   "up",   "dimacs",  "exact"};

/// Throws InputError for any other name.
Rounding rounding_named(std::string_view name);

}  // namespace routesim::routing
