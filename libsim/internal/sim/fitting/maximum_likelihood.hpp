// Fits families to observed values by maximum likelihood.
#pragma once

#include <span>
#include <vector>

#include "routesim/sim/distribution.hpp"

namespace routesim::sim {

struct Fit {
  Distribution distribution;
  std::vector<double> parameters;  ///< as the family's function in Distribution takes them
  double log_likelihood = 0;
  double ks_distance = 0;  ///< between the fitted and the observed CDF: Kolmogorov's distance

  /// Akaike's criterion; smaller is better.
  [[nodiscard]] double aic() const {
    return 2 * static_cast<double>(parameters.size()) - 2 * log_likelihood;
  }
};

/// Lognormal, gamma, log-logistic, Weibull, exponential and normal, none shifted, the best first.
/// A family whose best member is out of its range is left out. `sorted` holds values above 0.
std::vector<Fit> fit_families(std::span<const double> sorted);

}  // namespace routesim::sim
