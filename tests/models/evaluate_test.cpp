#include <cmath>
#include <numbers>

#include "fixtures/fixtures.hpp"

namespace routesim::testing {
namespace {

using models::PlanFigures;

constexpr models::Method kExact = models::Method::kExact;

models::ServiceModel exponential_times(const routing::Problem& problem) {
  return models::make_service_model(problem, {.family = sim::Family::kExponential});
}

PlanFigures figures_of(const routing::Problem& problem, const models::ServiceModel& model,
                       const routing::Plan& plan, const models::EvaluateOptions& options = {}) {
  return models::evaluate(problem, model, {plan}, options).plans.at(0);
}

double erlang_overtime(int shape, double limit) {
  return shape * erlang_tail(shape + 1, limit) - limit * erlang_tail(shape, limit);
}

TEST(Evaluate, TwoErlangRoutesHaveTheirClosedForms) {
  const routing::Problem problem = problem_without_travel({1, 1, 1, 1, 1}, 5, 2);
  const double three = erlang_tail(3, 5);
  const double two = erlang_tail(2, 5);
  const double cost = 5 + 2 * (erlang_overtime(3, 5) + erlang_overtime(2, 5));
  const routing::Plan plan = plan_of({{1, 2, 3}, {4, 5}});

  const PlanFigures simulated =
      figures_of(problem, exponential_times(problem), plan, {.run = {.replications = 400'003}});
  EXPECT_TRUE(agrees(simulated.on_time, (1 - three) * (1 - two), 6e-4));
  EXPECT_TRUE(agrees(simulated.cost, cost, 0.007));
  EXPECT_TRUE(agrees(simulated.duration, 5, 0.004));
  EXPECT_TRUE(agrees(simulated.routes[1].overtime, erlang_overtime(2, 5), 6e-4));
  EXPECT_NEAR(simulated.late_routes.at(2), three * two, 4 * 1.2e-4);
  EXPECT_NEAR(
      erlang_tail(3, simulated.routes[0].duration_spread.value_or(sim::Spread()).quantiles.p95),
      0.05, 4 * 3.5e-4);
  EXPECT_NEAR(erlang_tail(3, simulated.routes[0].limit_needed.value_or(0)), 1 - std::sqrt(0.95),
              4 * 2.5e-4);

  const PlanFigures exact =
      figures_of(problem, exponential_times(problem), plan, {.method = kExact});
  EXPECT_NEAR(exact.on_time.probability, (1 - three) * (1 - two), 1e-6);
  EXPECT_NEAR(exact.cost.mean, cost, 1e-5);
  EXPECT_NEAR(exact.late_routes.at(2), three * two, 1e-6);
  EXPECT_NEAR(exact.routes[0].risk_share,
              std::log1p(-three) / (std::log1p(-three) + std::log1p(-two)), 1e-5);
}

TEST(Evaluate, IntervalsCoverTheTruthAndAreNoWiderThanNeeded) {
  constexpr int kSeeds = 1000;
  constexpr double kDays = 20'000;
  for (const auto& [limit, chance] :
       {std::pair(1.678347, 0.5), std::pair(4.743865, 0.95), std::pair(9.233413, 0.999)}) {
    ASSERT_NEAR(erlang_tail(2, limit), 1 - chance, 1e-6);
    const routing::Problem problem = problem_without_travel({1, 1}, limit, 3);
    const models::ServiceModel model = exponential_times(problem);
    const double cost = 2 + 3 * erlang_overtime(2, limit);
    int chance_covered = 0;
    int cost_covered = 0;
    double chance_width = 0;
    double cost_width = 0;
    double cost_squares = 0;
    for (std::uint64_t seed = 0; seed < kSeeds; ++seed) {
      const PlanFigures run = figures_of(
          problem, model, plan_of({{1, 2}}),
          {.run = {.replications = kDays, .seed = seed, .threads = 1, .explain = false}});
      chance_covered += run.on_time.low <= chance && chance <= run.on_time.high ? 1 : 0;
      cost_covered += run.cost.low <= cost && cost <= run.cost.high ? 1 : 0;
      chance_width += (run.on_time.high - run.on_time.low) / kSeeds;
      cost_width += (run.cost.high - run.cost.low) / kSeeds;
      cost_squares += std::pow(run.cost.mean - cost, 2) / kSeeds;
    }
    EXPECT_GE(chance_covered, 930) << chance;
    EXPECT_GE(cost_covered, 930) << chance;
    EXPECT_LT(chance_width, 1.08 * 3.92 * std::sqrt(chance * (1 - chance) / kDays));
    EXPECT_LT(cost_width, 1.08 * 3.92 * std::sqrt(cost_squares));
  }
}

TEST(Evaluate, PrecisionIsReachedWithCoverageIntact) {
  const routing::Problem problem = problem_without_travel({1}, 3);
  const models::ServiceModel model = exponential_times(problem);
  int covered = 0;
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    const sim::Proportion run =
        figures_of(problem, model, plan_of({{1}}),
                   {.run = {.precision = 0.005, .seed = seed, .explain = false}})
            .on_time;
    ASSERT_THAT((run.high - run.low) / 2, AllOf(::testing::Le(0.005), ::testing::Gt(0.0035)));
    covered += run.low <= -std::expm1(-3) && -std::expm1(-3) <= run.high ? 1 : 0;
  }
  EXPECT_GE(covered, 465);
  const models::Result capped = models::evaluate(
      problem, model, {plan_of({{1}})}, {.run = {.replications = 5000, .precision = 1e-4}});
  EXPECT_EQ(capped.replications, 5000);
  EXPECT_THAT(capped.notes, ElementsAre(HasSubstr("cap of 5,000 days")));
}

TEST(Evaluate, ARouteExactlyAtItsLimitIsOnTime) {
  const routing::Problem problem =
      Sheets{.stops = "id,demand\ndepot,0\na,1\nb,1\n",
             .fleet = "type,count,capacity,max_duration\nvan,1,5,0.6\n",
             .durations = "0,0.1,9\n9,0,0.2\n0.3,9,0\n"}
          .read();
  for (const models::Method method : {models::Method::kSimulate, kExact}) {
    EXPECT_EQ(figures_of(problem, models::make_service_model(problem), plan_of({{1, 2}}),
                         {.method = method})
                  .on_time.low,
              1);
  }
  const routing::Problem dice = problem_without_travel({1, 1, 1}, 0.6);
  const models::ServiceModel model =
      model_from("[default]\nfamily = \"empirical\"\nvalues = [0.1, 0.2, 0.3]", dice);
  EXPECT_TRUE(agrees(figures_of(dice, model, plan_of({{1, 2, 3}})).on_time, 17.0 / 27, 0.0016));
}

TEST(Evaluate, PlansAreComparedOnTheSameDays) {
  const routing::Problem problem =
      Sheets{.fleet = "type,count,capacity,max_duration\nvan,2,10,75\n"}.read();
  const models::ServiceModel model = models::make_service_model(problem, {.cv = 0.6});
  const routing::Plan good = plan_of({{1, 2, 3}});
  const models::Result result =
      models::evaluate(problem, model, {plan_of({{2, 1, 3}}), good, good});
  EXPECT_NEAR(result.plans[2].versus_first.cost.mean, 18, 1e-4);  // only the driving differs
  EXPECT_LT(result.plans[2].versus_first.cost.std_error, 1e-6);
  EXPECT_NEAR(result.plans[2].versus_first.on_time.mean,
              result.plans[2].on_time.probability - result.plans[0].on_time.probability, 1e-12);
  EXPECT_THAT(result.plans[2].beaten_by, ElementsAre(1, 2));
  EXPECT_THAT(result.plans[0].tied_with, ElementsAre(2));
  EXPECT_EQ(result.plans[0].cost.mean, figures_of(problem, model, good).cost.mean)
      << "company must not change a plan's figures";
}

TEST(Evaluate, PlansThatMeetTheTargetComeFirst) {
  const routing::Problem problem =
      Sheets{.fleet = "type,count,capacity,max_duration\nvan,3,10,56\n"}.read();
  const models::ServiceModel model = models::make_service_model(problem, {.cv = 0.4});
  const std::vector plans = {plan_of({{1}}), plan_of({{1, 2, 3}}), plan_of({{1, 3}, {2}})};
  const auto routes_by_rank = [&](double reliability) {
    std::vector<std::size_t> stops;
    for (const PlanFigures& plan :
         models::evaluate(problem, model, plans, {.target = {reliability}}).plans)
      stops.push_back(plan.plan.routes[0].stops.size());
    return stops;
  };
  EXPECT_THAT(routes_by_rank(0.5), ElementsAre(3, 2, 1));
  EXPECT_THAT(routes_by_rank(0.98), ElementsAre(2, 3, 1));
}

TEST(Evaluate, SharedFactorsAgreeWithQuadrature) {
  const routing::Problem problem = problem_without_travel(std::vector(6, 1.0), 6);
  const routing::Plan plan = plan_of({{1, 2, 3}, {4, 5, 6}});
  const auto on_time = [&](double route_cv, double day_cv) {
    return figures_of(
        problem,
        models::make_service_model(
            problem, {.family = sim::Family::kExponential, .route_cv = route_cv, .day_cv = day_cv}),
        plan);
  };
  const auto route_given = [](double day) {
    return over_factor(0.3, [&](double own) { return 1 - erlang_tail(3, 6 / (day * own)); });
  };
  EXPECT_TRUE(agrees(on_time(0.3, 0).on_time, std::pow(route_given(1), 2), 0.0013));
  EXPECT_TRUE(agrees(on_time(0.3, 0.5).on_time,
                     over_factor(0.5, [&](double day) { return std::pow(route_given(day), 2); }),
                     0.0014));
  EXPECT_TRUE(agrees(on_time(0.3, 0.5).duration, 6, 0.015));
}

TEST(Evaluate, TravelNoiseAndTheServiceFactorAgreeWithQuadrature) {
  const routing::Problem problem =
      Sheets{.stops = "id,demand,service\ndepot,0,0\na,1,5\n",
             .fleet = "type,count,capacity,max_duration,service_factor\nvan,1,1,55,2\n",
             .durations = "0,10\n20,0\n"}
          .read();
  const models::ServiceModel model =
      models::make_service_model(problem, {.family = sim::Family::kExponential, .travel_cv = 0.25});
  const double truth = over_factor(0.25, [](double out) {
    return over_factor(0.25, [&](double back) {
      return -std::expm1(-std::max(0.0, 55 - 10 * out - 20 * back) / 10);
    });
  });
  EXPECT_TRUE(agrees(figures_of(problem, model, plan_of({{1}})).on_time, truth, 0.001));
  EXPECT_NEAR(figures_of(problem, model, plan_of({{1}}), {.method = kExact}).on_time.probability,
              truth, 1e-5);
}

// Work at a starts at 20, so b is reached at 24 plus an exponential with mean 5.
TEST(Evaluate, WindowsOnPaper) {
  const routing::Problem problem =
      Sheets{
          .stops = "id,demand,service,open,close\ndepot,0,0,,\na,2,5,20,30\nb,3,0,28,34\nc,4,0,,\n",
          .fleet = "type,count,capacity\nvan,1,10\n"}
          .read();
  const PlanFigures figures = figures_of(problem, exponential_times(problem), plan_of({{1, 2, 3}}));
  EXPECT_TRUE(agrees(figures.on_time, -std::expm1(-2), 0.0012));
  EXPECT_TRUE(agrees(figures.late_customers, std::exp(-2), 0.0012));
  EXPECT_TRUE(agrees(figures.duration, 28 + 5 * std::exp(-0.8) + 17, 0.015));
  const models::StopFigures& b = figures.routes[0].stops.at(1);
  EXPECT_TRUE(agrees(b.late.value_or(sim::Proportion()), std::exp(-2), 0.0012));
  EXPECT_NEAR(b.arrival_quantiles.p95, 24 - 5 * std::log(0.05), 4 * 0.07);
  EXPECT_EQ(figures.routes[0].stops[0].risk_share, 1);
}

TEST(Evaluate, HeadroomIsWhereTheTargetIsLost) {
  const routing::Problem problem = problem_without_travel({1}, 4);
  const models::Headroom room = figures_of(problem, exponential_times(problem), plan_of({{1}}))
                                    .headroom.value_or(models::Headroom());
  EXPECT_NEAR(room.mean_scale.value_or(0), -4 / std::log(0.05), 0.03);
  EXPECT_NEAR(
      sim::Distribution::with_mean(sim::Family::kGamma, 1, room.cv_scale.value_or(1)).survival(4),
      0.05, 4 * 7e-4);
}

// Beyond its mode, the triangle on 10, 11, 21 leaves (21 − x)² / 110, and its mean is 14.
TEST(Evaluate, HeadroomKeepsTheSkewOfABoundedFamily) {
  const models::ServiceModel model(
      {sim::Distribution::fixed(0), sim::Distribution::triangular(10, 11, 21)});
  const models::Headroom room = figures_of(problem_without_travel({14}, 20), model, plan_of({{1}}))
                                    .headroom.value_or(models::Headroom());
  EXPECT_NEAR(room.cv_scale.value_or(0), 6 / (7 - std::sqrt(5.5)), 0.025);
}

// The second stop is reached at 14 plus an exponential with mean 5, and home 17 later.
TEST(Evaluate, TheLimitNeededAllowsForMissedWindows) {
  const auto limit_needed = [](const std::string& close) {
    const routing::Problem problem =
        Sheets{.stops =
                   "id,demand,service,close\ndepot,0,0,\na,2,5,\nb,3,0," + close + "\nc,4,0,\n"}
            .read();
    return figures_of(problem, exponential_times(problem), plan_of({{1, 2, 3}}))
        .routes[0]
        .limit_needed;
  };
  EXPECT_EQ(limit_needed("24"), std::nullopt);  // missed on 13.5% of days
  // Its window is missed only on days that are over the limit anyway.
  EXPECT_NEAR(limit_needed("34").value_or(0), 31 - 5 * std::log(0.05), 0.01);
}

TEST(Evaluate, ArrivingExactlyAtTheCloseIsOnTimeOnARandomRoute) {
  const routing::Problem problem =
      Sheets{.stops = "id,demand,service,close\ndepot,0,0,\na,0,0,\nb,0,5,0.3\n",
             .fleet = "type,count,capacity\nvan,1,10\n",
             .durations = "0,0.1,9\n9,0,0.2\n9,9,0\n"}
          .read();
  EXPECT_EQ(figures_of(problem, exponential_times(problem), plan_of({{1, 2}})).on_time.probability,
            1);
}

TEST(Evaluate, ReplayedDaysAreTheSimulatedOnes) {
  const routing::Problem problem = random_problem(6, 5);
  const models::Result result = models::evaluate(
      problem,
      models::make_service_model(problem, {.route_cv = 0.2, .day_cv = 0.1, .travel_cv = 0.3}),
      {plan_of({{1, 2, 3, 4}, {6, 5}})}, {.run = {.replications = 50}});
  double cost = 0;
  double on_time = 0;
  for (std::uint64_t day = 1; day <= 50; ++day) {
    const auto schedules = models::replay(result, day).routes;
    cost += (schedules[0].cost + schedules[1].cost) / 50;
    on_time += schedules[0].on_time && schedules[1].on_time ? 0.02 : 0;
  }
  EXPECT_NEAR(result.plans[0].cost.mean, cost, 1e-3);
  EXPECT_NEAR(result.plans[0].on_time.probability, on_time, 1e-9);
  EXPECT_THAT(error_from([&] { models::replay(result, 0); }), HasSubstr("days run from 1"));
}

TEST(Evaluate, AFewVeryDearDaysDoNotBlurTheQuantilesOfTheOthers) {
  const routing::Problem problem = problem_without_travel({10}, 20, 10);
  for (const double rare : {0.02, 0.0005}) {
    const sim::Distribution stop =
        sim::Distribution::mixture({{1 - rare, sim::Distribution::uniform(9, 11)},
                                    {rare, sim::Distribution::uniform(200, 300)}});
    const models::ServiceModel model(std::vector(2, stop));
    const sim::Spread cost =
        models::evaluate(problem, model, {plan_of({{1}})}, {.run = {.explain = false}})
            .plans[0]
            .cost_spread.value_or(sim::Spread());
    EXPECT_NEAR(cost.quantiles.p5, 9 + 2 * 0.05 / (1 - rare), 0.02);
    EXPECT_NEAR(cost.quantiles.p50, 9 + 2 * 0.5 / (1 - rare), 0.02);
    EXPECT_NEAR(cost.quantiles.p95, 9 + 2 * 0.95 / (1 - rare), 0.02);
  }
}

}  // namespace
}  // namespace routesim::testing
