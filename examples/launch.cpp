// libsim on its own: will a product launch within 120 days, and what would a second tester gain?
#include <algorithm>
#include <iostream>

#include <routesim/sim/experiment.hpp>

int main() try {
  using routesim::sim::Distribution;
  routesim::sim::Experiment launch({.seed = 1, .replications = 1'000'000});
  const auto design = launch.input("design", Distribution::pert(15, 20, 40));
  const auto hardware = launch.input("hardware", Distribution::gamma(9, 5));
  const auto software = launch.input("software", Distribution::lognormal(3.7, 0.35));
  const auto testing = launch.input("testing", Distribution::triangular(10, 15, 35));
  const auto days = launch.output("days");
  const auto with_help = launch.output("days with a second tester");

  const routesim::sim::Results results = launch.run([&](routesim::sim::Batch& batch) {
    for (std::size_t i = 0; i < batch.size(); ++i) {
      const float built = batch[design][i] + std::max(batch[hardware][i], batch[software][i]);
      batch[days][i] = built + batch[testing][i];
      batch[with_help][i] = built + 0.6F * batch[testing][i];
    }
  });

  const auto late = results.chance_above(days, 120);
  std::cout << "mean: " << results.mean(days).mean << " days\n"
            << "over 120 days: " << late.probability << " (" << late.low << " to " << late.high
            << ")\n"
            << "95% limit: " << results.quantile(days, 0.95).mean << " days\n"
            << "a second tester saves " << results.difference(days, with_help).mean << " days\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
