#include "sim/convolution/convolution.hpp"

#include <cmath>

#include <boost/math/special_functions/gamma.hpp>

#include "fixtures/fixtures.hpp"

namespace routesim::testing {
namespace {

using sim::Distribution;

TEST(Convolution, SumsOfGammasMatchTheirClosedFormDownToOneInABillion) {
  for (const std::vector<double>& shapes :
       std::vector<std::vector<double>>{{4, 4, 4, 11, 2, 7, 1, 9},
                                        {0.3, 0.5},
                                        {1, 1},
                                        {900, 2500, 1},
                                        std::vector<double>(150, 2)}) {
    std::vector<Distribution> terms = {Distribution::fixed(500)};
    double shape = 0;
    for (const double own : shapes) {
      terms.push_back(Distribution::gamma(own, 60));
      shape += own;
    }
    for (const double risk : {0.9, 0.5, 0.05, 1e-3, 1e-6, 1e-9}) {
      const double x = boost::math::gamma_q_inv(shape, risk);
      const sim::Overrun overrun = sim::overrun(terms, 500 + 60 * x);
      EXPECT_NEAR(overrun.probability, risk, std::min(0.01 * risk, 1e-5))
          << shapes.size() << " terms of shape " << shape;
      EXPECT_NEAR(overrun.mean, 60 * (shape * boost::math::gamma_q(shape + 1, x) - x * risk), 1e-3)
          << shape << " at " << risk;
    }
  }
}

TEST(Convolution, ThreeUniformsFollowIrwinAndHall) {
  const std::vector terms(3, Distribution::uniform(1, 2));
  EXPECT_NEAR(sim::overrun(terms, 5.2).probability, std::pow(0.8, 3) / 6, 1e-6);
  EXPECT_NEAR(sim::overrun(terms, 5.2).mean, std::pow(0.8, 4) / 24, 1e-6);
  EXPECT_EQ(sim::overrun(terms, 6).probability, 0);
  EXPECT_EQ(sim::overrun(terms, 2.5).probability, 1);
  EXPECT_DOUBLE_EQ(sim::overrun(terms, 2.5).mean, 2);
}

TEST(Convolution, ASumExactlyAtTheLimitIsOnTime) {
  for (const double unit : {1.0, 0.1}) {
    const std::vector dice(2, Distribution::empirical({1, 2, 3, 4, 5, 6}).scaled(unit));
    EXPECT_NEAR(sim::overrun(dice, 7 * unit).probability, 15.0 / 36, 1e-9);
    EXPECT_NEAR(sim::overrun(dice, 6.999 * unit).probability, 21.0 / 36, 1e-9);
    EXPECT_NEAR(sim::overrun(dice, 2 * unit).probability, 35.0 / 36, 1e-9);
    EXPECT_NEAR(sim::overrun(dice, 7 * unit).mean, unit * 35 / 36, 1e-3 * unit);
  }
  const double odd = std::sqrt(2.0);
  EXPECT_NEAR(
      sim::overrun(std::vector{Distribution::empirical({1, odd}), Distribution::empirical({1, 3})},
                   1 + odd)
          .probability,
      0.5, 1e-9);
  EXPECT_NEAR(
      sim::overrun(
          std::vector{Distribution::empirical({1, 3}).scaled(0.1), Distribution::fixed(0.2)}, 0.3)
          .probability,
      0.5, 1e-9);
}

TEST(Convolution, CapsAndMixturesOnPaper) {
  // Each is 1 half the time, and else uniform below 1: the two pass 1.5 with 1/4 + 1/4 + 1/32.
  const std::vector capped(2, Distribution::uniform(0, 2).capped(1));
  EXPECT_NEAR(sim::overrun(capped, 1.5).probability, 0.53125, 1e-5);
  const std::vector mixed = {
      Distribution::mixture({{19, Distribution::exponential(1)}, {1, Distribution::fixed(6)}}),
      Distribution::exponential(1)};
  EXPECT_NEAR(sim::overrun(mixed, 8).probability, 0.95 * erlang_tail(2, 8) + 0.05 * std::exp(-2),
              1e-6);
}

}  // namespace
}  // namespace routesim::testing
