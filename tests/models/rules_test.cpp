#include <algorithm>
#include <cmath>

#include "fixtures/enumeration.hpp"
#include "fixtures/fixtures.hpp"
#include "fixtures/random_rules.hpp"
#include "fixtures/solving.hpp"
#include "routesim/models/replay.hpp"

namespace routesim::testing {
namespace {

class EachRule : public ::testing::TestWithParam<int> {
 protected:
  [[nodiscard]] static Rule rule() { return static_cast<Rule>(GetParam()); }
};

TEST_P(EachRule, SolveFindsTheOptimumByEnumeration) {
  const std::array<models::Target, 4> targets = {{{0.95}, {0.8}, {0, 0.97}, {0}}};
  int solvable = 0;
  for (int seed = 0; seed < dear_cases_of(30); ++seed) {
    const routing::Problem problem =
        random_problem_with(rule(), rule() == Rule::kAll ? 4 : 5, seed);
    const models::Target target = targets.at(seed / 2 % targets.size());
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
  EXPECT_GE(solvable, dear_cases_of(10));
}

/// A plan for mean times is tight, so that its chances are far from 0 and 1.
models::Result evaluated_tightly(Rule rule, int seed) {
  const routing::Problem problem = random_problem_with(rule, 12, seed);
  const routing::Plan plan =
      solved(problem, {.iterations = 400}, {.family = sim::Family::kFixed}).plans.at(0).plan;
  const models::ModelOptions options{.route_cv = seed % 3 == 1 ? 0.2 : 0,
                                     .travel_cv = seed % 3 == 2 ? 0.15 : 0};
  return evaluate(problem, models::make_service_model(problem, options), {plan},
                  {.run = {.replications = 40'000}});
}

TEST_P(EachRule, SimulatedAndExactFiguresAgree) {
  for (int seed = 0; seed < cases_of(12); ++seed) {
    const models::Result result = evaluated_tightly(rule(), seed);
    const models::PlanFigures& plan = result.plans[0];
    EXPECT_TRUE(agrees(plan.on_time, exact_chance(plan), 0.003)) << "seed " << seed;
    // Overtime too rare for any of the days to have it leaves no trace in the standard error.
    const double unseen = 1 / static_cast<double>(result.replications);
    EXPECT_NEAR(plan.cost.mean, exact_cost(plan), 4 * plan.cost.std_error + unseen)
        << "seed " << seed;
    const models::PlanFigures exact =
        evaluate(result.problem, result.model, {plan.plan}, {.method = models::Method::kExact})
            .plans[0];
    EXPECT_NEAR(plan.duration.mean, exact.duration.mean, 4 * plan.duration.std_error + 2e-3)
        << "seed " << seed;
    EXPECT_NEAR(plan.late_customers.mean, exact.late_customers.mean,
                4 * plan.late_customers.std_error + 2e-4)
        << "seed " << seed;
  }
}

TEST_P(EachRule, SingleDaysAddUpToTheSimulation) {
  constexpr int kDays = 150;
  for (int seed = 0; seed < cases_of(3); ++seed) {
    const models::Result tight = evaluated_tightly(rule(), seed);
    const models::Result result = evaluate(tight.problem, tight.model, {tight.plans[0].plan},
                                           {.run = {.replications = kDays, .explain = false}});
    double on_time = 0;
    double cost = result.plans[0].lost_prizes;
    double duration = 0;
    for (int day = 1; day <= kDays; ++day) {
      const std::vector<routing::Schedule> routes = replay(result, day).routes;
      on_time += std::ranges::all_of(routes, &routing::Schedule::on_time) ? 1.0 / kDays : 0;
      for (const routing::Schedule& route : routes) {
        cost += route.cost / kDays;
        duration += route.duration / kDays;
      }
    }
    EXPECT_NEAR(result.plans[0].on_time.probability, on_time, 1e-9) << "seed " << seed;
    EXPECT_NEAR(result.plans[0].cost.mean, cost, 1e-5 * cost) << "seed " << seed;
    EXPECT_NEAR(result.plans[0].duration.mean, duration, 1e-5 * duration) << "seed " << seed;
  }
}

TEST_P(EachRule, EveryAlgorithmKeepsItAndItsPlansReadBack) {
  const routing::Problem problem = random_problem_with(rule(), 24, 1);
  const ScratchFolder folder;
  for (const models::Algorithm algorithm :
       {models::Algorithm::kAuto, models::Algorithm::kSrGcws, models::Algorithm::kCws}) {
    const models::Result result = solved(
        problem,
        {.algorithm = algorithm, .iterations = algorithm == models::Algorithm::kAuto ? 1500 : 20});
    for (const models::PlanFigures& plan : result.plans) {
      EXPECT_THAT(plan.violations, ::testing::Each(::testing::EndsWith("is not visited")));
      for (const models::RouteFigures& route : plan.routes)
        EXPECT_TRUE(route.with_mean_times.on_time);
    }
    for (const char* name : {"plan.json", "plan.csv"}) {
      write_result(result, folder.path() / name);
      std::vector<routing::Route> routes = routing::read_plan(folder.path() / name, problem).routes;
      for (std::size_t i = 0; i < routes.size(); ++i) {
        EXPECT_EQ(routes[i].departure, result.plans[0].routes[i].with_mean_times.departure) << name;
        routes[i].departure = result.plans[0].plan.routes[i].departure;
      }
      EXPECT_TRUE(routes == result.plans[0].plan.routes) << name;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Rules, EachRule, ::testing::Range(0, kRules));

TEST(Rules, ABreakIsLateAsOftenAsTheServiceBeforeItRunsOver) {
  // The break is on the leg after a, which starts at 10 plus a's service: an Erlang of shape 4.
  const routing::Problem problem =
      Sheets{.fleet = "type,count,capacity,break,break_open,break_close\nvan,2,10,7,12,18.3\n"}
          .read();
  const routing::Plan plan{{{.stops = {1, 2, 3}, .breaks = {1}}}};
  const models::ServiceModel model =
      models::make_service_model(problem, {.family = sim::Family::kGamma, .cv = 0.5});
  const double late = erlang_tail(4, 8.3 / 1.25);
  const models::PlanFigures exact = evaluate(problem, model, {plan}).plans[0];
  EXPECT_NEAR(exact.routes[0].late_breaks.at(0).probability, late, 1e-4);
  EXPECT_EQ(exact.late_customers.mean, 0);
  EXPECT_THAT(exact.conclusion.sentences,
              Contains(::testing::Field(&models::Sentence::text,
                                        HasSubstr("of route 1 begins after its window on 10.2"))));
  EXPECT_TRUE(agrees(evaluate(problem, model, {plan}, {.run = {.explain = false}})
                         .plans[0]
                         .routes[0]
                         .late_breaks.at(0),
                     late, 0.002));
  // Left to itself it is taken before a, where nothing can delay it.
  EXPECT_THAT(evaluate(problem, model, {plan_of({{1, 2, 3}})}).plans[0].plan.routes[0].breaks,
              ElementsAre(0));
}

TEST(Rules, WhereNotAllFitTheHighestPrioritiesAreServed) {
  const Sheets sheets{
      .stops = "id,demand,service,priority\ndepot,0,0,\na,2,5,1\nb,3,6,1.5\nc,4,7,3\n",
      .fleet = "type,count,capacity\nvan,1,5\n"};
  EXPECT_THAT(solved(sheets.read()).plans[0].left_out, ElementsAre(1, 2));
  const Sheets without_priorities{.fleet = sheets.fleet};
  EXPECT_THAT(solved(without_priorities.read()).plans[0].left_out, ElementsAre(3));
}

TEST(Rules, WhereNotAllCanBeServedReliablyThePrioritiesSayWhomToLeaveOut) {
  // All three take 49 of 50 with mean times.
  const Sheets sheets{
      .stops = "id,demand,service,priority\ndepot,0,0,\na,2,5,4\nb,3,6,1\nc,4,7,2\n",
      .fleet = "type,count,capacity,max_duration\nvan,1,10,50\n"};
  const models::Result result = solved(sheets.read(), {.target = {0.95}}, {.cv = 0.3});
  EXPECT_THAT(result.plans[0].left_out, ElementsAre(2));
  EXPECT_GE(exact_chance(result.plans[0]), 0.95);
  EXPECT_THAT(result.obstacles, Contains(HasSubstr("the priorities decided")));
  EXPECT_THAT(solved(sheets.read(), {.target = {0.5}}, {.cv = 0.3}).plans[0].left_out, IsEmpty());
}

}  // namespace
}  // namespace routesim::testing
