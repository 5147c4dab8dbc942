// The simulation, the exact method and the replay, held to the simulator in tests/reference.
#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "fixtures/fixtures.hpp"
#include "fixtures/mixed_scenarios.hpp"
#include "reference/simulator.hpp"
#include "routesim/routesim.hpp"

namespace routesim::testing {
namespace agreement {
namespace {

using reference::Leg;
using reference::Scenario;
using reference::Tally;

constexpr int kProductDays = 16'384;
constexpr int kReplayedDays = 3;

/// In standard errors. Some 100 figures are pooled.
constexpr double kAllowedPooled = 4;

/// The caps on a difference's standard error. That on an amount is a share of the mean cost or
/// duration.
constexpr double kLargestChanceError = 0.007;
constexpr double kLargestCountError = 0.025;
constexpr double kLargestRelativeError = 0.012;

/// The product's simulation works in floats, and its exact method on a grid.
constexpr double kRelativePrecision = 1e-5;

/// Compares figures one by one, and keeps their z-scores to show a bias that no single one would.
class Comparison {
 public:
  void compare(const std::string& method, const models::Result& result,
               const reference::PlanFigures& truth) {
    const models::PlanFigures& plan = result.plans.at(0);
    method_ = method;
    days_ = static_cast<double>(result.replications);
    stated_error_ = days_ == 0 ? plan.exact.value().on_time_error : 0;

    // Only figures from different problems are independent, so one route of each is pooled.
    is_pooled_ = true;
    compare_figures("plan", plan, truth);
    amount("plan late customers", plan.late_customers, truth.late_customers, 1, kLargestCountError);
    ASSERT_EQ(plan.routes.size(), truth.routes.size());
    for (std::size_t r = 0; r < plan.routes.size(); ++r) {
      SCOPED_TRACE("route " + std::to_string(r));
      is_pooled_ = r == 0;
      compare_figures("route", plan.routes[r], truth.routes[r]);
      ASSERT_EQ(plan.routes[r].late_breaks.size(), truth.routes[r].late_breaks.size());
      for (std::size_t i = 0; i < truth.routes[r].late_breaks.size(); ++i) {
        is_pooled_ = i + 1 == truth.routes[r].late_breaks.size();
        chance("late break", plan.routes[r].late_breaks[i], truth.routes[r].late_breaks[i]);
      }
    }
  }

  /// After `compare`, for the same method.
  void compare_lateness(const models::Result& result, const reference::PlanFigures& truth) {
    is_pooled_ = true;
    amount("lateness cost", result.plans.at(0).lateness_cost, truth.lateness_cost,
           truth.duration.deviation() + 14, kLargestRelativeError * truth.cost.mean());
  }

  void expect_no_bias(std::size_t figures = 10, int least_pooled = kProblemsPerShard / 10) const {
    EXPECT_EQ(scores_.size(), 2 * figures) << "of two methods";
    for (const auto& [name, z] : scores_) {
      EXPECT_GE(z.count(), least_pooled) << name;
      if (z.count() < 2) continue;
      EXPECT_NEAR(z.mean(), 0, kAllowedPooled / std::sqrt(z.count())) << "mean z of " << name;
      EXPECT_NEAR(z.deviation(), 1, kAllowedPooled / std::sqrt(2 * (z.count() - 1)))
          << "spread of z of " << name;
    }
  }

 private:
  template <class Figures>
  void compare_figures(const std::string& whose, const Figures& got,
                       const reference::Figures& truth) {
    const double cost = truth.cost.mean();
    const double duration = truth.duration.mean();
    const double spread = truth.duration.deviation();
    chance(whose + " on time", got.on_time, truth.on_time);
    amount(whose + " cost", got.cost, truth.cost, spread, kLargestRelativeError * cost);
    amount(whose + " duration", got.duration, truth.duration, spread,
           kLargestRelativeError * duration);
    amount(whose + " overtime", got.overtime, truth.overtime, spread,
           kLargestRelativeError * duration);
  }

  void chance(const std::string& name, const sim::Proportion& got, const Tally& truth) {
    // If the two agree, this is the best guess at the chance; an exact one needs no guess.
    const double p = days_ == 0 ? got.probability
                                : std::lerp(got.probability, truth.mean(),
                                            truth.count() / (truth.count() + days_));
    const double variance = std::max(0.0, p * (1 - p));
    const double error = std::sqrt(variance / truth.count() + (days_ == 0 ? 0 : variance / days_));
    EXPECT_LE(stated_error_, kLargestChanceError) << method_;
    // The plan's stated error is only a bound for its parts, so it must not shape their z-scores.
    const bool was_pooled = std::exchange(is_pooled_, is_pooled_ && stated_error_ < error);
    check(name, got.probability, truth.mean(), std::hypot(error, stated_error_ / 3),
          1 / truth.count(), kLargestChanceError);
    is_pooled_ = was_pooled;
  }

  /// `step` is about what one unusual day adds to the sum.
  void amount(const std::string& name, const sim::Estimate& got, const Tally& truth, double step,
              double largest_error) {
    check(name, got.mean, truth.mean(), std::hypot(got.std_error, truth.std_error()),
          3 * step / truth.count() + kRelativePrecision * std::max(1.0, truth.mean()),
          largest_error);
  }

  /// A figure that rests on a few days has too small an error, and a z-score that is not normal.
  /// `grain`, the worth of those few days, is the least error, and such figures are not pooled.
  void check(const std::string& name, double got, double truth, double error, double grain,
             double largest_error) {
    EXPECT_LE(error, largest_error) << method_ << ": the standard error of " << name;
    EXPECT_NEAR(got, truth, kAllowed * std::hypot(error, grain)) << method_ << ": " << name;
    Tally& scores = scores_[method_ + ": " + name];
    if (is_pooled_ && error > 4 * grain) scores.add((got - truth) / error);
  }

  std::string method_;
  double days_ = 0;
  double stated_error_ = 0;
  bool is_pooled_ = false;
  std::map<std::string, Tally> scores_;
};

/// A replayed route, in the reference simulator's terms.
struct Replayed {
  std::vector<double> travels;
  std::vector<double> services;
  std::vector<reference::Halt> calls;
  std::vector<reference::Halt> rests;
};

Replayed read_replay(const routing::Schedule& schedule) {
  Replayed read;
  const auto add_leg = [&](double travel, double service) {
    read.travels.push_back(travel);
    read.services.push_back(service);
  };
  for (std::size_t i = 0; i <= schedule.visits.size(); ++i) {
    for (const routing::Pause& pause : schedule.pauses) {
      if (pause.before != i) continue;
      if (pause.depot) add_leg(pause.travel, 0);
      (pause.depot ? read.calls : read.rests)
          .push_back({pause.start - pause.waiting, pause.waiting, pause.start, pause.late});
    }
    if (i == schedule.visits.size()) break;
    const routing::Visit& visit = schedule.visits[i];
    add_leg(visit.travel, visit.service);
    read.calls.push_back({visit.arrival, visit.waiting, visit.arrival + visit.waiting, visit.late});
  }
  const double end = schedule.departure + schedule.duration;
  add_leg(schedule.return_travel, 0);
  read.calls.push_back({end, 0, end});
  return read;
}

/// The start and the wait fix the arrival too.
void expect_same_halts(const std::string& kind, const std::vector<reference::Halt>& got,
                       const std::vector<reference::Halt>& truth) {
  ASSERT_EQ(got.size(), truth.size()) << "replay: " << kind;
  for (std::size_t i = 0; i < got.size(); ++i) {
    EXPECT_NEAR(got[i].start, truth[i].start, kRounding) << "replay: " << kind << i;
    EXPECT_NEAR(got[i].waiting, truth[i].waiting, kRounding) << "replay: " << kind << i;
    EXPECT_EQ(got[i].late, truth[i].late) << "replay: " << kind << i;
  }
}

/// The reference's day with the replay's luck. Where driving is not random, every leg is worth 1
/// and traffic must give its time. Elsewhere the replay says how long it was driven, which leaves
/// the hour no part. Either way a leg has an incident if its arrival cannot be explained without.
reference::Day retraced(const routing::Schedule& got, reference::Itinerary itinerary,
                        const reference::Randomness& randomness) {
  const Replayed replayed = read_replay(got);
  const bool is_steady =
      randomness.travel_cv + randomness.travel_variance_per_mean + randomness.travel_day_cv == 0;
  if (!is_steady) itinerary.period_starts.clear();
  std::vector<reference::Times> times(itinerary.legs.size());
  for (std::size_t i = 0; i < times.size(); ++i) {
    const double usual = itinerary.legs[i].travel;
    const double drawn = static_cast<float>(randomness.on_legs.length);
    for (const double incident : {0.0, usual > 0 ? drawn : 0}) {
      const double worth =
          is_steady || usual == 0 ? 1 : (replayed.travels.at(i) - incident) / usual;
      times[i] = {worth, replayed.services.at(i), incident};
      const double arrival = follow(itinerary, times, got.start_delay).calls[i].ready;
      if (std::abs(arrival - replayed.calls.at(i).ready) <= kRounding) break;
    }
  }
  return follow(itinerary, times, got.start_delay);
}

void expect_same_day(const routing::Schedule& got, const reference::Itinerary& itinerary,
                     const reference::Day& truth) {
  const Replayed replayed = read_replay(got);
  expect_same_halts("call ", replayed.calls, truth.calls);
  expect_same_halts("break ", replayed.rests, truth.rests);
  EXPECT_NEAR(got.departure, itinerary.departure, kRounding) << "replay";
  EXPECT_NEAR(got.travel, truth.travel, kRounding) << "replay";
  EXPECT_NEAR(got.duration, truth.duration, kRounding) << "replay";
  EXPECT_NEAR(got.overtime, truth.overtime, kRounding) << "replay";
  EXPECT_NEAR(got.cost, truth.cost, kRounding) << "replay";
  EXPECT_NEAR(got.lateness_cost, truth.lateness_cost, kRounding) << "replay";
  EXPECT_EQ(got.on_time, truth.on_time) << "replay";
}

/// Returns the plan's duration on that day.
double check_replay(const models::Result& result, const Scenario& scenario, std::uint64_t day) {
  const models::Replay replayed = models::replay(result, day);
  double duration = 0;
  for (std::size_t r = 0; r < scenario.plan.routes.size(); ++r) {
    SCOPED_TRACE("route " + std::to_string(r) + " on day " + std::to_string(day));
    const routing::Schedule& got = replayed.routes.at(r);
    const reference::Randomness& randomness = scenario.randomness;
    const reference::Itinerary itinerary =
        reference::itinerary_of(scenario.data, scenario.plan.routes[r]);
    expect_same_day(got, itinerary, retraced(got, itinerary, randomness));
    if (randomness.start_delay == 0 || randomness.start_delay_cv == 0) {
      EXPECT_NEAR(got.start_delay, randomness.start_delay, kRelativePrecision) << "replay";
    }
    duration += got.duration;
  }
  return duration;
}

void check_mean_times(const models::Result& result, const Scenario& scenario) {
  for (std::size_t r = 0; r < scenario.plan.routes.size(); ++r) {
    SCOPED_TRACE("route " + std::to_string(r) + " with mean times");
    const reference::Itinerary itinerary =
        reference::itinerary_of(scenario.data, scenario.plan.routes[r]);
    std::vector<reference::Times> times;
    double without_traffic = 0;
    for (const Leg& leg : itinerary.legs) {
      times.push_back({.service = leg.service_factor * scenario.data.stops[leg.customer].service});
      without_traffic += leg.travel;
    }
    const reference::Day truth = follow(itinerary, times);
    const routing::Schedule& got = result.plans.at(0).routes.at(r).with_mean_times;
    expect_same_day(got, itinerary, truth);
    EXPECT_NEAR(got.traffic_delay, truth.travel - without_traffic, kRounding);
    EXPECT_EQ(got.start_delay, 0);
  }
}

models::Result evaluated(const Scenario& scenario, models::Method method, std::uint64_t seed) {
  return models::evaluate(
      routing::Problem(scenario.data), model_of(scenario.randomness), {scenario.plan},
      {.method = method,
       .run = {.replications = kProductDays, .seed = seed, .threads = 1, .explain = false}});
}

class Agreement : public ::testing::TestWithParam<int> {};

TEST_P(Agreement, SimulationExactMethodAndReplayMatchTheReference) {
  Comparison comparison;
  Tally replay_scores;
  int open_chances = 0;
  for (int seed = GetParam(); seed < kProblems; seed += kShards) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const Scenario scenario = mixed_scenario(seed);
    const reference::PlanFigures truth = simulate(scenario, kReferenceDays, kProblems + seed);
    open_chances += std::abs(truth.on_time.mean() - 0.5) < 0.45 ? 1 : 0;

    const models::Result simulated = evaluated(scenario, models::Method::kSimulate, seed);
    comparison.compare("simulation", simulated, truth);
    comparison.compare("exact", evaluated(scenario, models::Method::kExact, seed), truth);
    check_mean_times(simulated, scenario);
    for (int i = 0; i < kReplayedDays; ++i) {
      // The reference is handed the replay's times, so only this shows that they are drawn rightly.
      const double duration = check_replay(simulated, scenario, 1 + 2'731 * i);
      if (truth.duration.deviation() > 1)
        replay_scores.add((duration - truth.duration.mean()) / truth.duration.deviation());
    }
  }
  comparison.expect_no_bias();
  EXPECT_NEAR(replay_scores.mean(), 0, kAllowedPooled / std::sqrt(replay_scores.count()));
  EXPECT_NEAR(replay_scores.deviation(), 1, kAllowedPooled / std::sqrt(replay_scores.count()));
  EXPECT_GE(open_chances, 0.7 * kProblemsPerShard) << "plans on time on 5% to 95% of days";
}

INSTANTIATE_TEST_SUITE_P(Shards, Agreement, ::testing::Range(0, kShards));

TEST(AgreementOnLateness, PricesSoftDeadlinesSkippingAndLooseBreaksMatchTheReference) {
  Comparison comparison;
  for (int seed = 0; seed < kProblemsPerShard / 2; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const Scenario scenario = scenario_with_lateness(seed);
    const reference::PlanFigures truth = simulate(scenario, kReferenceDays, kProblems + seed);
    for (const auto& [name, method] : {std::pair("simulation", models::Method::kSimulate),
                                       std::pair("exact", models::Method::kExact)}) {
      const models::Result result = evaluated(scenario, method, seed);
      comparison.compare(name, result, truth);
      comparison.compare_lateness(result, truth);
      if (method == models::Method::kExact) continue;
      check_mean_times(result, scenario);
      check_replay(result, scenario, 1 + seed);
    }
  }
  // Among the ten problems of a build with assertions, no break need be at risk.
  comparison.expect_no_bias(11, kProblemsPerShard < 100 ? 0 : kProblemsPerShard / 10);
}

// The reference's own error is far above that which the exact method states where it samples. So
// the truth here is the exact method's grid, which the test above holds to the reference, and a
// rush hour that no route lives to see makes it sample the same days.
TEST(AgreementOfErrors, TheStatedErrorOfASampledChanceIsHonest) {
  constexpr int kWanted = cases_of(60);
  constexpr double kGridError = 1e-5;
  Tally squares;
  for (int seed = 0; seed < kProblems && squares.count() < kWanted; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Scenario scenario = mixed_scenario(seed);
    if (!scenario.data.traffic.periods.empty() || scenario.randomness.travel_day_cv > 0) continue;
    const auto exact = [&] {
      return evaluated(scenario, models::Method::kExact, seed).plans[0].exact.value();
    };
    const models::ExactFigures truth = exact();
    if (truth.on_time_error > 0 || std::abs(truth.on_time - 0.5) > 0.49) continue;

    scenario.data.traffic.periods = {{.from = 0}, {.from = 5000, .factor = 1.7}};
    const models::ExactFigures sampled = exact();
    const double error = std::hypot(sampled.on_time_error / 3, kGridError);
    EXPECT_LE(sampled.on_time_error, kLargestChanceError);
    EXPECT_NEAR(sampled.on_time, truth.on_time, kAllowed * error);
    if (sampled.on_time_error > 0)
      squares.add(std::pow((sampled.on_time - truth.on_time) / error, 2));
  }
  ASSERT_EQ(squares.count(), kWanted);
  EXPECT_NEAR(std::sqrt(squares.mean()), 1, kAllowedPooled / std::sqrt(2.0 * kWanted));
}

}  // namespace
}  // namespace agreement
}  // namespace routesim::testing
