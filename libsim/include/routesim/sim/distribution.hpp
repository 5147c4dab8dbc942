// Distributions of a non-negative random quantity, such as the time spent at a stop.
#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <string_view>
#include <utility>
#include <vector>

/// Distributions, sampling and estimates, with no routes in them. Link `routesim::sim`.
namespace routesim::sim {

/// The kinds of distribution.
enum class Family {
  kFixed,        ///< one value
  kLognormal,    ///< its logarithm is normal
  kGamma,        ///< with a shape and a scale
  kLogLogistic,  ///< with a heavy tail
  kWeibull,      ///< with a shape and a scale
  kExponential,  ///< with a CV of 1
  kNormal,       ///< cut off at zero
  kUniform,      ///< even between two bounds
  kTriangular,   ///< with two bounds and a mode
  kPert,         ///< a beta, with two bounds and a mode
  kEmpirical,    ///< observed values
  kMixture,      ///< one of several distributions, by chance
  kCustom,       ///< from a quantile function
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
  /// Maps a probability to a value.
  using QuantileFunction = std::function<double(double)>;

  /// Always this value.
  static Distribution fixed(double value);
  /// `mu` and `sigma` are those of the logarithm.
  static Distribution lognormal(double mu, double sigma);
  /// Its mean is shape × scale.
  static Distribution gamma(double shape, double scale);
  /// Its median is the scale; a smaller shape gives a heavier tail.
  static Distribution log_logistic(double shape, double scale);
  /// A shape above 1 gives a lighter tail than the exponential's.
  static Distribution weibull(double shape, double scale);
  /// Its CV is 1.
  static Distribution exponential(double mean);
  /// `mu` and `sigma` are those of the normal before the part below zero is cut off.
  static Distribution normal(double mu, double sigma);
  /// Every value in the range is equally likely.
  static Distribution uniform(double min, double max);
  /// Its density rises in a straight line to the mode, and falls in another.
  static Distribution triangular(double min, double mode, double max);
  /// A beta distribution whose mean is (min + 4 × mode + max) / 6.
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

  /// Every value is multiplied by the factor.
  [[nodiscard]] Distribution scaled(double factor) const;
  /// The offset is added to every value.
  [[nodiscard]] Distribution shifted(double offset) const;
  /// Values above `cap` become `cap`.
  [[nodiscard]] Distribution capped(double cap) const;

  /// The family that it was made from.
  [[nodiscard]] Family family() const;
  /// Whether it has only one value.
  [[nodiscard]] bool is_fixed() const { return family() == Family::kFixed; }
  /// The mean, after any shift and cap.
  [[nodiscard]] double mean() const { return mean_; }
  /// Infinite for a tail as heavy as that of a log-logistic with shape 2 or less.
  [[nodiscard]] double variance() const { return variance_; }
  /// The coefficient of variation: the standard deviation over the mean.
  [[nodiscard]] double cv() const;
  /// What is added to the family's own values; of a bounded family, the least value.
  [[nodiscard]] double shift() const { return is_fixed() ? 0 : form_.shift; }
  /// Infinite where there is none.
  [[nodiscard]] double cap() const { return form_.cap; }

  /// P(X ≤ x).
  [[nodiscard]] double cdf(double x) const;
  /// P(X > x), precise where it is tiny.
  [[nodiscard]] double survival(double x) const;
  /// The value below which a share p falls. Throws std::invalid_argument for a probability that is
  /// not from 0 to 1.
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
