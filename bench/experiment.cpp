// A user's Experiment that sums 20 lognormals, beside a loop over Boost.Random, on one thread.
#include "routesim/sim/experiment.hpp"

#include <algorithm>
#include <chrono>
#include <iostream>
#include <vector>

#include <boost/random/lognormal_distribution.hpp>
#include <boost/random/mersenne_twister.hpp>
#include <hwy/targets.h>

#include "sim/sampling/sampler.hpp"

namespace {

namespace sim = routesim::sim;

constexpr int kTerms = 20;
constexpr std::uint64_t kSums = 2'000'000;

double mu_of(int term) { return 1 + 0.1 * term; }
double sigma_of(int term) { return 0.3 + 0.01 * term; }

double by_experiment() {
  sim::Experiment sum({.replications = kSums, .threads = 1});
  std::vector<sim::Input> terms;
  terms.reserve(kTerms);
  for (int i = 0; i < kTerms; ++i)
    terms.push_back(
        sum.input(std::to_string(i), sim::Distribution::lognormal(mu_of(i), sigma_of(i))));
  const sim::Output total = sum.output("total");
  const auto add_up = [&](sim::Batch& batch) {
    for (const sim::Input term : terms) {
      for (std::size_t i = 0; i < batch.size(); ++i) batch[total][i] += batch[term][i];
    }
  };
  return sum.run(add_up).mean(total).mean;
}

double by_boost() {
  boost::random::mt19937_64 bits(1);
  std::vector<boost::random::lognormal_distribution<>> terms;
  terms.reserve(kTerms);
  for (int i = 0; i < kTerms; ++i) terms.emplace_back(mu_of(i), sigma_of(i));
  double total = 0;
  for (std::uint64_t i = 0; i < kSums; ++i) {
    for (auto& term : terms) total += term(bits);
  }
  return total / kSums;
}

void compare_with_boost() {
  std::array<double, 2> seconds = {1e9, 1e9};
  std::array<double, 2> means{};
  for (int turn = 0; turn < 10; ++turn) {
    const auto start = std::chrono::steady_clock::now();
    means.at(turn % 2) = turn % 2 == 0 ? by_experiment() : by_boost();
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    seconds.at(turn % 2) = std::min(seconds.at(turn % 2), taken.count());
  }
  std::cout << sim::vector_target() << ": " << seconds[1] / seconds[0]
            << " times the Boost loop; means " << means[0] << " and " << means[1] << '\n';
}

}  // namespace

int main() try {
  compare_with_boost();
  hwy::DisableTargets(HWY_AVX2 - 1);  // the wider ones have lower bits
  compare_with_boost();
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
