// A study that is already read.
#pragma once

#include "models/study/study_file.hpp"

namespace routesim::models {

/// As `study`, on this process alone and with no journal.
StudyResult run_study(Study study, const StudyOptions& options);

}  // namespace routesim::models
