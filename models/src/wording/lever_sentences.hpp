// The sentence on a plan's levers.
#pragma once

#include <string>

#include "wording/subject.hpp"

namespace routesim::models {

std::string tell_best_lever(const Subject& subject);

}  // namespace routesim::models
