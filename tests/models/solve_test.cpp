#include <algorithm>
#include <cmath>

#include <tbb/global_control.h>

#include "fixtures/enumeration.hpp"
#include "fixtures/fixtures.hpp"
#include "fixtures/solving.hpp"
#include "models/advice/choices.hpp"
#include "models/exact/exact_route.hpp"
#include "models/pricing/risk_pricer.hpp"
#include "routing/generate/town.hpp"

namespace routesim::testing {
namespace {

using models::Algorithm;

class SmallProblems : public ::testing::TestWithParam<int> {};

TEST_P(SmallProblems, TheResultIsTheOptimumByEnumeration) {
  const std::array<models::Target, 5> targets = {{{0.95}, {0.8}, {0.99}, {0, 0.97}, {0}}};
  int solvable = 0;
  for (int seed = GetParam(); seed < GetParam() + dear_cases_of(50); ++seed) {
    const routing::Problem problem = random_problem(7 - seed % 4, seed);
    const models::Target target = targets.at(seed % targets.size());
    const double optimum =
        optimum_by_enumeration({problem, models::make_service_model(problem)}, target);
    const models::PlanFigures found =
        solved(problem,
               {.target = target, .iterations = 15'000, .run = {.threads = 1, .explain = false}})
            .plans.at(0);
    EXPECT_EQ(found.meets_target, !std::isinf(optimum)) << "seed " << seed;
    if (std::isinf(optimum)) continue;
    EXPECT_NEAR(exact_cost(found), optimum, 1e-6 * optimum) << "seed " << seed;
    ++solvable;
  }
  EXPECT_GE(solvable, dear_cases_of(30));
}

INSTANTIATE_TEST_SUITE_P(Solve, SmallProblems, ::testing::Values(0, 50, 100, 150, 200, 250));

TEST(Solve, ACustomerWhoCannotBeServedAloneMayBeServedOnTheWay) {
  const routing::Problem problem = Sheets{.stops = "id,demand\ndepot,0\na,1\nb,1\n",
                                          .fleet = "type,count,capacity,max_duration\nvan,2,5,9\n",
                                          .durations = "0,5,9\n6,0,2\n1,9,0\n"}
                                       .read();
  for (const Algorithm algorithm : {Algorithm::kAuto, Algorithm::kSrGcws, Algorithm::kCws}) {
    const models::Result result = solved(problem, {.algorithm = algorithm});
    EXPECT_EQ(result.plans[0].plan.routes, plan_of({{1, 2}}).routes);
    EXPECT_EQ(result.plans[0].cost.mean, 8);
  }
}

/// From each stop the next one round is 1 away, and all the others `far`.
routing::Problem one_way_ring(double far, double limit) {
  routing::ProblemData data = problem_without_travel(std::vector(7, 0.0), limit).data();
  std::vector<double> cells(64, far);
  for (std::size_t from = 0; from < 8; ++from) cells[from * 8 + (from + 7) % 8] = 1;
  data.durations = routing::Matrix::from_cells(8, cells);
  return routing::Problem(data);
}

TEST(Solve, AOneWayRingIsDrivenTheCheapWayRound) {
  // With the limit of 10, dropping any stop makes the route too long.
  for (const routing::Problem& ring :
       {one_way_ring(100, 1000), one_way_ring(100, 10), one_way_ring(routing::kNoRoad, 10)}) {
    EXPECT_EQ(solved(ring).plans[0].plan.routes, plan_of({{7, 6, 5, 4, 3, 2, 1}}).routes);
  }
}

TEST(Solve, OneMoreVehicleNeverCostsMore) {
  int compared = 0;
  for (int seed = 0; seed < 15; ++seed) {
    routing::ProblemData data = random_problem(6, seed).data();
    const models::PlanFigures before = solved(routing::Problem(data), {}, {.cv = 0}).plans[0];
    if (!before.meets_target) continue;
    ++compared;
    ++data.fleet[seed % 2].count;
    const models::PlanFigures after = solved(routing::Problem(data), {}, {.cv = 0}).plans[0];
    EXPECT_TRUE(after.meets_target) << "seed " << seed;
    EXPECT_LE(after.cost.mean, before.cost.mean + 1e-9) << "seed " << seed;
  }
  EXPECT_GE(compared, 12);
}

TEST(Solve, VehicleTypesAreChosenByCostAndCapacity) {
  for (const Algorithm algorithm : {Algorithm::kAuto, Algorithm::kSrGcws}) {
    const auto types_used = [&](const std::string& fleet) {
      std::vector<std::size_t> types;
      const models::Result result = solved(Sheets{.fleet = fleet}.read(), {.algorithm = algorithm});
      for (const routing::Route& route : result.plans[0].plan.routes)
        types.push_back(route.vehicle_type);
      return types;
    };
    EXPECT_THAT(types_used("type,count,capacity,cost_per_time\ndear,3,10,1000\ncheap,1,10,1\n"),
                ElementsAre(1));
    EXPECT_THAT(types_used("type,count,capacity,fixed_cost\nsmall,3,3,1\nlarge,1,4,500\n"),
                ElementsAre(0, 0, 1));
    EXPECT_THAT(types_used("type,count,capacity\nfirst,1,5\nalike,1,5\n"), ElementsAre(0, 1));
  }
}

TEST(Solve, EveryCapacityAndDistanceIsRespected) {
  const Sheets sheets{
      .stops = "id,demand_kg,demand_m3\ndepot,0,0\na,1,2\nb,1,2\nc,1,1\n",
      .fleet =
          "type,count,capacity_kg,capacity_m3,cost_per_time,cost_per_distance\nvan,3,9,3,0,1\n",
      .distances = "0,5,5,5\n5,0,9,9\n5,9,0,9\n5,1,9,0\n"};
  const models::PlanFigures plan = solved(sheets.read()).plans[0];
  EXPECT_EQ(plan.plan.routes, plan_of({{2}, {3, 1}}).routes);
  EXPECT_EQ(plan.cost.mean, 21);
}

TEST(Solve, WhatCannotBeServedIsNamedAndTheRestIsPlanned) {
  const auto expect_obstacle = [](const Sheets& sheets, const std::string& words,
                                  const std::string& left_out) {
    const models::Result result = solved(sheets.read());
    EXPECT_THAT(result.obstacles, ElementsAre(HasSubstr(words)));
    EXPECT_THAT(result.plans[0].violations, ElementsAre('"' + left_out + "\" is not visited"));
    EXPECT_FALSE(result.plans[0].meets_target);
  };
  expect_obstacle({.fleet = "type,count,capacity\nvan,3,3\n"},
                  R"("c" has a demand of 4, which no vehicle can carry)", "c");
  expect_obstacle({.fleet = "type,count,capacity\nvan,1,6\n"},
                  "the total demand is 9; the whole fleet carries 6",
                  "b");  // a and c cost less than a and b
  expect_obstacle({.stops = "id,demand,service\ndepot,0,0\na,2,5\nb,3,60\nc,4,7\n"},
                  R"("b" needs at least 100 there and back with service; the longest shift is 60)",
                  "b");
  expect_obstacle({.durations = "0,1,,1\n1,0,,1\n1,1,0,1\n1,1,,0\n"}, R"(no road leads to "b")",
                  "b");
}

TEST(Solve, ATightFleetIsNotFoundNeverImpossible) {
  const models::Result result = solved(Sheets{.stops = "id,demand\ndepot,0\na,3\nb,3\nc,3\n",
                                              .fleet = "type,count,capacity\nvan,2,5\n"}
                                           .read());
  EXPECT_THAT(result.obstacles,
              ElementsAre(AllOf(HasSubstr("not found"), Not(HasSubstr("impossible")))));
  EXPECT_THAT(result.plans[0].violations, ElementsAre(HasSubstr("is not visited")));
}

TEST(Solve, AMissedTargetGivesTheMostReliablePlanAndACheckedReason) {
  const models::Result alone =
      solved(problem_without_travel({1, 1}, 2), {}, {.family = sim::Family::kExponential});
  EXPECT_NEAR(exact_chance(alone.plans[0]), std::pow(-std::expm1(-2), 2), 1e-6);
  EXPECT_THAT(alone.obstacles, Contains(HasSubstr(R"("c1" is late on 13.5% of days)")));

  routing::ProblemData data = problem_without_travel({1, 1}, 4).data();
  data.fleet[0].count = 1;
  EXPECT_THAT(solved(routing::Problem(data), {}, {.family = sim::Family::kExponential}).obstacles,
              Contains(HasSubstr("from 0.9084 to 0.9637")));
}

TEST(Solve, DegenerateProblemsWork) {
  for (const Algorithm algorithm : {Algorithm::kAuto, Algorithm::kSrGcws, Algorithm::kCws}) {
    for (const std::vector<double>& services : {std::vector<double>{}, {5}, {5, 5}, {0, 0}}) {
      const models::PlanFigures plan =
          solved(problem_without_travel(services, 100), {.algorithm = algorithm}, {.cv = 0.2})
              .plans.at(0);
      EXPECT_TRUE(plan.meets_target);
      EXPECT_NEAR(exact_cost(plan),
                  services.empty() ? 0 : services[0] * static_cast<double>(services.size()), 1e-9);
    }
  }
}

TEST(Solve, ThreadsChangeNothing) {
  const tbb::global_control allowance(tbb::global_control::max_allowed_parallelism, 5);
  const routing::Problem town = routing::generate_town({.customers = 150});
  for (const auto& [algorithm, iterations] :
       {std::pair(Algorithm::kAuto, 4000), std::pair(Algorithm::kSrGcws, 40)}) {
    const auto plans_on = [&, algorithm = algorithm, iterations = iterations](int threads) {
      const std::string json =
          to_json(solved(town, {.algorithm = algorithm,
                                .iterations = iterations,
                                .run = {.replications = 20'000, .threads = threads}}));
      return json.substr(json.find("\"plans\""));
    };
    const std::string alone = plans_on(1);
    EXPECT_TRUE(alone == plans_on(2) && alone == plans_on(5));
  }
}

TEST(Solve, TargetsAreMetAndNotOvershot) {
  const routing::Problem town = routing::generate_town({.customers = 80, .seed = 2});
  const models::Result whole = solved(town, {.iterations = 40'000});
  EXPECT_THAT(exact_chance(whole.plans[0]), AllOf(::testing::Ge(0.95), ::testing::Lt(0.965)));
  EXPECT_LT(exact_cost(whole.mean_time_plan.value()), exact_cost(whole.plans[0]));
  EXPECT_NE(whole.plans.at(0).plan.routes, whole.plans.at(1).plan.routes);

  const models::PlanFigures each =
      solved(town, {.target = {0, 0.99}, .iterations = 20'000}).plans[0];
  for (const models::RouteFigures& route : each.routes) EXPECT_GE(route.exact_on_time, 0.99);
  EXPECT_LT(exact_chance(each), 0.985);
}

TEST(Solve, CustomersMovedDoNotDependOnTheOrderOfRoutesOrStops) {
  const routing::Plan plan{{{0, {1, 2, 3, 4}}, {0, {5, 6, 7}}}};
  EXPECT_EQ(models::customers_moved(plan, {{{0, {7, 5, 6}}, {0, {4, 3, 2, 1}}}}), 0);
  EXPECT_EQ(models::customers_moved(plan, {{{0, {5, 6, 1}}, {0, {7, 2, 3, 4}}}}), 2);
  EXPECT_EQ(models::customers_moved(plan, {{{0, {1, 2, 3, 4, 5, 6, 8}}}}), 4);
}

TEST(Solve, TheOtherPlansAreNoTwinsAndOneOfThemCostsLittleMore) {
  const auto check = [](std::uint64_t seed, const models::SolveOptions& options,
                        const models::ModelOptions& model) {
    const models::Result result =
        solved(routing::generate_town({.customers = 60, .seed = seed}), options, model);
    ASSERT_EQ(result.plans.size(), 3);
    const models::PlanFigures& first = result.plans[0];
    EXPECT_TRUE(result.plans[1].meets_target) << "seed " << seed;
    EXPECT_LT(exact_cost(result.plans[1]), 1.05 * exact_cost(first)) << "seed " << seed;
    for (const models::PlanFigures& other : std::span(result.plans).subspan(1)) {
      EXPECT_TRUE(models::customers_moved(first.plan, other.plan) >= 6 ||
                  other.routes.size() != first.routes.size() ||
                  std::abs(exact_chance(other) - exact_chance(first)) >=
                      0.039 * (1 - exact_chance(first)) ||
                  exact_cost(other) < 0.995 * exact_cost(first))
          << "seed " << seed;
    }
  };
  for (int seed = 1; seed < cases_of(5); ++seed) check(seed, {}, {});
  for (int seed = 1; seed <= cases_of(10); ++seed) check(seed, {.iterations = 20'000}, {.cv = 0.4});
}

// One long wait in a route is likely enough to matter and two are not, so the best plan has as few
// routes as leave room for one.
TEST(Solve, RareLongWaitsDoNotScareTheSearchIntoShortRoutes) {
  routing::ProblemData data = problem_without_travel(std::vector(60, 10.0), 240).data();
  data.fleet[0].count = 60;
  data.fleet[0].fixed_cost = 100;
  const routing::Problem problem(data);
  const sim::Distribution stop = sim::Distribution::mixture(
      {{0.999, sim::Distribution::gamma(100, 0.1)}, {0.001, sim::Distribution::fixed(120)}});
  const models::ServiceModel model(std::vector(problem.stops().size(), stop));
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    const models::PlanFigures plan =
        models::solve(
            problem, model,
            {.target = {0.9995}, .iterations = 20'000, .run = {.replications = 1000, .seed = seed}})
            .plans[0];
    EXPECT_TRUE(plan.meets_target);
    EXPECT_EQ(plan.routes.size(), 5) << "seed " << seed;  // of 12 stops: 110 + 120 is within 240
  }
}

TEST(Solve, AMixtureWithNoSpreadIsPlannedLikeAFixedTime) {
  const sim::Distribution five = sim::Distribution::fixed(5);
  const models::ServiceModel model(
      std::vector(3, sim::Distribution::mixture({{1, five}, {1, five}})));
  const models::Result result = models::solve(problem_without_travel({5, 5}, 20), model,
                                              {.iterations = 500, .run = {.replications = 1000}});
  EXPECT_TRUE(result.plans[0].meets_target);
  EXPECT_NEAR(result.plans[0].cost.mean, 10, 1e-6);
}

TEST(RiskPricer, LongLegsToTheDepotCarryMostOfTheTravelNoise) {
  routing::ProblemData data = problem_without_travel(std::vector(9, 1.0), 270).data();
  std::vector<double> cells(100, 1);
  for (std::size_t stop = 1; stop < 10; ++stop) cells[stop] = cells[10 * stop] = 100;
  data.durations = routing::Matrix::from_cells(10, cells);
  const routing::Problem problem(data);
  const models::StochasticProblem stochastic(
      problem, models::make_service_model(problem, {.travel_cv = 0.15}));
  const models::RiskCalibration untaught;
  const models::RiskPricer pricer(stochastic, 0, untaught);
  models::RiskPricer::Terms terms;
  for (const routing::StopIndex stop : problem.customers()) terms += pricer.terms(stop);
  const double truth = exact_route(stochastic, {0, problem.customers()}).late.value;
  EXPECT_NEAR(pricer.estimate(0, {208, 208}, terms).hazard.value, truth, 0.1 * truth);
  EXPECT_GT(truth, 0.005);
}

TEST(Solve, FewerPlansThanAskedForAreNoted) {
  EXPECT_THAT(solved(problem_without_travel({1}, 10), {.top = 10}).notes,
              Contains(HasSubstr("Of the 10 plans asked for")));
}

TEST(Solve, TheTargetHoldsOnFreshDaysWhenDaysAreNotIndependent) {
  const routing::Problem town = routing::generate_town({.customers = 40});
  const models::PlanFigures plan =
      solved(town, {.iterations = 15'000, .run = {.replications = 300'000}},
             {.route_cv = 0.1, .day_cv = 0.1, .travel_cv = 0.1})
          .plans[0];
  EXPECT_TRUE(plan.meets_target);
  EXPECT_THAT(plan.on_time.low, AllOf(::testing::Ge(0.95), ::testing::Lt(0.985)));
}

TEST(Solve, NoPlanOnTheFrontierIsBeatenOnBothCounts) {
  std::vector<models::PlanFigures> plans =
      solved(routing::generate_town({.customers = 60}), {.iterations = 40'000, .frontier = true})
          .plans;
  ASSERT_GE(plans.size(), 5);
  EXPECT_TRUE(plans[0].meets_target);
  std::ranges::sort(plans, {}, exact_cost);
  EXPECT_TRUE(std::ranges::is_sorted(plans, {}, exact_chance));
  EXPECT_LT(exact_chance(plans.front()), 0.9);
  EXPECT_GT(exact_chance(plans.back()), 0.99);
}

TEST(Solve, AnInitialPlanIsNeverMadeWorse) {
  const routing::Problem town = routing::generate_town({.customers = 50});
  const models::PlanFigures good = solved(town, {.iterations = 20'000}).plans[0];
  for (const Algorithm algorithm : {Algorithm::kAuto, Algorithm::kCws}) {
    const models::PlanFigures again =
        solved(town, {.algorithm = algorithm, .iterations = 30, .initial = good.plan}).plans[0];
    EXPECT_TRUE(again.meets_target);
    EXPECT_LE(exact_cost(again), exact_cost(good));
  }
  EXPECT_THAT(solved(town, {.initial = plan_of({{1, 2, 2}})}).plans[0].violations, IsEmpty());
}

TEST(Solve, ACancelledSearchStillReportsAPlan) {
  int reports = 0;
  std::atomic<bool> enough = false;
  const models::Result result =
      solved(routing::generate_town({}),
             {.iterations = 1'000'000'000,
              .run = {.on_progress = [&](const models::Progress&) { enough = ++reports >= 3; },
                      .cancelled = [&] { return enough.load(); }}});
  EXPECT_TRUE(result.was_cancelled);
  EXPECT_THAT(result.plans.at(0).violations, IsEmpty());
}

TEST(Solve, ARouteMayStartAnywhereAndEndAtItsLastStop) {
  const Sheets sheets{.stops = "id,demand\ndepot,0\na,1\nb,1\nc,0\n",
                      .fleet = "type,count,capacity,start,end\nvan,1,9,c,none\n"};
  EXPECT_EQ(solved(sheets.read()).plans[0].cost.mean, 17);  // c, a, b and no further
}

// Together the four are on time on 57% of days, and in pairs on 83%.
TEST(Solve, ASearchThatEndsShortOfItsTargetHalvesTheRiskiestRoute) {
  routing::ProblemData data = problem_without_travel({1, 1, 1, 1}, 4).data();
  data.fleet[0].fixed_cost = 1000;
  const routing::Problem problem(data);
  const models::Result result = models::solve(
      problem, models::make_service_model(problem, {.family = sim::Family::kExponential}),
      {.target = {0.8}, .iterations = 1, .initial = plan_of({{1, 2, 3, 4}})});
  EXPECT_NEAR(result.plans[0].exact.value_or(models::ExactFigures()).on_time,
              std::pow(1 - erlang_tail(2, 4), 2), 1e-5);
}

}  // namespace
}  // namespace routesim::testing
