#include "sim/distributions/shape.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <fmt/format.h>

namespace routesim::sim {
namespace {

/// Tail probabilities below exp(−kDeepestTail) add nothing to a finite moment.
constexpr double kDeepestTail = 70;

/// ∫ quantile(p)ᵏ dp between two tail probabilities. On a log scale the integrand is smooth even
/// where the quantile runs off to infinity.
double integrate_tail(const std::function<double(double)>& quantile, int k, double from,
                      double to) {
  const double near = -std::log(to);
  const double far = std::min(-std::log(from), kDeepestTail);
  if (near >= far) return 0;
  const auto integrand = [&](double depth) {
    const double p = std::exp(-depth);
    return std::pow(quantile(p), k) * p;
  };
  constexpr unsigned kMaxHalvings = 10;
  return boost::math::quadrature::gauss_kronrod<double, 31>::integrate(integrand, near, far,
                                                                       kMaxHalvings, 1e-9);
}

}  // namespace

void require_within(std::string_view name, double value, double low, double high) {
  if (std::isfinite(value) && value >= low && value <= high) return;
  throw std::invalid_argument(
      std::isinf(high)
          ? fmt::format("{} is {:g}; it must be {:g} or more", name, value, low)
          : fmt::format("{} is {:g}; it must be from {:.4g} to {:.4g}", name, value, low, high));
}

void require_above(std::string_view name, double value, double low) {
  if (std::isfinite(value) && value > low) return;
  throw std::invalid_argument(fmt::format("{} is {:g}; it must be above {:g}", name, value, low));
}

double solve_rising(const std::function<double(double)>& rising, double goal, double low,
                    double high) {
  // Bisection, because the functions solved here have jumps and flat stretches.
  for (int step = 0; step < 200 && high - low > 1e-15 * std::abs(high); ++step) {
    const double middle = low + (high - low) / 2;
    (rising(middle) >= goal ? high : low) = middle;
  }
  return high;
}

namespace detail {

std::string Shape::identity() const {
  return key_.empty() ? fmt::format("{}", static_cast<const void*>(this))
                      : fmt::format("{} {}", name_of(family_), key_);
}

double Shape::upper_quantile(double q) const {
  return quantile(1 - std::max(q, std::numeric_limits<double>::epsilon()));
}

double Shape::survival(double x) const {
  const double smallest = std::exp(-kDeepestTail);
  if (x < quantile(smallest)) return 1;
  if (x >= upper_quantile(smallest)) return 0;
  const auto depth_of = [&](const std::function<double(double)>& rising, double goal) {
    return solve_rising(rising, goal, std::numbers::ln2, kDeepestTail);
  };
  if (x < quantile(0.5)) {
    return -std::expm1(-depth_of([&](double t) { return -quantile(std::exp(-t)); }, -x));
  }
  return std::exp(-depth_of([&](double t) { return upper_quantile(std::exp(-t)); }, x));
}

double Shape::partial_moment(int k, double x) const {
  const double above = std::isinf(x) ? 0 : survival(x);
  return integrate_tail([&](double p) { return quantile(p); }, k, 0, std::min(1 - above, 0.5)) +
         integrate_tail([&](double q) { return upper_quantile(q); }, k, above, 0.5);
}

}  // namespace detail
}  // namespace routesim::sim
