#include "models/pricing/risk_calibration.hpp"

#include <algorithm>
#include <cmath>

namespace routesim::models {
namespace {

/// What a route, or all of a plan, has of each figure that is corrected.
struct Amounts {
  double hazard = 0;
  double surplus = 0;
  double weakest_stop = 0;
  double late_drops = 0;
  double lateness_cost = 0;

  void operator+=(const Amounts& other) {
    *this = {hazard + other.hazard, surplus + other.surplus, weakest_stop + other.weakest_stop,
             late_drops + other.late_drops, lateness_cost + other.lateness_cost};
  }
};

double ratio(double truth, double guess) { return guess > 0 ? truth / guess : 1; }

}  // namespace

void RiskCalibration::learn(std::span<const RouteGuess> guesses, const PlanScore& truth) {
  // A plan with less hazard than this says nothing about those that matter.
  constexpr double kNegligible = 1e-7;
  constexpr double kMostError = 10;
  // Under traffic the true cost differs a little even then, and would set known routes apart.
  constexpr double kNoSurplus = 2e-14;
  Amounts all_guessed;
  Amounts all_found;
  for (std::size_t i = 0; i < guesses.size(); ++i) {
    const RouteGuess& guess = guesses[i];
    const RouteScore& route = truth.routes[i];
    if (guess.hazard == Hazard()) continue;
    const Amounts guessed{guess.hazard.value, guess.surplus, guess.weakest_stop.value,
                          guess.late_drops, guess.lateness_cost};
    const Amounts found{
        hazard_of(route.late).value,
        std::max(0.0, route.cost - route.lateness_cost - guess.cost_with_mean_times),
        hazard_of(route.weakest_stop_late).value, route.late_customers, route.lateness_cost};
    known_[guess.key] = {found.hazard / guessed.hazard,
                         guessed.surplus > kNoSurplus ? found.surplus / guessed.surplus : 1,
                         ratio(found.weakest_stop, guessed.weakest_stop),
                         ratio(found.late_drops, guessed.late_drops),
                         ratio(found.lateness_cost, guessed.lateness_cost)};
    all_guessed += guessed;
    all_found += found;
  }
  if (all_guessed.hazard + all_guessed.late_drops < kNegligible) return;
  const auto average = [&](double Amounts::*which) {
    return std::clamp(ratio(all_found.*which, all_guessed.*which), 1 / kMostError, kMostError);
  };
  average_ = {average(&Amounts::hazard), average(&Amounts::surplus),
              average(&Amounts::weakest_stop), average(&Amounts::late_drops),
              average(&Amounts::lateness_cost)};
  set_caution(caution_);
}

void RiskCalibration::set_caution(double caution) {
  // Lateness can be a large part of the cost, so a little hope goes a long way.
  constexpr double kHopeForPrices = 0.1;
  caution_ = caution;
  usual_ = {average_.hazard * std::exp(caution),
            average_.surplus * std::exp(std::min(caution, 0.0)),
            average_.weakest_stop * std::exp(caution), average_.late_drops * std::exp(caution),
            average_.lateness_cost * std::exp(kHopeForPrices * std::min(caution, 0.0))};
}

}  // namespace routesim::models
