// The standard form of a distribution, before scale, shift and cap.
#pragma once

#include <limits>
#include <string>
#include <utility>
#include <vector>

#include "routesim/sim/distribution.hpp"

namespace routesim::sim {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// A value that has a probability of its own.
struct PointMass {
  double value;
  double mass;
};

struct CentralMoments {
  double mean = 0;
  double variance = 0;
  double third = 0;
};

/// The moments of min(X, top); finite whenever `top` is.
CentralMoments limited_moments(const Distribution& distribution, double top);

/// In ascending order. Empty for a continuous distribution.
std::vector<PointMass> point_masses(const Distribution& distribution);

/// The weights and components of a mixture, with its scale, shift and cap applied to them.
/// Anything else is its own only component.
std::vector<std::pair<double, Distribution>> components_of(const Distribution& distribution);

/// The same shape and mean, `factor` times as wide. Throws std::invalid_argument if it would then
/// reach below 0.
Distribution stretched_about_its_mean(const Distribution& distribution, double factor);

/// Throws std::invalid_argument unless `value` is finite and within [low, high].
void require_within(std::string_view name, double value, double low, double high = kInfinity);

/// Throws std::invalid_argument unless `value` is finite and above `low`.
void require_above(std::string_view name, double value, double low);

/// The x in [low, high] at which `rising`, which never decreases, first reaches `goal`.
double solve_rising(const std::function<double(double)>& rising, double goal, double low,
                    double high);

namespace detail {

/// A family needs only its quantile function: the rest has numerical defaults, which a family with
/// closed forms overrides.
class Shape {
 public:
  explicit Shape(Family family, std::string key = {}) : family_(family), key_(std::move(key)) {}
  Shape(const Shape&) = delete;
  Shape& operator=(const Shape&) = delete;
  virtual ~Shape() = default;

  [[nodiscard]] Family family() const { return family_; }

  /// Equal for equal shapes, so that they can share a sampling table.
  [[nodiscard]] std::string identity() const;

  [[nodiscard]] virtual double quantile(double p) const = 0;
  [[nodiscard]] virtual double upper_quantile(double q) const;
  [[nodiscard]] virtual double survival(double x) const;
  [[nodiscard]] virtual double cdf(double x) const { return 1 - survival(x); }

  /// E[Xᵏ; X ≤ x] for k = 1, 2, 3; x may be infinite.
  [[nodiscard]] virtual double partial_moment(int k, double x) const;

  [[nodiscard]] virtual std::vector<PointMass> point_masses() const { return {}; }
  [[nodiscard]] virtual std::vector<double> equally_likely_values() const { return {}; }
  [[nodiscard]] virtual std::vector<std::pair<double, Distribution>> components() const {
    return {};
  }

 private:
  Family family_;
  std::string key_;
};

}  // namespace detail
}  // namespace routesim::sim
