// One distribution of every family, each beside an independent account of it from Boost.Math.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include <boost/math/distributions/beta.hpp>
#include <boost/math/distributions/exponential.hpp>
#include <boost/math/distributions/gamma.hpp>
#include <boost/math/distributions/logistic.hpp>
#include <boost/math/distributions/lognormal.hpp>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/triangular.hpp>
#include <boost/math/distributions/uniform.hpp>
#include <boost/math/distributions/weibull.hpp>

#include "routesim/sim/distribution.hpp"

namespace routesim::testing {

struct Reference {
  std::string name;
  sim::Distribution ours;
  std::function<double(double)> cdf;
  /// The value with this much probability below it or, in the upper tail, above it.
  std::function<double(double p, bool upper)> quantile;
};

template <class Theirs>
Reference reference(std::string name, sim::Distribution ours, Theirs theirs,
                    const std::function<double(double)>& to_ours = std::identity(),
                    const std::function<double(double)>& to_theirs = std::identity()) {
  return {std::move(name), std::move(ours),
          [=](double x) {
            return cdf(theirs, std::clamp(to_theirs(x), range(theirs).first, range(theirs).second));
          },
          [=](double p, bool upper) {
            return to_ours(upper ? quantile(complement(theirs, p)) : quantile(theirs, p));
          }};
}

inline std::vector<Reference> continuous_references() {
  namespace bm = boost::math;
  using sim::Distribution;
  const auto exp = [](double y) { return std::exp(y); };
  const auto log = [](double x) { return std::log(x); };
  const bm::normal whole(100, 80);
  const double cut = cdf(whole, 0);
  return {
      reference("lognormal", Distribution::lognormal(6, 0.5), bm::lognormal(6, 0.5)),
      reference("wide lognormal", Distribution::lognormal(0, 1.6), bm::lognormal(0, 1.6)),
      reference("gamma", Distribution::gamma(4, 150), bm::gamma_distribution(4.0, 150.0)),
      reference("wide gamma", Distribution::gamma(0.1, 3), bm::gamma_distribution(0.1, 3.0)),
      reference("log-logistic", Distribution::log_logistic(2.5, 200),
                bm::logistic(std::log(200), 0.4), exp, log),
      reference("weibull", Distribution::weibull(1.7, 300), bm::weibull(1.7, 300)),
      reference("exponential", Distribution::exponential(40), bm::exponential(0.025)),
      reference("uniform", Distribution::uniform(3, 9), bm::uniform(3, 9)),
      reference("triangular", Distribution::triangular(2, 5, 20), bm::triangular(2, 5, 20)),
      reference(
          "pert", Distribution::pert(2, 6, 22), bm::beta_distribution(1.8, 4.2),
          [](double y) { return 2 + 20 * y; }, [](double x) { return (x - 2) / 20; }),
      reference(
          "shifted", Distribution::gamma(2, 5).shifted(7), bm::gamma_distribution(2.0, 5.0),
          [](double y) { return y + 7; }, [](double x) { return x - 7; }),
      reference("custom", Distribution::from_quantile([](double p) {
                  return 9 * std::cbrt(-std::log1p(-p));
                }),
                bm::weibull(3, 9)),
      {"normal", Distribution::normal(100, 80),
       [=](double x) { return (cdf(whole, x) - cut) / (1 - cut); },
       [=](double p, bool upper) {
         return upper ? quantile(complement(whole, p * (1 - cut)))
                      : quantile(whole, cut + p * (1 - cut));
       }},
  };
}

}  // namespace routesim::testing
