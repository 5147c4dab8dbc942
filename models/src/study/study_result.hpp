// What callers get to see of a study's work.
#pragma once

#include "routesim/models/study.hpp"
#include "study/work.hpp"

namespace routesim::models {

/// Once every task is done.
StudyResult result_of(const StudyWork& work);

/// Before any is, for that many threads.
StudyEstimate estimate_of(const StudyWork& work, int threads);

}  // namespace routesim::models
