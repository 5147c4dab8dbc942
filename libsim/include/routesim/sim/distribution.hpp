// Distributions of a non-negative random quantity, such as the time spent at a stop.
#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <string_view>
#include <utility>
#include <vector>

namespace routesim::sim {

enum class Family {
  kFixed,
  kLognormal,
  kGamma,
  kLogLogistic,
  kWeibull,
  kExponential,
  kNormal,  ///< cut off at zero
  kUniform,
  kTriangular,
  kPert,
  kEmpirical,
  kMixture,
  kCustom,
};

/// The family's name in files and flags, such as "log-logistic".
std::string_view name_of(Family family);

/// The family of that name, in any letter case. Throws std::invalid_argument listing the names.
Family family_named(std::string_view name);

class Distribution;

/// For routesim's own use; not part of the stable interface.
namespace detail {
class Shape;

/// The quantity is min(cap, shift + scale × shape).
struct Form {
  std::shared_ptr<const Shape> shape;
  double scale = 1;
  double shift = 0;
  double cap = std::numeric_limits<double>::infinity();
};

const Form& form_of(const Distribution& distribution);
Distribution with_form(Form form);
}  // namespace detail

/// An immutable value, cheap to copy. Every way of making one throws std::invalid_argument, with
/// the possible range, when a parameter is impossible.
class Distribution {
 public:
  using QuantileFunction = std::function<double(double)>;

  static Distribution fixed(double value);
  /// `mu` and `sigma` are those of the logarithm.
  static Distribution lognormal(double mu, double sigma);
  static Distribution gamma(double shape, double scale);
  static Distribution log_logistic(double shape, double scale);
  static Distribution weibull(double shape, double scale);
  static Distribution exponential(double mean);
  /// `mu` and `sigma` are those of the normal before the part below zero is cut off.
  static Distribution normal(double mu, double sigma);
  static Distribution uniform(double min, double max);
  static Distribution triangular(double min, double mode, double max);
  static Distribution pert(double min, double mode, double max);
  /// Each observed value is equally likely.
  static Distribution empirical(std::vector<double> values);
  /// Pairs of weight and component; the weights are scaled to sum to 1.
  static Distribution mixture(const std::vector<std::pair<double, Distribution>>& components);

  /// A continuous family of your own, sampled on the same vector path as the others. `quantile`
  /// maps p in (0, 1) to a value, never decreases, and may be called from several threads. Give
  /// `upper_quantile`, which maps q to the value at 1 − q, to keep precision far out in the tail.
  static Distribution from_quantile(QuantileFunction quantile,
                                    QuantileFunction upper_quantile = {});

  /// The member of a family with this mean and coefficient of variation. A CV of 0 is fixed.
  static Distribution with_mean(Family family, double mean, double cv);

  [[nodiscard]] Distribution scaled(double factor) const;
  [[nodiscard]] Distribution shifted(double offset) const;
  /// Values above `cap` become `cap`.
  [[nodiscard]] Distribution capped(double cap) const;

  [[nodiscard]] Family family() const;
  [[nodiscard]] bool is_fixed() const { return family() == Family::kFixed; }
  [[nodiscard]] double mean() const { return mean_; }
  /// Infinite for a tail as heavy as that of a log-logistic with shape 2 or less.
  [[nodiscard]] double variance() const { return variance_; }
  [[nodiscard]] double cv() const;
  /// What is added to the family's own values; of a bounded family, the least value.
  [[nodiscard]] double shift() const { return is_fixed() ? 0 : form_.shift; }
  /// Infinite where there is none.
  [[nodiscard]] double cap() const { return form_.cap; }

  /// P(X ≤ x).
  [[nodiscard]] double cdf(double x) const;
  /// P(X > x), precise where it is tiny.
  [[nodiscard]] double survival(double x) const;
  /// Both throw std::invalid_argument for a probability that is not from 0 to 1.
  [[nodiscard]] double quantile(double p) const;
  /// The value exceeded with probability q, precise where q is tiny.
  [[nodiscard]] double upper_quantile(double q) const;

 private:
  friend const detail::Form& detail::form_of(const Distribution& distribution);
  friend Distribution detail::with_form(detail::Form form);
  explicit Distribution(detail::Form form);

  detail::Form form_;
  double mean_ = 0;
  double variance_ = 0;
};

}  // namespace routesim::sim
