// Sums of observed values, against a plain convolution of whole numbers of ticks.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <vector>

#include <gtest/gtest.h>

#include "sim/convolution/convolution.hpp"
#include "sim/convolution/running_sum.hpp"

namespace routesim::testing {
namespace {

using Ticks = std::vector<int>;

struct TickClock {
  void add(const Ticks& values) {
    std::vector<double> next(chances.size() + std::ranges::max(values));
    const double share = 1.0 / static_cast<double>(values.size());
    // Plain pointers, as the tests are compiled without optimisation.
    const double* const end = chances.data() + chances.size();
    for (const int value : values) {
      double* to = next.data() + value;
      for (const double* from = chances.data(); from != end; ++from, ++to) *to += *from * share;
    }
    chances = next;
  }
  void wait_until(int tick) {
    chances[tick] += std::accumulate(chances.begin(), chances.begin() + tick, 0.0);
    std::fill_n(chances.begin(), tick, 0.0);
  }
  [[nodiscard]] double above(int tick) const {
    return std::accumulate(chances.begin() + tick + 1, chances.end(), 0.0);
  }
  [[nodiscard]] int tick_with_risk(double risk) const {
    int tick = static_cast<int>(chances.size()) - 1;
    for (double tail = 0; tail + chances[tick] < risk; --tick) tail += chances[tick];
    return tick;
  }

  std::vector<double> chances = {1};
};

/// Skewed to the right, from `width` / 2 to 1.5 × `width`, and then multiplied.
Ticks drawn_ticks(int count, int width, unsigned seed, int multiple = 1) {
  std::mt19937 random(seed);
  Ticks values(count);
  for (int& value : values) {
    const double share = static_cast<double>(random() % 1'000'003) / 1'000'003;
    value = multiple * (width / 2 + static_cast<int>(width * share * std::sqrt(share)));
  }
  return values;
}

sim::Distribution list_of(const Ticks& ticks, double tick) {
  std::vector<double> values;
  for (const int value : ticks) values.push_back(value * tick);
  return sim::Distribution::empirical(values);
}

/// One sum, by both methods and in ticks.
struct ObservedSum {
  explicit ObservedSum(double tick_length) : tick(tick_length) {}

  void add(const sim::Distribution& term, const Ticks& ticks) {
    terms.push_back(term);
    running.add(term, sim::kInfinity);
    truth.add(ticks);
  }
  [[nodiscard]] double deadline(int ticks) const { return ticks * tick * (1 + 1e-11); }

  void expect_exact() const {
    for (const double risk : {0.5, 0.05, 1e-4}) {
      const int limit = truth.tick_with_risk(risk);
      const sim::Overrun overrun = sim::overrun(terms, limit * tick);
      EXPECT_NEAR(overrun.probability, truth.above(limit), 1e-9) << risk;
      EXPECT_EQ(overrun.doubt, 0);
      EXPECT_NEAR(running.chance_above(deadline(limit)), truth.above(limit), 1e-11) << risk;
    }
    EXPECT_EQ(running.doubt(), 0);
  }

  void expect_within_doubt(double most) const {
    for (const double risk : {0.5, 0.05, 1e-3}) {
      const int limit = truth.tick_with_risk(risk);
      const sim::Overrun overrun = sim::overrun(terms, limit * tick);
      EXPECT_NEAR(overrun.probability, truth.above(limit), std::max(1e-6, overrun.doubt)) << risk;
      EXPECT_LT(overrun.doubt, most);
      const double doubt = running.doubt(deadline(limit));
      EXPECT_NEAR(running.chance_above(deadline(limit)), truth.above(limit), std::max(1e-6, doubt))
          << risk;
      EXPECT_LE(doubt, running.doubt());
    }
    EXPECT_LT(running.doubt(), most);
  }

  double tick;
  std::vector<sim::Distribution> terms;
  sim::TermCache cache;
  sim::RunningSum running{cache};
  TickClock truth;
};

TEST(ObservedSums, TwelveStopsOfFiftyToAHundredAndFiftyMeetTheirTarget) {
  Ticks values(101);
  std::iota(values.begin(), values.end(), 50);
  ObservedSum sum(1);
  for (int stop = 0; stop < 12; ++stop) sum.add(list_of(values, 1), values);
  EXPECT_NEAR(1 - sum.running.chance_above(1366), 0.950172, 1e-6);
  sum.expect_exact();
}

TEST(ObservedSums, AreExactOnAnyLatticeWithAFactorAndAListForEachStop) {
  struct Case {
    int count, width, stops;
    double tick;
  };
  for (const auto [count, width, stops, tick] :
       {Case{60, 70, 30, 1}, Case{101, 400, 12, 0.1}, Case{1000, 1700, 4, 1.0 / 60}}) {
    SCOPED_TRACE(count);
    ObservedSum sum(1.15 * tick);
    for (int stop = 0; stop < stops; ++stop) {
      const Ticks values = drawn_ticks(count, width, stop, stop % 3 == 2 ? 5 : 1);
      sum.add(list_of(values, tick).scaled(1.15), values);
    }
    sum.expect_exact();
  }
}

TEST(ObservedSums, AreExactForMixturesOfLists) {
  const Ticks usual = drawn_ticks(101, 300, 1);
  const Ticks slow = drawn_ticks(101, 130, 2, 7);
  Ticks pooled = slow;
  for (int copy = 0; copy < 3; ++copy) pooled.insert(pooled.end(), usual.begin(), usual.end());
  ObservedSum sum(0.1);
  for (int stop = 0; stop < 8; ++stop) {
    sum.add(sim::Distribution::mixture({{3, list_of(usual, 0.1)}, {1, list_of(slow, 0.1)}}),
            pooled);
  }
  sum.expect_exact();
}

TEST(ObservedSums, AreExactAfterWaitsThatEndBetweenTheLatticesPoints) {
  ObservedSum sum(1.0 / 97);
  for (int stop = 0; stop < 9; ++stop) {
    const Ticks values = drawn_ticks(101, 100, stop, 97);
    sum.add(list_of(values, sum.tick), values);
    const int opens = sum.truth.tick_with_risk(0.7) + 13;
    const int closes = sum.truth.tick_with_risk(0.02);
    EXPECT_NEAR(sum.running.discard_above(sum.deadline(closes)), sum.truth.above(closes), 1e-12);
    sum.truth.chances.resize(closes + 1);
    sum.running.raise(-sim::kInfinity, opens * sum.tick);
    sum.truth.wait_until(opens);
  }
  EXPECT_EQ(sum.running.doubt(), 0);
}

// A nudge far below a tick takes the values off their lattice, and makes no sum in time late.
sim::Distribution nudged(const Ticks& ticks, double tick) {
  std::vector<double> values;
  for (const int value : ticks) values.push_back((value - 1e-4 * std::abs(std::sin(value))) * tick);
  return sim::Distribution::empirical(values);
}

TEST(ObservedSums, OffALatticeTheDoubtCoversTheError) {
  struct Case {
    int count, width, stops;
    double most_doubt;
  };
  for (const auto [count, width, stops, most_doubt] :
       {Case{101, 100, 12, 8e-3}, Case{300, 12, 7, 0.1}, Case{60, 900, 20, 8e-4},
        Case{60, 30'000, 4, 1e-3}, Case{101, 20'000, 6, 3e-4}, Case{1000, 5000, 4, 1e-3}}) {
    SCOPED_TRACE(width);
    ObservedSum sum(1.0 / 60);
    const Ticks values = drawn_ticks(count, width, 5);
    for (int stop = 0; stop < stops; ++stop) sum.add(nudged(values, sum.tick), values);
    sum.expect_within_doubt(most_doubt);
  }
}

TEST(ObservedSums, OffALatticeTheDoubtCoversAllTheWindowsMissed) {
  for (const int width : {100, 20'000}) {
    ObservedSum sum(0.1);
    double error = 0;
    for (int stop = 0; stop < 8; ++stop) {
      const Ticks values = drawn_ticks(101, width, stop);
      sum.add(nudged(values, sum.tick), values);
      const int opens = sum.truth.tick_with_risk(0.8);
      const int closes = sum.truth.tick_with_risk(0.01);
      error += sum.running.discard_above(sum.deadline(closes)) - sum.truth.above(closes);
      sum.truth.chances.resize(closes + 1);
      EXPECT_LE(std::abs(error), std::max(1e-6, sum.running.doubt(sum.deadline(closes))));
      sum.running.raise(-sim::kInfinity, opens * sum.tick);
      sum.truth.wait_until(opens);
    }
    EXPECT_LT(sum.running.doubt(), width == 100 ? 3e-2 : 1e-3);
  }
}

// With k of the stops normal, the chance is a sum of normal tails over the others' whole numbers.
TEST(ObservedSums, AMixtureWithADensityIsWithinItsDoubt) {
  constexpr int kStops = 6;
  const Ticks values = drawn_ticks(101, 100, 3);
  for (const double deviation : {0.05, 9.0}) {
    const std::vector terms(
        kStops, sim::Distribution::mixture(
                    {{9, list_of(values, 1)}, {1, sim::Distribution::normal(90, deviation)}}));
    sim::TermCache cache;
    sim::RunningSum running(cache);
    for (const sim::Distribution& term : terms) running.add(term, sim::kInfinity);
    const double limit = 660.2;
    double truth = 0;
    double ways = 1;
    TickClock listed;
    for (int normals = kStops; normals >= 0; --normals) {
      const double weight = ways * std::pow(0.1, normals) * std::pow(0.9, kStops - normals);
      for (std::size_t tick = 0; tick < listed.chances.size(); ++tick) {
        const double room = limit - static_cast<double>(tick) - 90 * normals;
        truth += weight * listed.chances[tick] *
                 std::erfc(room / (deviation * std::sqrt(2.0 * normals))) / 2;
      }
      listed.add(values);
      ways *= normals / (kStops - normals + 1.0);
    }
    const sim::Overrun overrun = sim::overrun(terms, limit);
    EXPECT_NEAR(overrun.probability, truth, std::max(1e-6, overrun.doubt)) << deviation;
    EXPECT_NEAR(running.chance_above(limit), truth, std::max(1e-6, running.doubt(limit)));
    EXPECT_LT(std::max(overrun.doubt, running.doubt(limit)), deviation < 1 ? 5e-3 : 1e-5);
  }
}

}  // namespace
}  // namespace routesim::testing
