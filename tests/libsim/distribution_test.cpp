#include "fixtures/fixtures.hpp"
#include "libsim/references.hpp"
#include "sim/distributions/shape.hpp"

namespace routesim::testing {
namespace {

using sim::Distribution;
using sim::Family;

/// E[f(X)] by the midpoint rule over probabilities.
double expectation(const Reference& known, const std::function<double(double)>& f) {
  constexpr int kSteps = 2000;
  double sum = 0;
  for (int i = 0; i < kSteps; ++i) sum += f(known.quantile((i + 0.5) / kSteps, false));
  return sum / kSteps;
}

TEST(Distribution, AgreesWithBoostMath) {
  for (const Reference& known : continuous_references()) {
    for (const double p : {1e-6, 0.01, 0.3, 0.5}) {
      const double low = known.quantile(p, false);
      const double high = known.quantile(p, true);
      EXPECT_NEAR(known.ours.quantile(p), low, 1e-9 * known.ours.mean()) << known.name;
      EXPECT_NEAR(known.ours.upper_quantile(p), high, 1e-9 * high) << known.name;
      EXPECT_NEAR(known.ours.cdf(low), p, 1e-6 * p) << known.name;
      EXPECT_NEAR(known.ours.survival(high), p, 1e-6 * p) << known.name;
    }
  }
}

TEST(Distribution, LimitedMomentsAgreeWithPlainIntegration) {
  for (const Reference& known : continuous_references()) {
    const double top = known.quantile(0.1, true);
    const double mean = expectation(known, [&](double x) { return std::min(x, top); });
    const auto central = [&](int k) {
      return expectation(known, [&](double x) { return std::pow(std::min(x, top) - mean, k); });
    };
    const sim::CentralMoments ours = sim::limited_moments(known.ours, top);
    EXPECT_NEAR(ours.mean, mean, 1e-4 * mean) << known.name;
    EXPECT_NEAR(ours.variance, central(2), 2e-3 * ours.variance) << known.name;
    EXPECT_NEAR(ours.third, central(3), 5e-3 * std::pow(ours.variance, 1.5)) << known.name;
    EXPECT_DOUBLE_EQ(known.ours.capped(top).mean(), ours.mean) << known.name;
  }
}

TEST(Distribution, HasTheMeanAndCvAskedFor) {
  for (const Family family :
       {Family::kLognormal, Family::kGamma, Family::kLogLogistic, Family::kWeibull, Family::kNormal,
        Family::kUniform, Family::kTriangular, Family::kPert}) {
    for (const double cv : {0.002, 0.2, 0.55}) {
      const Distribution made = Distribution::with_mean(family, 600, cv);
      const sim::CentralMoments moments = sim::limited_moments(made, 1e9);
      EXPECT_EQ(made.family(), family);
      EXPECT_NEAR(moments.mean, 600, 1e-5) << name_of(family) << cv;
      EXPECT_NEAR(std::sqrt(moments.variance) / 600, cv, 1e-4 * cv) << name_of(family);
      EXPECT_GE(made.quantile(1e-12), 0);
    }
  }
  EXPECT_TRUE(Distribution::with_mean(Family::kGamma, 5, 0).is_fixed());
}

TEST(Distribution, ImpossibleParametersGetTheirRange) {
  EXPECT_THAT(error_from([] { Distribution::with_mean(Family::kUniform, 5, 0.7); }),
              AllOf(HasSubstr("cv is 0.7"), HasSubstr("to 0.577")));
  EXPECT_THAT(error_from([] { Distribution::triangular(2, 9, 5); }),
              HasSubstr("mode is 9; it must be from 2 to 5"));
  EXPECT_THAT(error_from([] { Distribution::log_logistic(0.8, 1); }), HasSubstr("above 1"));
  EXPECT_THAT(error_from([] { Distribution::gamma(std::nan(""), 1); }), HasSubstr("shape is nan"));
  EXPECT_THAT(error_from([] { Distribution::from_quantile([](double p) { return 1 - p; }); }),
              HasSubstr("the quantile at"));
  EXPECT_THAT(error_from([] { sim::family_named("gama"); }), HasSubstr("gamma"));
}

TEST(Distribution, ObservedValuesAndMixturesOnPaper) {
  const Distribution observed = Distribution::empirical({4, 1, 1, 10});
  EXPECT_DOUBLE_EQ(observed.mean(), 4);
  EXPECT_DOUBLE_EQ(observed.variance(), 13.5);
  EXPECT_EQ(observed.cdf(1), 0.5);
  EXPECT_EQ(observed.quantile(0.7), 4);
  EXPECT_DOUBLE_EQ(observed.capped(6).mean(), 3);

  const Distribution mixed =
      Distribution::mixture({{19, Distribution::uniform(0, 10)}, {1, Distribution::fixed(100)}});
  EXPECT_DOUBLE_EQ(mixed.mean(), 9.75);
  EXPECT_NEAR(mixed.variance(), 0.95 * 100 / 3 + 500 - 9.75 * 9.75, 1e-9);
  EXPECT_NEAR(mixed.quantile(0.475), 5, 1e-9);
  EXPECT_NEAR(mixed.upper_quantile(0.01), 100, 1e-9);
}

TEST(Distribution, AQuantileNeedsAProbability) {
  const auto observed = sim::Distribution::empirical({1, 2, 3});
  EXPECT_THAT(error_from([&] { return observed.quantile(95); }), HasSubstr("from 0 to 1"));
  EXPECT_THAT(error_from([&] { return observed.upper_quantile(std::nan("")); }),
              HasSubstr("from 0 to 1"));
}

}  // namespace
}  // namespace routesim::testing
