// `solve` against enumeration where lateness has a price, or the target is a share of the drops.

#include <algorithm>
#include <array>
#include <cmath>

#include "fixtures/enumeration.hpp"
#include "fixtures/fixtures.hpp"
#include "fixtures/solving.hpp"
#include "reference/optimum.hpp"

namespace routesim::testing {
namespace {

/// Odd seeds have soft deadlines, and every fifth has customers who turn a late van away.
routing::ProblemData with_late_terms(int customers, int seed, bool is_priced) {
  routing::ProblemData data = random_problem_with_windows(customers, seed, true).data();
  routing::Random random(seed + 311);
  for (routing::Stop& stop : data.stops) {
    if (stop.is_depot) continue;
    const routing::Window last =
        stop.windows.empty() ? routing::Window{0, 120} : stop.windows.back();
    if (seed % 2 == 1 && random.chance(0.7))
      stop.due = std::lerp(last.open, std::min(last.close, last.open + 120), random.unit());
    if (is_priced && random.chance(0.7)) stop.late_cost = 2.3 * random.unit();
    if (is_priced && random.chance(0.7)) stop.late_fee = 47 * random.unit();
    if (seed % 5 == 4) stop.when_late = routing::WhenLate::kSkip;
  }
  for (routing::VehicleType& type : data.fleet)
    type.shift.close = std::min(type.shift.close, 260.0);
  return data;
}

/// Counts the problems that have a plan.
int solve_with_fixed_times(const routing::ProblemData& data) {
  const double optimum = reference::optimum_with_mean_times(data, 0.2);
  if (std::isinf(optimum)) return 0;
  const models::PlanFigures found =
      solved(routing::Problem(data), {.iterations = 5000, .run = {.threads = 1}}, {.cv = 0})
          .plans.at(0);
  EXPECT_TRUE(found.meets_target);
  EXPECT_NEAR(reference::cost_with_mean_times(data, found.plan), found.cost.mean, 1e-6);
  // The reference tries departures on a grid only.
  EXPECT_LE(found.cost.mean, optimum + 1e-6);
  EXPECT_GE(found.cost.mean, optimum * 0.99);
  return 1;
}

TEST(SolveWithLateness, WithFixedTimesWeighsPricesAgainstWaitingAndDriving) {
  const int seeds = dear_cases_of(80);
  int solvable = 0;
  for (int seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    solvable += solve_with_fixed_times(with_late_terms(5, seed, true));
  }
  EXPECT_GE(solvable, (seeds + 1) / 2);
}

TEST(SolveWithLateness, WithFixedTimesAllowsForBreaksThatAreEarned) {
  const int seeds = dear_cases_of(40);
  int solvable = 0;
  for (int seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    routing::ProblemData data = random_problem(5, seed).data();
    for (routing::VehicleType& type : data.fleet) {
      type.shift.close = 300;
      type.breaks = {{.duration = 11.5}};
      (seed % 2 == 0 ? type.breaks[0].after_work : type.breaks[0].after_driving) = 31.7 + seed % 7;
    }
    solvable += solve_with_fixed_times(data);
  }
  EXPECT_GE(solvable, (seeds + 2) / 3);
}

void expect_optima(const std::vector<models::Target>& targets, bool is_priced) {
  const int seeds = dear_cases_of(48);
  int solvable = 0;
  for (int seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const routing::Problem problem(with_late_terms(5, seed, is_priced));
    const models::Target target = targets.at(seed / 2 % targets.size());
    const double optimum =
        optimum_by_enumeration({problem, models::make_service_model(problem)}, target);
    if (std::isinf(optimum)) continue;
    const models::PlanFigures found = solved(problem, {.target = target,
                                                       .iterations = 15'000,
                                                       .run = {.threads = 1, .explain = false},
                                                       .departure = models::Departure::kEarliest})
                                          .plans.at(0);
    EXPECT_TRUE(found.meets_target);
    // Some of these routes are sampled, so plans that differ by less than their errors count as
    // equal.
    EXPECT_NEAR(exact_cost(found), optimum, 3e-4 * optimum);
    ++solvable;
  }
  EXPECT_GE(solvable, (seeds + 2) / 3);
}

TEST(SolveWithLateness, FindsTheLeastExpectedCostWithPrices) {
  expect_optima({{}, {}, {0.9}}, true);
}

TEST(SolveWithLateness, FindsTheCheapestPlanForAShareOfDrops) {
  expect_optima({{.on_time_share = 0.99},
                 {.on_time_share = 0.85},
                 {.reliability = 0.9, .on_time_share = 0.97}},
                false);
}

}  // namespace
}  // namespace routesim::testing
