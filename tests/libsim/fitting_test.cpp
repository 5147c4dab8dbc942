#include "fixtures/fixtures.hpp"
#include "libsim/references.hpp"
#include "routing/search/core/random.hpp"
#include "sim/fitting/maximum_likelihood.hpp"

namespace routesim::testing {
namespace {

TEST(Fitting, RecoversTheFamilyAndItsParameters) {
  const std::map<std::string, std::vector<double>> truths = {{"lognormal", {6, 0.5}},
                                                             {"gamma", {4, 150}},
                                                             {"log-logistic", {2.5, 200}},
                                                             {"weibull", {1.7, 300}},
                                                             {"normal", {100, 80}}};
  for (const Reference& known : continuous_references()) {
    if (!truths.contains(known.name)) continue;
    routing::Random random(3);
    std::vector<double> sample(10'000);
    for (double& value : sample) value = known.quantile(random.unit() + 1e-11, false);
    std::ranges::sort(sample);

    const sim::Fit best = sim::fit_families(sample).front();
    ASSERT_EQ(name_of(best.distribution.family()), known.name);
    for (std::size_t i = 0; i < 2; ++i)
      EXPECT_NEAR(best.parameters[i] / truths.at(known.name)[i], 1, 0.055) << known.name;
    double likelihood = 0;
    for (const double x : sample)
      likelihood += std::log(
          (best.distribution.cdf(x * 1.00001) - best.distribution.cdf(x * 0.99999)) / (2e-5 * x));
    EXPECT_NEAR(best.log_likelihood, likelihood, 0.01) << known.name;
  }
}

TEST(Fitting, EqualValuesFitNoFamily) {
  EXPECT_THAT(sim::fit_families(std::vector(5, 2.0)), IsEmpty());
}

}  // namespace
}  // namespace routesim::testing
