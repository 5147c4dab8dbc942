// The sentences of a conclusion that say what would make a plan safer. Each may be empty.
#pragma once

#include <string>

#include "wording/subject.hpp"

namespace routesim::models {

std::string tell_headroom(const Subject& subject);
std::string tell_riskiest_route(const Subject& subject);
std::string tell_limit_needed(const Subject& subject);
std::string tell_binding_window(const Subject& subject);

}  // namespace routesim::models
