// Finds the member of a family that has a given mean and coefficient of variation.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include <fmt/format.h>

#include "sim/distributions/shape.hpp"
#include "sim/distributions/special_functions.hpp"

namespace routesim::sim {
namespace {

/// Below this the variance is lost in the rounding of the squared mean.
constexpr double kLeastCv = 0.001;

double greatest_cv(Family family) {
  switch (family) {
    case Family::kNormal:
      return 0.99;  // a normal cut ever further out tends to the exponential
    case Family::kUniform:
      return std::numbers::inv_sqrt3;
    case Family::kTriangular:
      return std::sqrt(0.5);
    case Family::kPert:
      return std::sqrt(5.0 / 7);
    default:
      return 10;
  }
}

Distribution log_logistic_with(double cv) {
  const double angle =
      solve_rising([](double a) { return std::tan(a) / a; }, 1 + cv * cv, 0, std::numbers::pi / 2);
  return Distribution::log_logistic(std::numbers::pi / angle, 1);
}

Distribution weibull_with(double cv) {
  const auto moment_ratio = [](double inverse_shape) {
    return std::tgamma(1 + 2 * inverse_shape) / std::pow(std::tgamma(1 + inverse_shape), 2);
  };
  return Distribution::weibull(1 / solve_rising(moment_ratio, 1 + cv * cv, 0, 5), 1);
}

// A three-point family is symmetric while that keeps it above zero; past that it starts at zero and
// leans left.
Distribution triangular_with(double cv) {
  const double reach = cv * std::sqrt(6.0);
  if (reach <= 1) return Distribution::triangular(1 - reach, 1, 1 + reach);
  const auto falling_cv = [](double m) { return -std::sqrt((1 + m * m - m) / 2) / (1 + m); };
  return Distribution::triangular(0, solve_rising(falling_cv, -cv, 0, 0.5), 1);
}

Distribution pert_with(double cv) {
  const double reach = cv * std::sqrt(7.0);
  if (reach <= 1) return Distribution::pert(1 - reach, 1, 1 + reach);
  return Distribution::pert(0, std::max(0.0, (6 / (1 + reach * reach) - 1) / 4), 1);
}

Distribution any_with(Family family, double cv) {
  switch (family) {
    case Family::kLognormal:
      return Distribution::lognormal(0, std::sqrt(std::log1p(cv * cv)));
    case Family::kGamma:
      return Distribution::gamma(1 / (cv * cv), 1);
    case Family::kLogLogistic:
      return log_logistic_with(cv);
    case Family::kWeibull:
      return weibull_with(cv);
    case Family::kNormal:
      return Distribution::normal(-normal_cut_with(cv), 1);
    case Family::kUniform: {
      const double reach = std::min(1.0, cv * std::numbers::sqrt3);
      return Distribution::uniform(1 - reach, 1 + reach);
    }
    case Family::kTriangular:
      return triangular_with(cv);
    case Family::kPert:
      return pert_with(cv);
    case Family::kExponential:
      if (std::abs(cv - 1) < 1e-9) return Distribution::exponential(1);
      throw std::invalid_argument(
          fmt::format("cv is {:g}; the exponential family always has cv 1 (try gamma)", cv));
    case Family::kFixed:
      throw std::invalid_argument(fmt::format("cv is {:g}; the fixed family always has cv 0", cv));
    default:
      throw std::invalid_argument(fmt::format(
          "cv is {:g}, but the {} family takes no cv: its spread is that of what it is made from",
          cv, name_of(family)));
  }
}

}  // namespace

double normal_cut_with(double cv) {
  const auto cv_at = [](double cut) {
    const double density = std::exp(-cut * cut / 2) / std::sqrt(2 * std::numbers::pi);
    const double hazard = density / normal_tail(cut);
    return std::sqrt(1 + cut * hazard - hazard * hazard) / (hazard - cut);
  };
  return solve_rising(cv_at, cv, -2 / kLeastCv, 12);
}

Distribution Distribution::with_mean(Family family, double mean, double cv) {
  require_within("mean", mean, 0);
  require_within("cv", cv, 0);
  if (cv == 0 || mean == 0) return fixed(mean);
  if (cv < kLeastCv || cv > greatest_cv(family)) {
    throw std::invalid_argument(
        fmt::format("cv is {:g}; for the {} family it must be 0, or from {:g} to {:g}", cv,
                    name_of(family), kLeastCv, std::floor(greatest_cv(family) * 1000) / 1000));
  }
  const Distribution member = any_with(family, cv);
  Distribution result = member.scaled(mean / member.mean());
  result.mean_ = mean;  // to the last bit, so that a route at its limit stays at it
  return result;
}

}  // namespace routesim::sim
