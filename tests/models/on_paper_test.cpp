// Breaks, limits on driving and promises, on routes small enough to work out on paper.

#include <cmath>
#include <numeric>

#include "fixtures/fixtures.hpp"
#include "fixtures/solving.hpp"
#include "models/advice/promise.hpp"

namespace routesim::testing {
namespace {

/// P(F > x) for the lognormal F with mean 1 and this CV.
double chance_of_factor_over(double x, double cv) {
  const double sigma = std::sqrt(std::log1p(cv * cv));
  return std::erfc((std::log(x) / sigma + sigma / 2) / std::sqrt(2.0)) / 2;
}

/// One customer, `out` from the depot and `back` to it.
routing::ProblemData there_and_back(double out, double back, double service) {
  return {.stops = {{.id = "depot", .is_depot = true}, {.id = "farm", .service = service}},
          .fleet = {{.name = "van", .shift = {480, 1100}}},
          .durations = routing::Matrix::from_cells(2, {0, out, back, 0})};
}

models::Result judged(const routing::ProblemData& data, const models::ModelOptions& model,
                      const routing::Route& route, const models::EvaluateOptions& options = {}) {
  const routing::Problem problem(data);
  return evaluate(problem, models::make_service_model(problem, model), {{{route}}}, options);
}

std::string said_of(const models::Result& result, std::string_view topic) {
  for (const models::Sentence& sentence : result.plans.at(0).conclusion.sentences) {
    if (sentence.topic == topic) return sentence.text;
  }
  return "";
}

TEST(NoisyLegs, ADriverWhoArrivesBeforeTheBreakOpensStillWaitsForIt) {
  routing::ProblemData data = there_and_back(57, 61, 9);
  data.fleet[0].breaks = {{.duration = 31, .windows = {{578, 720}}}};
  data.stops[1].windows = {{480, 613.5}};
  const models::PlanFigures plan =
      judged(data, {.travel_cv = 0.31}, {.stops = {1}, .breaks = {0}}).plans[0];
  const double in_time = 1 - chance_of_factor_over((613.5 - 31 - 480) / 57, 0.31);
  EXPECT_NEAR(exact_chance(plan), in_time, 2e-6);
  EXPECT_TRUE(agrees(plan.on_time, in_time, 1e-3));
  EXPECT_NEAR(plan.routes[0].stops[0].arrival_quantiles.p5, 578 + 31, 0.1);

  data.stops[1].windows = {{480, 608.9}};
  EXPECT_LT(exact_chance(judged(data, {.travel_cv = 0.31}, {.stops = {1}, .breaks = {0}}).plans[0]),
            1e-12);
}

TEST(NoisyLegs, ADayThatPassesTheLimitOnDrivingIsLateWhateverTheSeed) {
  routing::ProblemData data = there_and_back(117, 0, 9);
  data.fleet[0].max_travel_time = 171.3;
  const double late = chance_of_factor_over(171.3 / 117, 0.23);
  const models::Result result = judged(data, {.travel_cv = 0.23}, {.stops = {1}});
  const models::PlanFigures& plan = result.plans[0];
  const auto [cost, chance, error, late_drops, their_error] = plan.exact.value();
  EXPECT_NEAR(1 - chance, late, error);
  EXPECT_THAT(error, AllOf(::testing::Gt(0), ::testing::Lt(5e-4)));
  EXPECT_TRUE(agrees(plan.on_time, 1 - late, 1e-3));
  EXPECT_EQ(plan.late_customers.mean, 0);
  EXPECT_NEAR(plan.routes[0].drives_too_long.value().probability, late, error);
  EXPECT_THAT(said_of(result, "long_driving"), HasSubstr("more than its limit of 171 on 3.6"));
  EXPECT_EQ(exact_chance(
                judged(data, {.travel_cv = 0.23}, {.stops = {1}}, {.run = {.seed = 77}}).plans[0]),
            chance);
}

TEST(NoisyLegs, SolveFindsThePlaceForABreakThatKeepsTheWindow) {
  routing::ProblemData data = there_and_back(5.2, 29, 11);
  data.fleet[0].shift = {669, 930};
  data.fleet[0].breaks = {{.duration = 45, .windows = {{570, 720}}}};
  data.stops[1].windows = {{540, 720}};
  const models::Result result =
      solved(routing::Problem(data), {.iterations = 200}, {.cv = 0.4, .travel_cv = 0.4});
  EXPECT_THAT(result.plans[0].plan.routes.at(0).breaks, ElementsAre(1));
  EXPECT_GT(exact_chance(result.plans[0]), 0.999);
  EXPECT_THAT(result.obstacles, IsEmpty());
}

TEST(Breaks, ASecondOnTheLegIsLateIfWaitingForTheFirstCarriesItPastItsWindow) {
  routing::ProblemData data = there_and_back(95, 20, 9);
  data.fleet[0].breaks = {{.duration = 20, .windows = {{540, 560}}},
                          {.duration = 10, .windows = {{500, 555}}}};
  const routing::Schedule day = schedule(routing::Problem(data), {.stops = {1}, .breaks = {0, 0}});
  EXPECT_EQ(day.pauses.at(1).start, 560);
  EXPECT_TRUE(day.pauses.at(1).late);
  EXPECT_EQ(day.visits.at(0).arrival, 480 + 95 + 30);
}

TEST(Breaks, OneThatBindsHasTheSlackAndTheAdviceWithOrWithoutExplaining) {
  routing::ProblemData data = there_and_back(21, 19, 41);
  data.fleet[0].breaks = {{.duration = 45, .windows = {{500, 551.5}}}};
  const routing::Route route{.stops = {1}, .breaks = {1}};
  const models::Result result = judged(data, {.cv = 0.4}, route, {.target = {0.95}});
  const models::BindingBreak binding = result.plans[0].routes[0].binding_break.value();
  EXPECT_NEAR(binding.slack, 551.5 - 480 - 21 - 41, 1e-9);
  EXPECT_THAT(said_of(result, "binding_window"), HasSubstr("the window of its break \"1\""));
  EXPECT_EQ(judged(data, {.cv = 0.4}, route, {.run = {.explain = false}})
                .plans[0]
                .routes[0]
                .binding_break.value()
                .slack,
            binding.slack);

  const double service_allowed = 41 + binding.slack + binding.extension_needed.value();
  EXPECT_NEAR(chance_of_factor_over(service_allowed / 41, 0.4), 0.05, 1e-4);
}

TEST(Breaks, AdviceThatMovesTheirWindowsSaysSo) {
  routing::ProblemData data = there_and_back(21, 19, 41);
  data.fleet[0].breaks = {{.duration = 45, .windows = {{500, 551.5}}}};
  data.fleet[0].shift.close = 619;
  EXPECT_THAT(said_of(judged(data, {.cv = 0.4}, {.stops = {1}, .breaks = {1}}, {.target = {0.95}}),
                      "binding_window"),
              HasSubstr("if its break's window and its limit ended"));
}

TEST(Promises, AnArrivalOnTheClosingMinuteBelongsToThatWindow) {
  const routing::Problem problem(
      {.stops = {{.id = "depot", .is_depot = true},
                 {.id = "first", .service = 0.2},
                 {.id = "second", .windows = {{0, 0.3}, {5, 6}}}},
       .fleet = {{.name = "van"}},
       .durations = routing::Matrix::from_cells(3, {0, 0.1, 1, 1, 0, 0, 1, 1, 0}),
       .time_unit = routing::TimeUnit::kHours});
  const models::Result result =
      evaluate(problem, models::make_service_model(problem), {plan_of({{1, 2}})});
  EXPECT_NEAR(models::promise_of(problem, result.plans[0], 0, 1).value().close, 0.3, 1e-12);
}

TEST(ObservedValues, ASumOfManyWholeNumbersGetsItsTrueVerdict) {
  std::vector<double> values;
  for (int value = 50; value <= 150; ++value) values.push_back(value);
  std::vector<double> chances = {1};
  for (int stop = 0; stop < 12; ++stop) {
    std::vector<double> sums(chances.size() + 150);
    for (std::size_t sum = 0; sum < chances.size(); ++sum) {
      for (const double value : values)
        sums[sum + static_cast<std::size_t>(value)] += chances[sum] / 101;
    }
    chances = std::move(sums);
  }
  const routing::Problem problem = problem_without_travel(std::vector(12, 100.0), 1366);
  const models::ServiceModel model(std::vector(13, sim::Distribution::empirical(values)));
  const models::PlanFigures plan =
      evaluate(problem, model, {plan_of({problem.customers()})}, {{0.95}, models::Method::kExact})
          .plans[0];
  EXPECT_NEAR(exact_chance(plan), std::reduce(chances.begin(), chances.begin() + 1367), 1e-8);
  EXPECT_TRUE(plan.meets_target);
}

}  // namespace
}  // namespace routesim::testing
