// `solve` against enumeration where trips vary too, so that the order of stops and the place of a
// break change a route's risk.

#include <array>
#include <cmath>
#include <functional>
#include <ostream>
#include <span>

#include "fixtures/enumeration.hpp"
#include "fixtures/fixtures.hpp"
#include "fixtures/random_rules.hpp"
#include "fixtures/solving.hpp"

namespace routesim::testing {
namespace {

struct NoisyFamily {
  const char* name;
  std::function<routing::Problem(int seed)> problem;
  int seeds;
  double route_cv = 0;
  double day_cv = 0;

  friend std::ostream& operator<<(std::ostream& out, const NoisyFamily& family) {
    return out << family.name;
  }
};

class UnderTravelNoise : public ::testing::TestWithParam<NoisyFamily> {};

TEST_P(UnderTravelNoise, SolveFindsTheOptimumByEnumeration) {
  const NoisyFamily& family = GetParam();
  const std::array<models::Target, 5> targets = {{{0.95}, {0.8}, {0, 0.97}, {0.9}, {0.7, 0, 0.93}}};
  const std::array noises = {0.31, 0.12, 0.23};
  const int seeds = dear_cases_of(family.seeds);
  int solvable = 0;
  for (int seed = 0; seed < seeds; ++seed) {
    const routing::Problem problem = family.problem(seed);
    const models::Target target = targets.at(seed % targets.size());
    const models::ModelOptions model{.route_cv = family.route_cv,
                                     .day_cv = family.day_cv,
                                     .travel_cv = noises.at(seed % noises.size())};
    const double optimum =
        optimum_by_enumeration({problem, models::make_service_model(problem, model)}, target);
    const models::PlanFigures found = solved(problem,
                                             {.target = target,
                                              .iterations = 15'000,
                                              .run = {.threads = 1, .explain = false},
                                              .departure = models::Departure::kEarliest},
                                             model)
                                          .plans.at(0);
    EXPECT_EQ(found.meets_target, !std::isinf(optimum)) << "seed " << seed;
    if (std::isinf(optimum)) continue;
    EXPECT_NEAR(exact_cost(found), optimum, 1e-6 * optimum) << "seed " << seed;
    ++solvable;
  }
  EXPECT_GE(solvable, (seeds + 2) / 3);
}

routing::Problem with_limits_only(int seed) { return random_problem(4 + seed % 2, seed); }

routing::Problem with_windows(int seed) {
  return random_problem_with_windows(4 + seed % 2, seed, seed / 2 % 2 == 1);
}

/// Those of even seeds have windows too.
routing::Problem with_breaks(int seed) { return random_problem_with(Rule::kBreaks, 4, seed); }

/// Service hardly varies, so only the trips can tell where a break is safe.
routing::Problem with_breaks_and_steady_service(int seed) {
  routing::ProblemData data = with_breaks(seed).data();
  for (routing::Stop& stop : std::span(data.stops).subspan(1)) stop.service_cv = 0.04;
  return routing::Problem(std::move(data));
}

routing::Problem with_all_rules(int seed) { return random_problem_with(Rule::kAll, 4, seed); }

INSTANTIATE_TEST_SUITE_P(
    Solve, UnderTravelNoise,
    ::testing::Values(NoisyFamily{"Limits", with_limits_only, 60},
                      NoisyFamily{"Windows", with_windows, 60},
                      NoisyFamily{"Breaks", with_breaks, 60},
                      NoisyFamily{"BreaksAndSteadyService", with_breaks_and_steady_service, 60},
                      NoisyFamily{"AllRules", with_all_rules, 40},
                      NoisyFamily{"LimitsAndARouteFactor", with_limits_only, 20, 0.17},
                      NoisyFamily{"WindowsAndBothFactors", with_windows, 20, 0.13, 0.09},
                      NoisyFamily{"BreaksAndBothFactors", with_breaks, 20, 0.13, 0.09}),
    ::testing::PrintToStringParamName());

}  // namespace
}  // namespace routesim::testing
