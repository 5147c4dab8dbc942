// Rules that are written in scalar, search and vector form, held together on random routes.

#include "fixtures/fixtures.hpp"
#include "models/exact/plan_evaluator.hpp"
#include "models/pricing/risk_pricer.hpp"
#include "models/pricing/window_pricer.hpp"
#include "models/simulation/simulation.hpp"
#include "models/simulation/single_days.hpp"

namespace routesim::testing {
namespace {

/// Every rate and factor has an awkward value, and the limit is often passed.
routing::Problem with_every_rate(std::uint64_t seed) {
  routing::Random random(seed);
  routing::ProblemData data = random_problem(5, seed).data();
  std::vector<double> cells(36);
  for (double& cell : cells) cell = 20 * random.unit();
  data.distances = routing::Matrix::from_cells(6, cells);
  for (routing::Stop& stop : std::span(data.stops).subspan(1)) stop.setup = 3 * random.unit();
  for (routing::VehicleType& type : data.fleet) {
    type.cost_per_distance = 0.1 + random.unit();
    type.cost_per_travel_time = random.unit();
    type.speed_factor = 0.7 + 0.6 * random.unit();
    type.max_duration += 70;
  }
  return routing::Problem(std::move(data));
}

TEST(Forms, TheSearchPricesARouteAsItsScheduleDoesAndGuessesItsRisk) {
  int late = 0;
  std::vector<double> hazard_errors;
  std::vector<double> overtime_errors;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const routing::Problem problem = with_every_rate(seed);
    const routing::Network network(problem, problem.customers());
    const routing::SearchRoute searched = route_of(seed % 2, {4, 2, 5, 1, 3});
    const routing::Route route = network.plan_of({searched}).routes.at(0);
    const routing::Schedule day = schedule(problem, route);
    const routing::Score mean = score_of(network, routing::MeanPricer(problem), searched);
    EXPECT_NEAR(mean.excess, day.overtime, 1e-9);
    EXPECT_NEAR(mean.cost + problem.fleet()[seed % 2].overtime_cost * mean.excess, day.cost, 1e-9);
    late += day.on_time ? 0 : 1;
    if (!day.on_time) continue;

    const models::StochasticProblem stochastic(problem, models::make_service_model(problem));
    const models::RouteScore exact = exact_route(stochastic, route);
    const models::RiskCalibration untaught;
    const routing::Score guess =
        score_of(network, models::RiskPricer(stochastic, 0, untaught), searched);
    if (exact.late.value < 1e-3) {
      EXPECT_LT(guess.hazard.value, 2e-3) << "seed " << seed;
      EXPECT_NEAR(guess.cost, exact.cost, 1e-3 * exact.cost) << "seed " << seed;
      continue;
    }
    hazard_errors.push_back(std::abs(std::log(guess.hazard / hazard_of(exact.late))));
    if (problem.fleet()[seed % 2].overtime_cost > 0)
      overtime_errors.push_back(
          std::abs(std::log((guess.cost - day.cost) / (exact.cost - day.cost))));
  }
  EXPECT_THAT(late, AllOf(::testing::Gt(30), ::testing::Lt(170)));
  // Three moments give the bulk of a sum well, and its far tail less so. The errors are logarithms
  // of ratios, so 0.03 is about 3%.
  for (auto [errors, worst] : {std::pair(hazard_errors, 0.35), std::pair(overtime_errors, 0.8)}) {
    ASSERT_GT(errors.size(), 50);
    std::ranges::sort(errors);
    EXPECT_LT(errors[errors.size() / 2], 0.03);
    EXPECT_LT(errors[errors.size() * 9 / 10], 0.1);
    EXPECT_LT(errors.back(), worst);
  }
}

TEST(Forms, WhatIsLearntOfOneRouteMakesItExactAndCorrectsTheOthers) {
  const routing::Problem problem = problem_without_travel({7.3, 11.9, 4.1, 9.7}, 36.5, 2.3);
  const routing::Network network(problem, problem.customers());
  const models::StochasticProblem stochastic(problem,
                                             models::make_service_model(problem, {.cv = 0.45}));
  models::RiskCalibration calibration;
  const models::RiskPricer pricer(stochastic, 0, calibration);
  const routing::SearchRoute taught = route_of(0, {1, 2, 3, 4});
  const routing::SearchRoute other = route_of(0, {1, 2, 4});
  const models::RouteGuess guess = pricer.guess(network, taught);
  const double before = score_of(network, pricer, other).hazard.value;
  ASSERT_GT(before, 0.01);

  // A made-up truth, far from the guess.
  const models::RouteScore truth{
      .late = models::Probability(-std::expm1(-1.7 * guess.hazard.value)),
      .cost = guess.cost_with_mean_times + 0.6 * guess.surplus};
  calibration.learn(std::array{guess}, {.routes = {truth}});
  EXPECT_NEAR(score_of(network, pricer, taught).cost, truth.cost, 1e-9);
  EXPECT_NEAR(score_of(network, pricer, taught).hazard.value, 1.7 * guess.hazard.value, 1e-9);
  EXPECT_NEAR(score_of(network, pricer, other).hazard.value, 1.7 * before, 1e-9);
}

TEST(Forms, WithWindowsTheSearchPricesARouteAsItsScheduleDoesAndGuessesItsRisk) {
  int on_time = 0;
  std::vector<double> errors;
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    const routing::Problem problem = random_problem_with_windows(4, seed, true);
    const routing::Network network(problem, problem.customers());
    const routing::SearchRoute searched = route_of(seed % 2, {4, 2, 1, 3});
    const routing::MeanSequencePricer means(problem, true);
    routing::Route route =
        network.plan_of({searched}, make_engine(network, means).timetable).routes.at(0);
    const routing::Schedule day = schedule(problem, route);
    const routing::Score mean = score_of(network, means, searched);
    ASSERT_EQ(mean.excess == 0, day.on_time) << "seed " << seed;
    if (!day.on_time) continue;
    ++on_time;
    EXPECT_NEAR(mean.cost, day.cost, 1e-6) << "seed " << seed;

    const models::StochasticProblem stochastic(problem, models::make_service_model(problem));
    const models::RiskCalibration untaught;
    const models::WindowPricer pricer(stochastic, models::kUsualTarget, true, untaught);
    make_engine(network, pricer).timetable(searched, route);
    EXPECT_TRUE(schedule(problem, route).on_time) << "seed " << seed;
    const models::RouteScore exact = exact_route(stochastic, route);
    const routing::Score guess = score_of(network, pricer, searched);
    if (exact.late.value < 1e-3 || exact.late.value > 0.2) continue;
    errors.push_back(std::abs(std::log(guess.hazard / hazard_of(exact.late))));
  }
  EXPECT_GT(on_time, 150);
  ASSERT_GT(errors.size(), 80);
  std::ranges::sort(errors);
  EXPECT_LT(errors[errors.size() / 2], 0.1);
  EXPECT_LT(errors[errors.size() * 9 / 10], 0.4);
}

TEST(Forms, TheVectorPathAddsUpToTheSchedulesOfItsDays) {
  constexpr std::uint64_t kDays = 37;
  int mixed = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    routing::ProblemData data = with_every_rate(seed).data();
    if (seed % 2 == 1) data.stops[5].windows = {{20, 61.5}, {97.3, 140}};
    const routing::Problem problem(std::move(data));
    const models::StochasticProblem stochastic(
        problem, models::make_service_model(problem, {.route_cv = 0.2, .travel_cv = 0.15}));
    const routing::Plan plan{{{seed / 2 % 2, {4, 2, 5, 1, 3}, 1.25}}};
    const models::Simulation simulation(
        stochastic, {&plan, 1}, {seed, models::Purpose::kReport, kDays}, models::Detail::kScores);
    double cost = 0;
    std::uint64_t on_time = 0;
    for (std::uint64_t day = 0; day < kDays; ++day) {
      const routing::Schedule replayed = schedules_on_day(stochastic, plan, seed, day).at(0);
      cost += replayed.cost / kDays;
      on_time += replayed.on_time ? 1 : 0;
    }
    EXPECT_NEAR(simulation.cost(0).mean, cost, 1e-5 * cost);
    EXPECT_EQ(simulation.days_on_time(0), on_time);
    mixed += on_time > 0 && on_time < kDays ? 1 : 0;
  }
  EXPECT_GT(mixed, 20);
}

}  // namespace
}  // namespace routesim::testing
