// Travel by the time of day, on routes small enough to work out on paper. Times are in minutes.

#include <cmath>

#include "fixtures/fixtures.hpp"

namespace routesim::testing {
namespace rush_hours {
namespace {

using models::Departure;
using routing::ProblemData;

constexpr double kClose = 1e-9;

constexpr double at(int hour, double minute = 0) { return 60 * hour + minute; }

/// One customer, with the same trip there and back.
ProblemData one_call(double trip, double service, std::vector<routing::TrafficPeriod> periods) {
  return {.stops = {{.id = "depot", .is_depot = true}, {.id = "A", .service = service}},
          .fleet = {{.name = "van", .shift = {at(6), at(18)}}},
          .durations = routing::Matrix::from_cells(2, {0, trip, trip, 0}),
          .traffic = {std::move(periods)}};
}

ProblemData slow_from_eight_to_nine() {
  return one_call(30, 0, {{at(7), 1}, {at(8), 2}, {at(9), 1}});
}

routing::Schedule leaving_at(const ProblemData& data, double departure) {
  return schedule(routing::Problem(data), {.stops = {1}, .departure = departure});
}

double arrival(const ProblemData& data, double departure) {
  return leaving_at(data, departure).visits.at(0).arrival;
}

models::PlanFigures figures(const ProblemData& data, double departure,
                            const models::EvaluateOptions& options = {},
                            const models::ModelOptions& model = {}) {
  const routing::Problem problem(data);
  const routing::Plan plan{{{.stops = {1}, .departure = departure}}};
  return evaluate(problem, models::make_service_model(problem, model), {plan}, options).plans.at(0);
}

routing::Schedule at_the_best_time(const ProblemData& data, double planned) {
  return figures(data, planned, {.departure = Departure::kBest}).routes.at(0).with_mean_times;
}

/// P(F ≤ x) for the lognormal F with mean 1 and this CV².
double factor_at_most(double x, double squared_cv) {
  const double sigma = std::sqrt(std::log1p(squared_cv));
  return std::erfc(-(std::log(x) / sigma + sigma / 2) / std::sqrt(2.0)) / 2;
}

void expect_chance(const models::PlanFigures& plan, double truth) {
  EXPECT_TRUE(agrees(plan.on_time, truth, 2e-3));
  const models::ExactFigures exact = plan.exact.value();
  EXPECT_LT(exact.on_time_error, 3e-3);
  // The stated error is three standard errors, and four are allowed.
  EXPECT_NEAR(exact.on_time, truth, exact.on_time_error * 4 / 3 + 1e-5);
}

TEST(RushHours, AVehicleChangesPaceInMidLeg) {
  const ProblemData data = slow_from_eight_to_nine();
  EXPECT_NEAR(arrival(data, at(7, 50)), at(8, 40), kClose);
  EXPECT_NEAR(arrival(data, at(8, 20)), at(9, 10), kClose);
  EXPECT_NEAR(arrival(data, at(8, 50)), at(9, 25), kClose);
  EXPECT_NEAR(arrival(data, at(9)), at(9, 30), kClose);
}

TEST(RushHours, LeavingLaterNeverArrivesEarlier) {
  const ProblemData data = one_call(41.3, 0, {{401, 0.7}, {433.5, 4.9}, {447, 0.31}, {452.2, 2.3}});
  for (int step = 0; step < 150; ++step) {
    const double departure = 370 + 0.73 * step;
    EXPECT_LT(arrival(data, departure), arrival(data, departure + 0.73)) << departure;
  }
}

TEST(RushHours, TheLastDepartureForAWindowAllowsForThem) {
  ProblemData data = slow_from_eight_to_nine();
  data.stops[1].windows = {{at(6), at(9, 10)}};
  EXPECT_TRUE(leaving_at(data, at(8, 20)).on_time);
  EXPECT_FALSE(leaving_at(data, at(8, 20.1)).on_time);
}

TEST(RushHours, ThePeriodFollowsEachDaysOwnClock) {
  // The first stop lies at the depot, and ends at 7:30 or at 8:00.
  ProblemData data = slow_from_eight_to_nine();
  data.stops[1].windows = {{at(6), at(8, 45)}};
  data.stops.push_back({.id = "first", .service = 45});
  data.durations = routing::Matrix::from_cells(3, {0, 30, 0, 30, 0, 30, 0, 30, 0});
  const sim::Distribution none = sim::Distribution::fixed(0);
  const models::ServiceModel model({none, none, sim::Distribution::empirical({30, 60})});
  const routing::Plan plan{{{.stops = {2, 1}, .departure = at(7)}}};
  const models::PlanFigures got = evaluate(routing::Problem(data), model, {plan}).plans.at(0);
  expect_chance(got, 0.5);
  EXPECT_NEAR(got.routes[0].with_mean_times.visits[1].arrival, at(8, 30), kClose);
  EXPECT_NEAR(got.routes[0].stops[1].arrival_quantiles.p5, at(8), 0.5);
  EXPECT_NEAR(got.routes[0].stops[1].arrival_quantiles.p95, at(9), 0.5);
  // A late day loses 15 min at the stop, and 15 more by meeting the rush.
  EXPECT_NEAR(got.routes[0].other_causes.traffic, 0.5, 1e-3);
}

ProblemData rush_in_mid_leg() {
  ProblemData data = one_call(60, 10, {{at(7), 1}, {at(8), 2}, {at(10), 1}});
  data.fleet[0].shift.open = at(7);
  data.stops[1].windows = {{at(7), at(8, 45)}};
  return data;
}

TEST(RushHours, APlanThatMeetsThemIsLate) {
  const models::PlanFigures plan = figures(rush_in_mid_leg(), at(7, 30));
  const routing::Schedule& day = plan.routes.at(0).with_mean_times;
  EXPECT_NEAR(day.visits[0].arrival, at(9), kClose);
  EXPECT_NEAR(day.duration, 185, kClose);
  EXPECT_NEAR(day.traffic_delay, 55, kClose);
  EXPECT_NEAR(plan.cost.mean, 185, 1e-3);
  EXPECT_EQ(plan.on_time.probability, 0);
}

TEST(RushHours, TheBestDepartureKeepsTheWindow) {
  const routing::Schedule day = at_the_best_time(rush_in_mid_leg(), at(7, 30));
  EXPECT_NEAR(day.departure, at(7), 1e-3);
  EXPECT_NEAR(day.duration, 185, 1e-3);
  EXPECT_TRUE(day.on_time);
}

ProblemData early_rush() {
  ProblemData data = one_call(60, 10, {{at(7), 2}, {at(9), 1}, {at(11), 1.5}});
  data.stops[1].windows = {{at(6), at(17)}};
  return data;
}

TEST(RushHours, TheFirstPeriodCoversEarlierTimes) {
  const models::PlanFigures plan = figures(early_rush(), at(6));
  EXPECT_NEAR(plan.routes.at(0).with_mean_times.visits[0].arrival, at(8), kClose);
  EXPECT_NEAR(plan.duration.mean, 215, 1e-3);
}

TEST(RushHours, TheBestDepartureAvoidsThemThoughNoneHasToWait) {
  const routing::Schedule day = at_the_best_time(early_rush(), at(6));
  EXPECT_NEAR(day.departure, at(9), 1e-3);
  EXPECT_NEAR(day.duration, 135, 1e-3);
  EXPECT_NEAR(leaving_at(early_rush(), at(8, 50)).duration, 137.5, kClose);
  EXPECT_NEAR(leaving_at(early_rush(), at(9, 10)).duration, 140, kClose);
}

TEST(RushHours, APeriodsMatrixItsFactorAndTheVehiclesSpeedAllApply) {
  ProblemData data =
      one_call(37, 0, {{401, 0.9}, {433.5, 1.3, routing::Matrix::from_cells(2, {0, 53, 19, 0})}});
  data.fleet[0].speed_factor = 1.15;
  const double left = 1 - (433.5 - 421.7) / (37 * 0.9 / 1.15);
  const routing::Schedule day = leaving_at(data, 421.7);
  EXPECT_NEAR(day.visits[0].arrival, 433.5 + left * 53 * 1.3 / 1.15, kClose);
  EXPECT_NEAR(day.return_travel, 19 * 1.3 / 1.15, kClose);
}

TEST(RushHours, ATableByTheClockStartsAgainAtMidnight) {
  ProblemData data = one_call(47, 0, {{at(5), 0.8}, {at(21), 1.7}});
  data.fleet[0].shift = {at(22), at(30)};
  EXPECT_NEAR(arrival(data, at(23, 37)), at(23, 37) + 47 * 1.7, kClose);
  data.traffic.repeats_after = at(24);
  EXPECT_NEAR(arrival(data, at(23, 37)), at(24) + (47 - 23 / 1.7) * 0.8, kClose);
}

TEST(RushHours, AfterABreakTheRestOfTheLegGoesAtThePaceOfThatTime) {
  ProblemData data = one_call(43, 0, {{at(6), 1.1}, {at(8), 2.7}, {at(8, 21), 1.45}});
  data.fleet[0].breaks = {{.duration = 33, .windows = {{at(7, 53), at(9)}}}};
  const routing::Schedule day =
      schedule(routing::Problem(data), {.stops = {1}, .departure = at(7, 36), .breaks = {0}});
  const double rest_of_leg = (43 - 17 / 1.1) * 1.45;
  EXPECT_NEAR(day.visits[0].arrival, at(8, 26) + rest_of_leg, kClose);
  EXPECT_NEAR(day.travel, 17 + rest_of_leg + 43 * 1.45, kClose);
}

TEST(RushHours, NoiseStretchesTheRoadAndAnIncidentIsNotSlowed) {
  ProblemData data = one_call(23, 0, {{at(6), 0.9}, {at(8), 1.9}});
  data.stops[1].windows = {{at(6), at(8, 31)}};
  // Both factors are lognormal, and so is their product.
  const double squared_cv = (1 + 0.14 * 0.14 + 0.7 / 23) * (1 + 0.09 * 0.09) - 1;
  const auto arrives_by = [&](double minutes_past_eight) {
    return factor_at_most((11 / 0.9 + minutes_past_eight / 1.9) / 23, squared_cv);
  };
  const models::ModelOptions model{.travel_cv = 0.14,
                                   .travel_variance_per_mean = 0.7,
                                   .travel_day_cv = 0.09,
                                   .leg_incident_chance = 0.23,
                                   .leg_incident_length = 13,
                                   .start_delay = 4,
                                   .start_delay_cv = 0};
  expect_chance(figures(data, at(7, 45), {}, model), 0.77 * arrives_by(31) + 0.23 * arrives_by(18));
}

TEST(RushHours, ALateStartRunsIntoThem) {
  ProblemData data = slow_from_eight_to_nine();
  data.stops[1].windows = {{at(6), at(8, 27)}};
  // The last departure in time is 7:43:30, and the delay is exponential.
  expect_chance(figures(data, at(7, 26), {}, {.start_delay = 9.3}), 1 - std::exp(-17.5 / 9.3));
}

}  // namespace
}  // namespace rush_hours
}  // namespace routesim::testing
