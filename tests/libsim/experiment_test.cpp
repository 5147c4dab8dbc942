// The public way to sample and to run a model of one's own.
#include "routesim/sim/experiment.hpp"

#include <cmath>
#include <stdexcept>

#include "fixtures/fixtures.hpp"

namespace routesim::testing {
namespace {

/// Two exponentials with a mean of 3.5 and their sum, which is an Erlang.
struct TwoStages {
  explicit TwoStages(sim::ExperimentOptions options) : experiment(options) {}

  [[nodiscard]] sim::Results run() const {
    return experiment.run([&](sim::Batch& batch) {
      for (std::size_t i = 0; i < batch.size(); ++i) {
        batch[alone][i] = batch[first][i];
        batch[total][i] = batch[first][i] + batch[second][i];
      }
    });
  }

  sim::Experiment experiment;
  sim::Input first = experiment.input("first", sim::Distribution::exponential(3.5));
  sim::Input second = experiment.input("second", sim::Distribution::exponential(3.5));
  sim::Output alone = experiment.output("alone");
  sim::Output total = experiment.output("total");
};

TEST(Experiment, EstimatesAgreeWithClosedForms) {
  const TwoStages stages({.replications = 100'003});
  const sim::Results results = stages.run();
  EXPECT_TRUE(agrees(results.mean(stages.total), 7, 0.02));
  EXPECT_TRUE(agrees(results.difference(stages.total, stages.alone), 3.5, 0.012));
  EXPECT_TRUE(agrees(results.chance_above(stages.total, 13), erlang_tail(2, 13 / 3.5), 0.002));
  EXPECT_TRUE(agrees(results.quantile(stages.alone, 0.93), -3.5 * std::log(0.07), 0.05));
}

TEST(Experiment, AQuantilesIntervalCoversTheTruthAsOftenAsItSays) {
  constexpr int kRuns = 400;
  int covered = 0;
  for (std::uint64_t seed = 0; seed < kRuns; ++seed) {
    const TwoStages stages({.seed = seed, .replications = 211, .threads = 1});
    const sim::Estimate limit = stages.run().quantile(stages.alone, 0.9);
    const double truth = -3.5 * std::log(0.1);
    covered += limit.low <= truth && truth <= limit.high ? 1 : 0;
  }
  EXPECT_GE(covered, 0.925 * kRuns);
  EXPECT_LT(covered, kRuns);
}

TEST(Experiment, NeitherThreadsNorOtherInputsChangeAValue) {
  const TwoStages one({.seed = 7, .replications = 20'011, .threads = 1});
  const TwoStages many({.seed = 7, .replications = 20'011, .threads = 4});
  const sim::Results results = one.run();
  const sim::Results other = many.run();
  EXPECT_TRUE(std::ranges::equal(results.values(one.total), other.values(many.total)));
  const std::vector<float> drawn =
      sim::RandomStreams(7).draw("first", sim::Distribution::exponential(3.5), 20'011);
  EXPECT_TRUE(std::ranges::equal(results.values(one.alone), drawn));
}

TEST(Experiment, RecordedValuesKeepTheirRows) {
  sim::Experiment experiment({.replications = 9'000});
  const sim::Input a = experiment.input("a", std::vector{1.5, -2.0, 4.0});
  const sim::Input b = experiment.input("b", std::vector{2.0, 3.0, 0.25});
  const sim::Output product = experiment.output("product");
  const sim::Results results = experiment.run([&](sim::Batch& batch) {
    for (std::size_t i = 0; i < batch.size(); ++i) batch[product][i] = batch[a][i] * batch[b][i];
  });
  EXPECT_NEAR(results.mean(product).mean, (3 - 6 + 1) / 3.0, 1e-12);
}

TEST(Experiment, SaysWhatIsWrong) {
  TwoStages stages({.replications = 10});
  EXPECT_THAT(error_from([&] { stages.experiment.input("first", sim::Distribution::fixed(1)); }),
              HasSubstr("\"first\" already"));
  EXPECT_THAT(error_from([] { const sim::Experiment none({.replications = 0}); }),
              HasSubstr("replications is 0"));
  const auto spoil = [&](sim::Batch& batch) { batch[stages.total][3] = std::nanf(""); };
  EXPECT_THROW(static_cast<void>(stages.experiment.run(spoil)), std::domain_error);
}

}  // namespace
}  // namespace routesim::testing
