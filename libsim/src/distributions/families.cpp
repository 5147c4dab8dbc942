// The continuous families, each in its standard form.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <fmt/format.h>

#include "sim/distributions/shape.hpp"
#include "sim/distributions/special_functions.hpp"

namespace routesim::sim {
namespace {

using detail::Shape;

std::string key_of(double parameter) { return fmt::format("{:a}", parameter); }

class Lognormal final : public Shape {
 public:
  explicit Lognormal(double sigma) : Shape(Family::kLognormal, key_of(sigma)), sigma_(sigma) {}
  double quantile(double p) const override { return 1 / upper_quantile(p); }
  double upper_quantile(double q) const override {
    return std::exp(sigma_ * normal_tail_quantile(q));
  }
  double survival(double x) const override { return normal_tail(std::log(x) / sigma_); }
  double cdf(double x) const override { return normal_tail(-std::log(x) / sigma_); }
  double partial_moment(int k, double x) const override {
    const double tilt = k * sigma_;
    return std::exp(tilt * tilt / 2) * normal_tail(tilt - std::log(x) / sigma_);
  }

 private:
  double sigma_;
};

double gamma_below(double shape, double x) {
  return std::isinf(x) ? 1 : boost::math::gamma_p(shape, x, InDoubles());
}

class Gamma final : public Shape {
 public:
  explicit Gamma(double shape) : Shape(Family::kGamma, key_of(shape)), shape_(shape) {}
  double quantile(double p) const override {
    return boost::math::gamma_p_inv(shape_, p, InDoubles());
  }
  double upper_quantile(double q) const override {
    return boost::math::gamma_q_inv(shape_, q, InDoubles());
  }
  double survival(double x) const override {
    return std::isinf(x) ? 0 : boost::math::gamma_q(shape_, x, InDoubles());
  }
  double cdf(double x) const override { return gamma_below(shape_, x); }
  double partial_moment(int k, double x) const override {
    double moment = gamma_below(shape_ + k, x);
    for (int i = 0; i < k; ++i) moment *= shape_ + i;
    return moment;
  }

 private:
  double shape_;
};

class LogLogistic final : public Shape {
 public:
  explicit LogLogistic(double shape) : Shape(Family::kLogLogistic, key_of(shape)), shape_(shape) {}
  double quantile(double p) const override { return std::pow(p / (1 - p), 1 / shape_); }
  double upper_quantile(double q) const override { return std::pow((1 - q) / q, 1 / shape_); }
  double survival(double x) const override { return 1 / (1 + std::pow(x, shape_)); }
  double cdf(double x) const override { return 1 / (1 + std::pow(x, -shape_)); }
  double partial_moment(int k, double x) const override {
    if (!std::isinf(x)) return Shape::partial_moment(k, x);
    const double angle = k * std::numbers::pi / shape_;
    return k < shape_ ? angle / std::sin(angle) : kInfinity;
  }

 private:
  double shape_;
};

/// The exponential is the Weibull of shape 1.
class Weibull final : public Shape {
 public:
  Weibull(Family family, double shape) : Shape(family, key_of(shape)), shape_(shape) {}
  double quantile(double p) const override { return std::pow(-std::log1p(-p), 1 / shape_); }
  double upper_quantile(double q) const override { return std::pow(-std::log(q), 1 / shape_); }
  double survival(double x) const override { return std::exp(-std::pow(x, shape_)); }
  double cdf(double x) const override { return -std::expm1(-std::pow(x, shape_)); }
  double partial_moment(int k, double x) const override {
    const double order = 1 + k / shape_;
    return std::tgamma(order) * gamma_below(order, std::pow(x, shape_));
  }

 private:
  double shape_;
};

/// How far a standard normal exceeds `cut`, given that it does.
class CutNormal final : public Shape {
 public:
  explicit CutNormal(double cut)
      : Shape(Family::kNormal, key_of(cut)), cut_(cut), kept_(normal_tail(cut)) {}
  double quantile(double p) const override {
    if (cut_ > 0) return upper_quantile(1 - p);
    return std::max(0.0, -normal_tail_quantile(normal_tail(-cut_) + p * kept_) - cut_);
  }
  double upper_quantile(double q) const override {
    return std::max(0.0, normal_tail_quantile(q * kept_) - cut_);
  }
  double survival(double x) const override { return normal_tail(cut_ + x) / kept_; }

 private:
  double cut_;
  double kept_;
};

class Uniform final : public Shape {
 public:
  Uniform() : Shape(Family::kUniform, "on 0 to 1") {}
  double quantile(double p) const override { return p; }
  double survival(double x) const override { return std::max(0.0, 1 - x); }
  double partial_moment(int k, double x) const override {
    return std::pow(std::min(x, 1.0), k + 1) / (k + 1);
  }
};

/// On [0, 1].
class Triangular final : public Shape {
 public:
  explicit Triangular(double mode) : Shape(Family::kTriangular, key_of(mode)), mode_(mode) {}
  double quantile(double p) const override {
    return p < mode_ ? std::sqrt(p * mode_) : 1 - std::sqrt((1 - p) * (1 - mode_));
  }
  double survival(double x) const override {
    if (x >= 1) return 0;
    return x < mode_ ? 1 - x * x / mode_ : (1 - x) * (1 - x) / (1 - mode_);
  }
  double partial_moment(int k, double x) const override {
    x = std::min(x, 1.0);
    const auto falling_side = [&](double t) {
      return 2 * std::pow(t, k + 1) * (1.0 / (k + 1) - t / (k + 2)) / (1 - mode_);
    };
    const double rising = mode_ > 0 ? 2 * std::pow(std::min(x, mode_), k + 2) / (k + 2) / mode_ : 0;
    return x > mode_ ? rising + falling_side(x) - falling_side(mode_) : rising;
  }

 private:
  double mode_;
};

/// The beta distribution on [0, 1] whose parameters sum to 6.
class Pert final : public Shape {
 public:
  explicit Pert(double mode)
      : Shape(Family::kPert, key_of(mode)), alpha_(1 + 4 * mode), beta_(5 - 4 * mode) {}
  double quantile(double p) const override { return inverse(alpha_, beta_, p); }
  double upper_quantile(double q) const override { return 1 - inverse(beta_, alpha_, q); }
  double survival(double x) const override {
    return boost::math::ibetac(alpha_, beta_, std::min(x, 1.0), InDoubles());
  }
  double partial_moment(int k, double x) const override {
    double moment = boost::math::ibeta(alpha_ + k, beta_, std::min(x, 1.0), InDoubles());
    for (int i = 0; i < k; ++i) moment *= (alpha_ + i) / (alpha_ + beta_ + i);
    return moment;
  }

 private:
  static double inverse(double a, double b, double p) {
    return boost::math::ibeta_inv(a, b, p, InDoubles());
  }

  double alpha_;
  double beta_;
};

class Custom final : public Shape {
 public:
  Custom(Distribution::QuantileFunction lower, Distribution::QuantileFunction upper)
      : Shape(Family::kCustom), lower_(std::move(lower)), upper_(std::move(upper)) {}
  double quantile(double p) const override { return lower_(p); }
  double upper_quantile(double q) const override {
    return upper_ ? upper_(q) : Shape::upper_quantile(q);
  }

 private:
  Distribution::QuantileFunction lower_;
  Distribution::QuantileFunction upper_;
};

template <class Kind, class... Parameters>
Distribution scaled_shape(double scale, Parameters... parameters) {
  require_above("scale", scale, 0);
  return detail::with_form({.shape = std::make_shared<Kind>(parameters...), .scale = scale});
}

template <class Kind>
Distribution three_point(double min, double mode, double max) {
  require_within("min", min, 0);
  require_within("max", max, min);
  require_within("mode", mode, min, max);
  if (min == max) return Distribution::fixed(min);
  return scaled_shape<Kind>(max - min, (mode - min) / (max - min)).shifted(min);
}

}  // namespace

Distribution Distribution::lognormal(double mu, double sigma) {
  require_within("mu", mu, -50, 50);
  require_within("sigma", sigma, 0, 4);
  return sigma == 0 ? fixed(std::exp(mu)) : scaled_shape<Lognormal>(std::exp(mu), sigma);
}

Distribution Distribution::gamma(double shape, double scale) {
  require_within("shape", shape, 0.005, 2e6);
  return scaled_shape<Gamma>(scale, shape);
}

Distribution Distribution::log_logistic(double shape, double scale) {
  require_above("shape", shape, 1);  // at 1 and below there is no mean
  return scaled_shape<LogLogistic>(scale, shape);
}

Distribution Distribution::weibull(double shape, double scale) {
  require_within("shape", shape, 0.2, 1e4);
  return scaled_shape<Weibull>(scale, Family::kWeibull, shape);
}

Distribution Distribution::exponential(double mean) {
  require_within("mean", mean, 0);
  return mean == 0 ? fixed(0) : scaled_shape<Weibull>(mean, Family::kExponential, 1.0);
}

Distribution Distribution::normal(double mu, double sigma) {
  require_within("sigma", sigma, 0);
  require_within("mu", mu, -12 * sigma);
  return sigma == 0 ? fixed(mu) : scaled_shape<CutNormal>(sigma, -mu / sigma);
}

Distribution Distribution::uniform(double min, double max) {
  require_within("min", min, 0);
  require_within("max", max, min);
  return min == max ? fixed(min) : scaled_shape<Uniform>(max - min).shifted(min);
}

Distribution Distribution::triangular(double min, double mode, double max) {
  return three_point<Triangular>(min, mode, max);
}

Distribution Distribution::pert(double min, double mode, double max) {
  return three_point<Pert>(min, mode, max);
}

Distribution Distribution::from_quantile(QuantileFunction quantile,
                                         QuantileFunction upper_quantile) {
  if (!quantile) throw std::invalid_argument("the quantile function is empty");
  double previous = 0;
  for (const double p : {1e-12, 1e-3, 0.1, 0.3, 0.5, 0.7, 0.9, 0.999, 1 - 1e-12}) {
    const double value = quantile(p);
    require_within(fmt::format("the quantile at {}", p), value, previous);
    previous = value;
  }
  return scaled_shape<Custom>(1, std::move(quantile), std::move(upper_quantile));
}

}  // namespace routesim::sim
