// The simulation, the exact method and the replay, held to the simulator in tests/reference.
#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <string>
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

constexpr int kShards = 5;
constexpr int kProblemsPerShard = cases_of(200);
constexpr int kProblems = kShards * kProblemsPerShard;
constexpr int kReferenceDays = 10'000;
constexpr int kProductDays = 16'384;
constexpr int kReplayedDays = 3;

/// In standard errors. Some 25,000 figures are compared one by one, and some 100 pooled.
constexpr double kAllowed = 5;
constexpr double kAllowedPooled = 4;

/// The caps on a difference's standard error. That on an amount is a share of the mean cost or
/// duration.
constexpr double kLargestChanceError = 0.007;
constexpr double kLargestCountError = 0.025;
constexpr double kLargestRelativeError = 0.012;
constexpr double kRounding = 1e-9;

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

  void expect_no_bias() const {
    EXPECT_EQ(scores_.size(), 2 * 10) << "two methods, ten figures";
    for (const auto& [name, z] : scores_) {
      EXPECT_GE(z.count(), kProblemsPerShard / 10) << name;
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
    check(name, got.probability, truth.mean(), std::hypot(error, stated_error_ / 3),
          1 / truth.count(), kLargestChanceError);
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
  std::vector<reference::Times> times;
  std::vector<reference::Halt> calls;
  std::vector<reference::Halt> rests;
};

Replayed read_replay(const routing::Schedule& schedule) {
  Replayed read;
  for (std::size_t i = 0; i <= schedule.visits.size(); ++i) {
    for (const routing::Pause& pause : schedule.pauses) {
      if (pause.before != i) continue;
      if (pause.depot) read.times.push_back({pause.travel});
      (pause.depot ? read.calls : read.rests)
          .push_back({pause.start - pause.waiting, pause.waiting, pause.start, pause.late});
    }
    if (i == schedule.visits.size()) break;
    const routing::Visit& visit = schedule.visits[i];
    read.times.push_back({visit.travel, visit.service});
    read.calls.push_back({visit.arrival, visit.waiting, visit.arrival + visit.waiting, visit.late});
  }
  const double end = schedule.departure + schedule.duration;
  read.times.push_back({schedule.return_travel});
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

void expect_same_day(const routing::Schedule& got, const reference::Itinerary& itinerary) {
  const Replayed replayed = read_replay(got);
  ASSERT_EQ(replayed.times.size(), itinerary.legs.size());
  const reference::Day truth = follow(itinerary, replayed.times);
  expect_same_halts("call ", replayed.calls, truth.calls);
  expect_same_halts("break ", replayed.rests, truth.rests);
  EXPECT_NEAR(got.departure, itinerary.departure, kRounding) << "replay";
  EXPECT_NEAR(got.travel, truth.travel, kRounding) << "replay";
  EXPECT_NEAR(got.duration, truth.duration, kRounding) << "replay";
  EXPECT_NEAR(got.overtime, truth.overtime, kRounding) << "replay";
  EXPECT_NEAR(got.cost, truth.cost, kRounding) << "replay";
  EXPECT_EQ(got.on_time, truth.on_time) << "replay";
}

/// Returns the plan's duration on that day.
double check_replay(const models::Result& result, const Scenario& scenario, std::uint64_t day) {
  const models::Replay replayed = models::replay(result, day);
  double duration = 0;
  for (std::size_t r = 0; r < scenario.plan.routes.size(); ++r) {
    SCOPED_TRACE("route " + std::to_string(r) + " on day " + std::to_string(day));
    expect_same_day(replayed.routes.at(r),
                    reference::itinerary_of(scenario.data, scenario.plan.routes[r]));
    duration += replayed.routes.at(r).duration;
  }
  return duration;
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

// The rest shows that the problems put each rule to the test.

using Change = std::function<void(Scenario&)>;

template <class Value>
Change all_stops(Value routing::Stop::*member, std::type_identity_t<Value> value = {}) {
  return [=](Scenario& scenario) {
    for (routing::Stop& stop : scenario.data.stops) stop.*member = value;
  };
}

Change each_vehicle(const std::function<void(routing::VehicleType&)>& change) {
  return [=](Scenario& scenario) { std::ranges::for_each(scenario.data.fleet, change); };
}

template <class Value>
Change all_vehicles(Value routing::VehicleType::*member, std::type_identity_t<Value> value = {}) {
  return each_vehicle([=](routing::VehicleType& vehicle) { vehicle.*member = value; });
}

Change each_break(const std::function<void(routing::Break&)>& change) {
  return each_vehicle([=](auto& vehicle) { std::ranges::for_each(vehicle.breaks, change); });
}

void keep_last(std::vector<routing::Window>& windows) {
  if (!windows.empty()) windows = {windows.back()};
}

/// For each rule, how to take it out of a scenario.
std::map<std::string, Change> removals() {
  using routing::Stop;
  using Vehicle = routing::VehicleType;
  return {
      {"windows", all_stops(&Stop::windows)},
      {"several windows",
       [](Scenario& s) {
         for (Stop& stop : s.data.stops) keep_last(stop.windows);
       }},
      {"set-ups", all_stops(&Stop::setup)},
      {"same place", all_stops(&Stop::place)},
      {"times by kind", all_stops(&Stop::by_kind)},
      {"releases", all_stops(&Stop::release)},
      {"prizes", all_stops(&Stop::prize)},
      {"breaks without windows",
       each_break([](auto& b) { b.duration *= b.windows.empty() ? 0 : 1; })},
      {"breaks' windows", each_break([](auto& b) { b.windows.clear(); })},
      {"breaks' several windows", each_break([](auto& b) { keep_last(b.windows); })},
      {"reloads", all_vehicles(&Vehicle::reload_time)},
      {"speed factor", all_vehicles(&Vehicle::speed_factor, 1)},
      {"service factor", all_vehicles(&Vehicle::service_factor, 1)},
      {"profiles", all_vehicles(&Vehicle::profile)},
      {"no start", each_vehicle([](Vehicle& v) { v.start = v.start.value_or(0); })},
      {"no end", each_vehicle([](Vehicle& v) { v.end = v.end.value_or(0); })},
      {"shift start", each_vehicle([](Vehicle& v) { v.shift.open = 0; })},
      {"shift end", each_vehicle([](Vehicle& v) { v.shift.close = routing::kUnlimited; })},
      {"max_duration", all_vehicles(&Vehicle::max_duration, routing::kUnlimited)},
      {"max_travel_time", all_vehicles(&Vehicle::max_travel_time, routing::kUnlimited)},
      {"fixed cost", all_vehicles(&Vehicle::fixed_cost)},
      {"cost per distance", all_vehicles(&Vehicle::cost_per_distance)},
      {"cost per time", all_vehicles(&Vehicle::cost_per_time)},
      {"cost per travel time", all_vehicles(&Vehicle::cost_per_travel_time)},
      {"overtime cost", all_vehicles(&Vehicle::overtime_cost)},
      {"given departures",
       [](Scenario& s) {
         for (routing::Route& route : s.plan.routes) route.departure.reset();
       }},
      {"route_cv", [](Scenario& s) { s.randomness.route_cv = 0; }},
      {"day_cv", [](Scenario& s) { s.randomness.day_cv = 0; }},
      {"travel_cv", [](Scenario& s) { s.randomness.travel_cv = 0; }},
  };
}

/// Whether two samples of the same luck are further apart than a comparison above allows.
bool would_show(const Tally& with, const Tally& without) {
  const double error = std::max(with.deviation(), without.deviation()) / std::sqrt(kReferenceDays);
  return std::abs(with.mean() - without.mean()) > kAllowed * error + kRounding;
}

TEST(AgreementProblems, LeavingOutAnyRuleWouldShowInOneOfFifty) {
  constexpr int kDays = 400;
  constexpr int kEnough = kProblems / 50;
  const std::map<std::string, Change> rules = removals();
  std::map<std::string, int> shown;
  for (int seed = 0; seed < kProblems; ++seed) {
    const auto is_done = [&](const auto& rule) { return shown[rule.first] == kEnough; };
    if (std::ranges::all_of(rules, is_done)) break;
    const Scenario scenario = mixed_scenario(seed);
    const reference::PlanFigures with = simulate(scenario, kDays, seed);
    for (const auto& rule : rules) {
      if (is_done(rule)) continue;
      Scenario changed = scenario;
      rule.second(changed);
      const reference::PlanFigures without = simulate(changed, kDays, seed);
      if (would_show(with.on_time, without.on_time) || would_show(with.cost, without.cost))
        ++shown[rule.first];
    }
  }
  for (const auto& rule : rules) EXPECT_EQ(shown[rule.first], kEnough) << rule.first;
}

/// For each turn that a day can take, whether one has taken it.
using Events = std::map<std::string, bool>;

void note_breaks(const reference::Itinerary& itinerary, const reference::Day& day, Events& seen) {
  std::size_t index = 0;
  for (const Leg& leg : itinerary.legs) {
    for (const routing::Break& pause : leg.breaks) {
      const reference::Halt& rest = day.rests[index++];
      const bool is_put_off = rest.start > rest.ready;
      seen["break at once in its window"] |= !pause.windows.empty() && !is_put_off && !rest.late;
      seen["break in mid-leg"] |= is_put_off && rest.waiting < kRounding;
      seen["break waited for"] |= rest.waiting > kRounding;
      seen["break late"] |= rest.late;
      seen["break put off past a window"] |= is_put_off && rest.ready > pause.windows[0].close;
      seen["break put off after another on its leg"] |= is_put_off && &pause != leg.breaks.data();
      seen["break before a reload"] |= leg.to == Leg::To::kReload;
      seen["break on the last leg"] |= leg.to == Leg::To::kEnd;
    }
  }
}

void note_calls(const reference::Itinerary& itinerary, const reference::Day& day, Events& seen) {
  for (std::size_t i = 0; i < day.calls.size(); ++i) {
    const Leg& leg = itinerary.legs[i];
    const reference::Halt& call = day.calls[i];
    seen["customer late"] |= call.late;
    seen["release waited for"] |= leg.to == Leg::To::kReload && call.waiting > 0;
    seen["later window waited for"] |=
        !leg.windows.empty() && call.waiting > 0 && call.ready > leg.windows[0].close;
  }
  seen["late by driving alone"] |=
      day.travel > itinerary.vehicle.max_travel_time && day.overtime == 0;
}

TEST(AgreementProblems, EveryTurnOfADayIsTakenInOneOfFifty) {
  std::map<std::string, int> problems;
  for (int seed = 0; seed < kProblems; ++seed) {
    const Scenario scenario = mixed_scenario(seed);
    Events seen = {{"shipment", !scenario.data.shipments.empty()}};
    for (const routing::Route& route : scenario.plan.routes) {
      const reference::Itinerary itinerary = reference::itinerary_of(scenario.data, route);
      seen["departure held for a release"] |=
          !route.departure && itinerary.departure > itinerary.vehicle.shift.open;
      for (const reference::Day& day : some_days(itinerary, scenario.randomness, 10, seed)) {
        note_breaks(itinerary, day, seen);
        note_calls(itinerary, day, seen);
      }
    }
    for (const auto& [event, happened] : seen) problems[event] += happened ? 1 : 0;
  }
  EXPECT_EQ(problems.size(), 14);
  for (const auto& [event, count] : problems) EXPECT_GE(count, kProblems / 50) << event;
}

}  // namespace
}  // namespace agreement
}  // namespace routesim::testing
