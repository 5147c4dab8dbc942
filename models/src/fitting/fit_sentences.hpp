// What a fit comes to, in words. It is worked out here alone; the terminal and the page show it.
#pragma once

#include <vector>

#include "models/fitting/stop_log.hpp"

namespace routesim::models {

std::vector<Sentence> sentences_on(const FitResult& fit, const StopLog& log);

}  // namespace routesim::models
