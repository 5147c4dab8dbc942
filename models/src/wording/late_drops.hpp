// The sentences of a conclusion that are about late drops. Each may be empty.
#pragma once

#include <string>

#include "wording/subject.hpp"

namespace routesim::models {

/// What the plan reaches of a target that is about drops, such as "reaches 99.1% of its drops in
/// time".
std::string reach_of_drops(const Subject& subject);

std::string tell_late_drops(const Subject& subject);
std::string tell_late_drop_trade(const Subject& subject);

}  // namespace routesim::models
