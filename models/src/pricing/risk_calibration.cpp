#include "models/pricing/risk_calibration.hpp"

#include <algorithm>
#include <cmath>

namespace routesim::models {

void RiskCalibration::learn(std::span<const RouteGuess> guesses, const PlanScore& truth) {
  // A plan with less than this says nothing about those that matter.
  constexpr Hazard kNegligible{1e-7};
  constexpr double kMostError = 10;
  RouteGuess guessed;
  RouteGuess found;
  for (std::size_t i = 0; i < guesses.size(); ++i) {
    const RouteGuess& guess = guesses[i];
    if (guess.hazard == Hazard()) continue;
    const Hazard hazard = hazard_of(truth.routes[i].late);
    const double overtime = truth.routes[i].overtime;
    known_[guess.key] = {hazard / guess.hazard, overtime / guess.overtime};
    guessed.hazard += guess.hazard;
    guessed.overtime += guess.overtime;
    found.hazard += hazard;
    found.overtime += overtime;
  }
  if (guessed.hazard < kNegligible) return;
  average_ = {std::clamp(found.hazard / guessed.hazard, 1 / kMostError, kMostError),
              std::clamp(found.overtime / guessed.overtime, 1 / kMostError, kMostError)};
  set_caution(caution_);
}

void RiskCalibration::set_caution(double caution) {
  caution_ = caution;
  usual_ = {average_.hazard * std::exp(caution),
            average_.overtime * std::exp(std::min(caution, 0.0))};
}

}  // namespace routesim::models
