#include <cmath>

#include "fixtures/fixtures.hpp"
#include "sim/statistics/histogram.hpp"
#include "sim/statistics/intervals.hpp"

namespace routesim::testing {
namespace {

TEST(Intervals, NoLateDayStillLeavesDoubt) {
  const sim::Proportion all = sim::proportion(1000, 1000);
  EXPECT_EQ(all.high, 1);
  EXPECT_NEAR(all.low, std::pow(0.025, 0.001), 1e-12);
}

TEST(Intervals, EachEndLeavesTheRightBinomialTail) {
  const auto at_least_seven_of_twenty = [](double p) {
    double sum = 0;
    for (int k = 7; k <= 20; ++k)
      sum += std::exp(std::lgamma(21) - std::lgamma(k + 1) - std::lgamma(21 - k)) * std::pow(p, k) *
             std::pow(1 - p, 20 - k);
    return sum;
  };
  EXPECT_NEAR(at_least_seven_of_twenty(sim::proportion(7, 20).low), 0.025, 1e-10);
  EXPECT_NEAR(at_least_seven_of_twenty(sim::proportion(6, 20).high), 0.975, 1e-10);
  EXPECT_NEAR(sim::proportion(1'900'000'000, 2'000'000'000).low,
              0.95 - 1.96 * std::sqrt(0.0475 / 2e9), 1e-8);
}

TEST(Intervals, AMeanOfFewValuesUsesStudent) {
  const sim::Estimate estimate = sim::Moments{15, 55}.estimate(100, 5);  // 101 to 105
  EXPECT_DOUBLE_EQ(estimate.mean, 103);
  EXPECT_NEAR(estimate.high - estimate.mean, 2.776445 * std::sqrt(0.5), 1e-5);
}

TEST(Intervals, TheTrialsForAPrecisionReachItWithLittleToSpare) {
  for (const double p : {0.5, 0.95, 0.999}) {
    const std::uint64_t trials = sim::trials_for(p, 0.0005);
    const sim::Proportion reached =
        sim::proportion(static_cast<std::uint64_t>(p * static_cast<double>(trials)), trials);
    EXPECT_THAT((reached.high - reached.low) / 2,
                AllOf(::testing::Le(0.0005), ::testing::Gt(0.0004)));
  }
}

TEST(Histogram, FindsTheQuantilesAndTailMeanOfAnExponential) {
  constexpr std::size_t kCount = 200'001;
  std::vector<float> values(sim::padded(kCount), 1e9);  // the padding must not be counted
  for (std::size_t i = 0; i < kCount; ++i)
    values[i] = static_cast<float>(-std::log((static_cast<double>(i) + 0.5) / kCount));
  std::vector<float> pilot(256);
  for (std::size_t i = 0; i < pilot.size(); ++i) pilot[i] = values[400 + i * 780];
  sim::Histogram histogram(100);
  histogram.add(pilot, pilot.size());
  histogram.clear();
  for (std::size_t first = 0; first < kCount; first += sim::kBlockDays) {
    histogram.add(std::span(values).subspan(first), std::min(sim::kBlockDays, kCount - first));
  }
  const sim::Spread spread = histogram.spread(100, 1);
  for (const auto [probability, member] : sim::kQuantileLevels)
    EXPECT_NEAR(spread.quantiles.*member, 100 - std::log(1 - probability), 2e-3);
  EXPECT_NEAR(spread.worst_5_percent_mean, 101 - std::log(0.05), 2e-3);
  EXPECT_NEAR(spread.max, 100 + std::log(2 * kCount), 1e-4);
  const double start = spread.histogram_start - 100 + 3 * spread.histogram_bin_width;
  EXPECT_NEAR(spread.histogram[3], std::exp(-start) - std::exp(-start - spread.histogram_bin_width),
              5e-4);
}

}  // namespace
}  // namespace routesim::testing
