#include "sim/fitting/maximum_likelihood.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include <boost/math/special_functions/digamma.hpp>

#include "sim/distributions/shape.hpp"
#include "sim/distributions/special_functions.hpp"

namespace routesim::sim {
namespace {

const double kLogRootTwoPi = std::log(2 * std::numbers::pi) / 2;

struct Sample {
  explicit Sample(std::span<const double> values) : count(static_cast<double>(values.size())) {
    for (const double value : values) {
      mean += value / count;
      log_mean += std::log(value) / count;
    }
    for (const double value : values) {
      variance += (value - mean) * (value - mean) / count;
      const double deviation = logs.emplace_back(std::log(value) - log_mean);
      log_variance += deviation * deviation / count;
    }
  }

  double count;
  double mean = 0;
  double variance = 0;
  double log_mean = 0;
  double log_variance = 0;
  std::vector<double> logs;  // less their mean, in ascending order
};

Fit lognormal(const Sample& sample) {
  const double sigma = std::sqrt(sample.log_variance);
  return {Distribution::lognormal(sample.log_mean, sigma),
          {sample.log_mean, sigma},
          -sample.count * (sample.log_mean + std::log(sigma) + kLogRootTwoPi + 0.5)};
}

Fit gamma(const Sample& sample) {
  const auto score = [](double shape) {
    return boost::math::digamma(shape, InDoubles()) - std::log(shape);
  };
  const double shape = solve_rising(score, sample.log_mean - std::log(sample.mean), 1e-3, 1e7);
  const double scale = sample.mean / shape;
  return {Distribution::gamma(shape, scale),
          {shape, scale},
          sample.count *
              ((shape - 1) * sample.log_mean - shape * (1 + std::log(scale)) - std::lgamma(shape))};
}

Fit exponential(const Sample& sample) {
  return {Distribution::exponential(sample.mean),
          {sample.mean},
          -sample.count * (1 + std::log(sample.mean))};
}

Fit weibull(const Sample& sample) {
  // Powers are taken of the values over the largest, so that none overflows.
  const double top = sample.logs.back();
  const auto sums = [&](double shape) {
    std::pair<double, double> plain_and_weighted;
    for (const double log : sample.logs) {
      const double power = std::exp(shape * (log - top));
      plain_and_weighted.first += power;
      plain_and_weighted.second += power * log;
    }
    return plain_and_weighted;
  };
  const auto score = [&](double shape) {
    const auto [plain, weighted] = sums(shape);
    return weighted / plain - 1 / shape;
  };
  const double shape = solve_rising(score, 0, 1e-2, 2e4);
  const double log_scale =
      sample.log_mean + top + std::log(sums(shape).first / sample.count) / shape;
  return {Distribution::weibull(shape, std::exp(log_scale)),
          {shape, std::exp(log_scale)},
          sample.count * (std::log(shape) - shape * log_scale + (shape - 1) * sample.log_mean - 1)};
}

/// The logs are logistic. In z = shape × log − centre their likelihood is concave, so Newton's
/// method, halving a step that does not gain, finds the one maximum.
Fit log_logistic(const Sample& sample) {
  const auto likelihood = [&](double shape, double centre) {
    double sum = sample.count * (std::log(shape) - sample.log_mean);
    for (const double log : sample.logs) {
      const double distance = std::abs(shape * log - centre);
      sum -= distance + 2 * std::log1p(std::exp(-distance));
    }
    return sum;
  };
  double shape = std::numbers::pi / std::sqrt(3 * sample.log_variance);
  double centre = 0;
  for (double gained = 1; gained > 1e-9;) {
    double by_shape = sample.count / shape;
    double by_centre = 0;
    double shape_shape = sample.count / (shape * shape);
    double shape_centre = 0;
    double centre_centre = 0;
    for (const double log : sample.logs) {
      const double pull = std::tanh((shape * log - centre) / 2);
      const double bend = (1 - pull * pull) / 2;
      by_shape -= pull * log;
      by_centre += pull;
      shape_shape += bend * log * log;
      shape_centre -= bend * log;
      centre_centre += bend;
    }
    const double determinant = shape_shape * centre_centre - shape_centre * shape_centre;
    const double shape_step = (centre_centre * by_shape - shape_centre * by_centre) / determinant;
    const double centre_step = (shape_shape * by_centre - shape_centre * by_shape) / determinant;
    if (std::abs(shape_step) + std::abs(centre_step) < 1e-7) break;
    const double before = likelihood(shape, centre);
    gained = 0;
    for (int halvings = 0; halvings < 20 && gained == 0; ++halvings) {
      const double length = std::ldexp(1, -halvings);
      const double after = likelihood(shape + length * shape_step, centre + length * centre_step);
      if (after > before) {
        gained = after - before;
        shape += length * shape_step;
        centre += length * centre_step;
      }
    }
  }
  const double scale = std::exp(sample.log_mean + centre / shape);
  return {Distribution::log_logistic(shape, scale), {shape, scale}, likelihood(shape, centre)};
}

/// As in any exponential family, the best fit matches the sample's first two moments.
Fit normal(const Sample& sample) {
  const double cv = std::sqrt(sample.variance) / sample.mean;
  const Distribution fitted = Distribution::with_mean(Family::kNormal, sample.mean, cv);
  const double sigma = detail::form_of(fitted).scale;
  const double cut = normal_cut_with(cv);
  const double offset = sample.mean + cut * sigma;
  return {fitted,
          {-cut * sigma, sigma},
          -sample.count * ((sample.variance + offset * offset) / (2 * sigma * sigma) +
                           std::log(sigma * normal_tail(cut)) + kLogRootTwoPi)};
}

double ks_distance(const Distribution& distribution, std::span<const double> sorted) {
  const auto count = static_cast<double>(sorted.size());
  double gap = 0;
  for (auto first = sorted.begin(); first != sorted.end();) {
    const auto last = std::upper_bound(first, sorted.end(), *first);
    const double fitted = distribution.cdf(*first);
    gap = std::max({gap, fitted - static_cast<double>(first - sorted.begin()) / count,
                    static_cast<double>(last - sorted.begin()) / count - fitted});
    first = last;
  }
  return gap;
}

}  // namespace

std::vector<Fit> fit_families(std::span<const double> sorted) {
  if (sorted.empty() || sorted.front() == sorted.back()) return {};
  const Sample sample(sorted);
  std::vector<Fit> fits;
  for (const auto fit_one : {lognormal, gamma, log_logistic, weibull, exponential, normal}) {
    try {
      Fit fit = fit_one(sample);
      fit.ks_distance = ks_distance(fit.distribution, sorted);
      if (std::isfinite(fit.log_likelihood)) fits.push_back(std::move(fit));
    } catch (const std::invalid_argument&) {
      continue;  // out of the family's range
    }
  }
  std::ranges::stable_sort(fits, {}, &Fit::aic);
  return fits;
}

}  // namespace routesim::sim
