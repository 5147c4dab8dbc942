#include "planning/effort.hpp"

#include <algorithm>
#include <cmath>

#include "planning/attempt.hpp"
#include "planning/tuning.hpp"

namespace routesim::models {

bool lists_all_savings(double customers, const SolveOptions& options) {
  return options.algorithm != Algorithm::kAuto && customers <= tuning::kMostForAllSavings;
}

double steps_per_construction(double customers, const SolveOptions& options) {
  return 1 + customers *
                 (lists_all_savings(customers, options) ? customers : std::min(customers, 100.0)) /
                 200;
}

double usual_iterations(std::size_t customers, const SolveOptions& options) {
  const auto size = static_cast<double>(customers);
  const double steps = std::clamp(
      tuning::kUsualStepsPerCustomer * size * (options.frontier ? tuning::kFrontierEffort : 1),
      tuning::kLeastUsualSteps, tuning::kMostUsualSteps);
  return options.algorithm == Algorithm::kAuto
             ? steps
             : std::ceil(steps / steps_per_construction(size, options));
}

}  // namespace routesim::models
