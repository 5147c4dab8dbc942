// What `study` prints.
#pragma once

#include <string>

#include "models/study/work.hpp"

namespace routesim::tools {

std::string summary_of(const models::StudyWork& work);

/// The scenarios, and about how long they will take on `workers` threads.
std::string dry_run_of(const models::StudyWork& work, int workers);

}  // namespace routesim::tools
