#include <algorithm>
#include <cmath>

#include <tbb/global_control.h>

#include "fixtures/enumeration.hpp"
#include "fixtures/fixtures.hpp"
#include "fixtures/solving.hpp"
#include "routing/generate/town.hpp"

namespace routesim::testing {
namespace {

using models::Algorithm;
using models::Departure;

class SmallProblemsWithWindows : public ::testing::TestWithParam<int> {};

// Half have departures that are free of cost, and half have them fixed.
TEST_P(SmallProblemsWithWindows, TheResultIsTheOptimumOverEveryOrder) {
  const std::array<models::Target, 7> targets = {
      {{0.95}, {0.8}, {0.99}, {0, 0.97}, {0, 0, 0.98}, {0.7, 0, 0.95}, {0}}};
  int solvable = 0;
  for (int seed = GetParam(); seed < GetParam() + dear_cases_of(50); ++seed) {
    const bool pays = seed / 4 % 2 == 1;
    const routing::Problem problem = random_problem_with_windows(7 - seed % 4, seed, pays);
    const models::Target target = targets.at(seed % targets.size());
    const double optimum =
        optimum_by_enumeration({problem, models::make_service_model(problem)}, target);
    const models::PlanFigures found =
        solved(problem, {.target = target,
                         .iterations = 15'000,
                         .run = {.threads = 1, .explain = false},
                         .departure = pays ? Departure::kEarliest : Departure::kBest})
            .plans.at(0);
    EXPECT_EQ(found.meets_target, !std::isinf(optimum)) << "seed " << seed;
    if (std::isinf(optimum)) continue;
    EXPECT_NEAR(exact_cost(found), optimum, 1e-6 * optimum) << "seed " << seed;
    ++solvable;
  }
  EXPECT_GE(solvable, dear_cases_of(30));
}

INSTANTIATE_TEST_SUITE_P(Solve, SmallProblemsWithWindows,
                         ::testing::Values(0, 50, 100, 150, 200, 250));

routing::Problem town_with_windows(std::size_t customers, std::size_t depots = 2) {
  return routing::generate_town({.customers = customers, .windows = true, .depots = depots});
}

TEST(SolveWindows, EveryAlgorithmKeepsTheWindows) {
  // The cheap way round, a b c, reaches c at 30.
  const Sheets sheets{.stops = "id,demand,service,close\ndepot,0,0,\na,2,5,\nb,3,6,\nc,4,7,29\n",
                      .fleet = "type,count,capacity\nvan,2,10\n"};
  EXPECT_EQ(solved(sheets.read()).plans[0].cost.mean, 10 + 9 + 14 + 21 + 18);  // a c b
  const routing::Problem town = town_with_windows(40);
  for (const Algorithm algorithm : {Algorithm::kAuto, Algorithm::kSrGcws, Algorithm::kCws}) {
    const models::PlanFigures plan =
        solved(town, {.algorithm = algorithm, .iterations = 200}, {.cv = 0}).plans[0];
    EXPECT_TRUE(plan.meets_target);
    EXPECT_LT(plan.routes.size(), 10);
  }
  EXPECT_TRUE(
      solved(town, {.algorithm = Algorithm::kSrGcws, .iterations = 200}).plans[0].meets_target);
}

TEST(SolveWindows, EachCustomerIsServedFromTheNearerDepot) {
  const Sheets sheets{.stops = "id,x,y,demand\nwest,0,0,0\neast,100,0,0\na,3,4,1\nb,94,8,1\n",
                      .fleet = "type,count,capacity,start,end\nw,1,9,west,west\ne,1,9,east,east\n",
                      .durations = "",
                      .options = {.speed = 1}};
  for (const Algorithm algorithm : {Algorithm::kAuto, Algorithm::kSrGcws})
    EXPECT_EQ(solved(sheets.read(), {.algorithm = algorithm}).plans[0].cost.mean, 30);
}

TEST(SolveWindows, AVehicleLeavesLateForASecondWindowIfThatSavesWaiting) {
  routing::ProblemData data = problem_without_travel({5, 5}, 100).data();
  data.fleet[0].count = 1;
  data.stops[1].windows = {{0, 10}, {290.5, 300}};
  data.stops[2].windows = {{307.25, 400}};
  const models::PlanFigures plan = solved(routing::Problem(data)).plans[0];
  EXPECT_EQ(plan.plan.routes.at(0).departure, 300);
  EXPECT_EQ(plan.cost.mean, 12.25);
}

TEST(SolveWindows, ASetUpTimeThatStopsShareIsChargedOnce) {
  routing::ProblemData data = problem_without_travel(std::vector(5, 1.5), 20).data();
  data.fleet[0].count = 1;
  for (routing::Stop& stop : std::span(data.stops).subspan(1)) {
    stop.setup = 10;
    stop.place = 1;
  }
  for (const Algorithm algorithm : {Algorithm::kAuto, Algorithm::kCws}) {
    const models::PlanFigures plan =
        solved(routing::Problem(data), {.algorithm = algorithm}, {.cv = 0.1}).plans[0];
    EXPECT_TRUE(plan.meets_target);
    EXPECT_NEAR(exact_cost(plan), 17.5, 1e-9);
  }
}

TEST(SolveWindows, TargetsAreMetAndNotOvershot) {
  const routing::Problem town = town_with_windows(50);
  const models::PlanFigures whole = solved(town, {.iterations = 10'000}).plans[0];
  EXPECT_THAT(exact_chance(whole), AllOf(::testing::Ge(0.95), ::testing::Lt(0.96)));
  for (const routing::Route& route : whole.plan.routes)
    EXPECT_EQ(std::fmod(route.departure.value(), 60), 0);

  const models::PlanFigures each =
      solved(town, {.target = {0, 0, 0.9}, .iterations = 10'000}).plans[0];
  double weakest = 1;
  for (const models::RouteFigures& route : each.routes)
    weakest = std::min(weakest, route.weakest_stop.value().on_time.probability);
  EXPECT_THAT(weakest, AllOf(::testing::Ge(0.9), ::testing::Lt(0.97)));
  EXPECT_LT(exact_cost(each), exact_cost(whole));
}

TEST(SolveWindows, TheTargetHoldsOnFreshDaysUnderEveryModel) {
  const routing::Problem town = town_with_windows(30);
  const std::array<std::string, 3> models = {
      "route_cv = 0.15\nday_cv = 0.05\ntravel_cv = 0.1\n",
      "[default]\nfamily = \"empirical\"\nvalues = [120, 180, 180, 300, 420, 1260]\n",
      "[default]\nfamily = \"weibull\"\ncv = 1.1\ncap = 2400\n"};
  for (const std::string& text : models) {
    const models::PlanFigures plan =
        models::solve(town, model_from(text, town),
                      {.iterations = 6000, .top = 1, .run = {.explain = false}})
            .plans[0];
    EXPECT_TRUE(plan.meets_target) << text;
    EXPECT_THAT(plan.on_time.high, AllOf(::testing::Ge(0.95), ::testing::Lt(0.99))) << text;
  }
}

TEST(SolveWindows, TheFrontierAndAnInitialPlan) {
  const routing::Problem town = town_with_windows(30);
  std::vector<models::PlanFigures> plans =
      solved(town, {.iterations = 12'000, .frontier = true}).plans;
  ASSERT_GE(plans.size(), 5);
  const models::PlanFigures good = plans[0];
  EXPECT_TRUE(good.meets_target);
  std::ranges::sort(plans, {}, exact_cost);
  EXPECT_TRUE(std::ranges::is_sorted(plans, {}, exact_chance));
  const models::PlanFigures again = solved(town, {.iterations = 30, .initial = good.plan}).plans[0];
  EXPECT_TRUE(again.meets_target);
  EXPECT_LE(exact_cost(again), exact_cost(good));
}

TEST(SolveWindows, ThreadsChangeNothing) {
  const tbb::global_control allowance(tbb::global_control::max_allowed_parallelism, 5);
  const routing::Problem town = town_with_windows(120, 3);
  const auto plans_on = [&](int threads) {
    const std::string json =
        to_json(solved(town, {.iterations = 2000, .run = {.threads = threads}}));
    return json.substr(json.find("\"plans\""));
  };
  const std::string alone = plans_on(1);
  EXPECT_TRUE(alone == plans_on(2) && alone == plans_on(5));
}

TEST(SolveWindows, AWindowOutOfReachIsNamedAndTheRestIsPlanned) {
  const auto obstacles_with = [](const std::string& window,
                                 const models::ModelOptions& model = {}) {
    return solved(
               Sheets{
                   .stops =
                       "id,demand,service,open,close\ndepot,0,0,0,200\na,2,5,,\nb,3,6,,\nc,4,7," +
                       window + "\n"}
                   .read(),
               {}, model)
        .obstacles;
  };
  // The quickest way to c is through a, in 24.
  EXPECT_THAT(obstacles_with("0,24"), IsEmpty());
  EXPECT_THAT(
      obstacles_with("0,23.5"),
      ElementsAre(AllOf(HasSubstr(R"("c" cannot be reached in time: its window closes at 23.5)"),
                        HasSubstr("before 24"))));
  EXPECT_THAT(obstacles_with("181,190"), IsEmpty());
  EXPECT_THAT(
      obstacles_with("181.5,190"),
      ElementsAre(HasSubstr(R"(reach "c" within its window, 181.5 to 190, and still end)")));
}

TEST(SolveWindows, AWindowThatCannotBeKeptReliablyIsNamed) {
  const Sheets sheets{.stops = "id,demand,close\ndepot,0,\na,1,11\n", .durations = "0,10\n10,0\n"};
  const double sigma = std::sqrt(std::log1p(0.04));
  const double missed = std::erfc((std::log(1.1) / sigma + sigma / 2) / std::sqrt(2)) / 2;
  const models::Result result = solved(sheets.read(), {.target = {0, 0, 0.9}}, {.travel_cv = 0.2});
  EXPECT_FALSE(result.plans[0].meets_target);
  EXPECT_NEAR(missed, 0.2809, 5e-5);
  EXPECT_THAT(result.obstacles, ElementsAre(AllOf(HasSubstr(R"("a" cannot be served reliably)"),
                                                  HasSubstr("missed on 28.09% of days"))));
}

}  // namespace
}  // namespace routesim::testing
