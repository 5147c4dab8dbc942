// What is said of a plan's sturdiness.
#pragma once

#include <string>

#include "wording/subject.hpp"

namespace routesim::models {

std::string tell_sturdiness(const Subject& subject);

/// With fixed driving a deadline can be met to the minute, which no road allows.
std::string tell_no_margin(const Subject& subject);

/// "driving varied", to follow "if".
std::string_view supposition_of(const Stress& stress);

}  // namespace routesim::models
