// What `study` prints.
#pragma once

#include <string>

#include "routesim/models/study.hpp"

namespace routesim::tools {

std::string summary_of(const models::StudyResult& result);

/// The scenarios, and about how long they will take.
std::string summary_of(const models::StudyEstimate& estimate);

}  // namespace routesim::tools
