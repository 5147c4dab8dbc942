// `solve` against enumeration where the hour matters.

#include <algorithm>
#include <array>
#include <cmath>

#include "fixtures/enumeration.hpp"
#include "fixtures/fixtures.hpp"
#include "fixtures/solving.hpp"
#include "reference/optimum.hpp"

namespace routesim::testing {
namespace {

/// Periods of a few legs each, with factors or, for some seeds, matrices of their own.
routing::ProblemData with_rush_hours(int customers, int seed) {
  routing::ProblemData data = (seed % 3 == 0 ? random_problem(customers, seed)
                                             : random_problem_with_windows(customers, seed, true))
                                  .data();
  routing::Random random(seed + 77);
  const std::size_t size = data.durations.size();
  for (double from = 0; from < 170; from += 9 + 31 * random.unit()) {
    data.traffic.periods.push_back({from, 0.6 + 0.9 * random.unit()});
    if (seed % 4 != 1) continue;
    std::vector<double> cells(size * size);
    for (std::size_t i = 0; i < cells.size(); ++i)
      cells[i] = data.durations(i / size, i % size) * (0.7 + 0.6 * random.unit());
    data.traffic.periods.back().durations = routing::Matrix::from_cells(size, std::move(cells));
  }
  for (routing::VehicleType& type : data.fleet)
    type.shift.close = std::min(type.shift.close, 260.0);
  return data;
}

// The reference tries departures on a grid only, so a plan that it confirms may be a hair cheaper.
TEST(SolveUnderTraffic, WithFixedTimesFindsTheBestOrderAndDepartures) {
  const int seeds = dear_cases_of(80);
  int solvable = 0;
  for (int seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const routing::ProblemData data = with_rush_hours(5, seed);
    const double optimum = reference::optimum_with_mean_times(data, 0.2);
    const models::PlanFigures found =
        solved(routing::Problem(data), {.iterations = 5000, .run = {.threads = 1}}, {.cv = 0})
            .plans.at(0);
    if (std::isinf(optimum)) continue;
    ++solvable;
    ASSERT_TRUE(found.meets_target);
    EXPECT_NEAR(reference::cost_with_mean_times(data, found.plan), found.cost.mean, 1e-6);
    EXPECT_LE(found.cost.mean, optimum + 1e-6);
    EXPECT_GE(found.cost.mean, optimum * 0.99);
  }
  EXPECT_GE(solvable, (seeds + 1) / 2);
}

// Costs are sampled here, so plans that differ by less than their errors count as equal.
TEST(SolveUnderTraffic, WithNoiseFindsTheOptimumByEnumeration) {
  const std::array<models::Target, 3> targets = {{{0.95}, {0.8}, {0, 0.93}}};
  const models::ModelOptions model{.route_cv = 0.07, .travel_variance_per_mean = 0.21};
  const int seeds = dear_cases_of(40);
  int solvable = 0;
  for (int seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const routing::Problem problem(with_rush_hours(4, seed));
    const models::Target target = targets.at(seed / 3 % targets.size());
    const double optimum =
        optimum_by_enumeration({problem, models::make_service_model(problem, model)}, target);
    const models::PlanFigures found = solved(problem,
                                             {.target = target,
                                              .iterations = 10'000,
                                              .run = {.threads = 1, .explain = false},
                                              .departure = models::Departure::kEarliest},
                                             model)
                                          .plans.at(0);
    EXPECT_EQ(found.meets_target, !std::isinf(optimum));
    if (std::isinf(optimum)) continue;
    EXPECT_NEAR(exact_cost(found), optimum, 3e-4 * optimum);
    ++solvable;
  }
  EXPECT_GE(solvable, (seeds + 2) / 3);
}

TEST(SolveUnderTraffic, TheSavingsMethodsKeepTheWindowsAtThePaceOfTheHour) {
  int solved_ones = 0;
  for (int seed = 0; seed < cases_of(20); ++seed) {
    routing::ProblemData data = with_rush_hours(9, seed);
    for (routing::VehicleType& type : data.fleet) type.count = 9;
    const auto algorithm = seed % 2 == 0 ? models::Algorithm::kCws : models::Algorithm::kSrGcws;
    const models::PlanFigures found =
        solved(routing::Problem(data), {.algorithm = algorithm, .iterations = 30}, {.cv = 0})
            .plans.at(0);
    if (!found.left_out.empty()) continue;
    ++solved_ones;
    EXPECT_LT(found.plan.routes.size(), 9) << "seed " << seed;
    EXPECT_NEAR(reference::cost_with_mean_times(data, found.plan), found.cost.mean, 1e-6)
        << "seed " << seed;
  }
  EXPECT_GE(solved_ones, cases_of(20) / 2);
}

}  // namespace
}  // namespace routesim::testing
