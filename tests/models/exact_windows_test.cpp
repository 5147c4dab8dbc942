#include <cmath>

#include "fixtures/fixtures.hpp"
#include "models/exact/exact_route.hpp"

namespace routesim::testing {
namespace {

using sim::Distribution;

models::RouteScore exactly(const routing::ProblemData& data, const Distribution& service) {
  const routing::Problem problem(data);
  return models::exact_route(
      {problem, models::ServiceModel(std::vector(data.stops.size(), service))},
      {0, problem.customers()});
}

// With exponential services of mean 1, work at the second stop starts at max(X, a), and the third
// is reached Y later.
TEST(ExactWindows, AWaitAndADeadlineHaveTheirClosedForm) {
  const double a = 1.37;
  const double b = 4.81;
  routing::ProblemData data = problem_without_travel({1, 1, 1}, routing::kUnlimited).data();
  data.stops[2].windows = {{a, routing::kUnlimited}};
  data.stops[3].windows = {{0, b}};
  const models::RouteScore score = exactly(data, Distribution::exponential(1));
  EXPECT_NEAR(score.late.value, -std::expm1(-a) * std::exp(a - b) + std::exp(-b) * (1 + b - a),
              1e-6);
  EXPECT_NEAR(score.duration, 2 + a + std::exp(-a), 1e-6);
  EXPECT_EQ(score.weakest_stop, 2);
}

TEST(ExactWindows, RareRisksKeepTheirDigits) {
  for (const double close : {31.7, 42.3, 52.9}) {
    routing::ProblemData data = problem_without_travel({1, 1, 1, 1, 1}, routing::kUnlimited).data();
    data.stops[5].windows = {{0, close}};
    const double truth = erlang_tail(16, close);
    EXPECT_NEAR(exactly(data, Distribution::gamma(4, 1)).late.value, truth, 1e-3 * truth);
  }
}

TEST(ExactWindows, ObservedTimesThatLandOnADeadlineAreInTime) {
  const std::vector<double> values = {0.1, 0.2, 0.2, 0.7};
  routing::ProblemData data = problem_without_travel({1, 1, 1, 1}, 1.6, 2).data();
  data.stops[2].windows = {{0.15, 0.2}, {0.8, 0.9}};
  data.stops[4].windows = {{0.5, 1.1}};
  const routing::Problem problem(data);
  double late = 0;
  double cost = 0;
  for (int day = 0; day < 256; ++day) {
    const routing::Schedule one =
        schedule(problem, {0, {1, 2, 3, 4}},
                 {values[day & 3], values[day >> 2 & 3], values[day >> 4 & 3], values[day >> 6]});
    late += one.on_time ? 0 : 1.0 / 256;
    cost += one.cost / 256;
  }
  const models::RouteScore score = exactly(data, Distribution::empirical(values));
  EXPECT_NEAR(score.late.value, late, 1e-12);
  EXPECT_NEAR(score.cost, cost, 1e-9);
}

TEST(ExactWindows, StopsThatTakeNoTimeMayShareADeadline) {
  routing::ProblemData data = problem_without_travel({1, 0, 0, 0}, routing::kUnlimited).data();
  for (routing::Stop& stop : std::span(data.stops).subspan(2)) stop.windows = {{2.2, 7.3}};
  const routing::Problem problem(data);
  std::vector services(5, Distribution::fixed(0));
  services[1] = Distribution::gamma(4, 1);
  const models::RouteScore score =
      models::exact_route({problem, models::ServiceModel(services)}, {0, {1, 2, 3, 4}});
  EXPECT_NEAR(score.late.value, erlang_tail(4, 7.3), 1e-6);
  EXPECT_NEAR(score.late_customers, 3 * erlang_tail(4, 7.3), 3e-6);
}

TEST(ExactWindows, AgreesWithSimulationOnRandomRoutes) {
  int at_risk = 0;
  for (int seed = 0; seed < cases_of(150); ++seed) {
    routing::Random random(seed);
    const routing::Problem problem = random_problem_with_windows(5, seed, true);
    std::vector<Distribution> services;
    for (const routing::Stop& stop : problem.stops())
      services.push_back(any_service(stop.service + 1, random));
    const models::ServiceModel model(services,
                                     {.travel_cv = seed % 3 == 0 ? 0.3 * random.unit() : 0});
    routing::Route route{1, problem.customers(), 10 + 30 * random.unit()};
    std::ranges::sort(route.stops, {}, [&](routing::StopIndex stop) {
      return problem.stops()[stop].windows.empty() ? 300
                                                   : problem.stops()[stop].windows.back().close;
    });
    const models::RouteScore exact = models::exact_route({problem, model}, route);
    const models::PlanFigures days =
        models::evaluate(problem, model, {{{route}}},
                         {.run = {.replications = 400'000, .seed = 1U + seed, .explain = false}})
            .plans[0];
    EXPECT_TRUE(agrees(days.on_time, exact.late.complement().value, 1e-3)) << "seed " << seed;
    EXPECT_NEAR(days.cost.mean, exact.cost, 4 * days.cost.std_error + 2e-5 * exact.cost)
        << "seed " << seed;
    EXPECT_NEAR(days.late_customers.mean, exact.late_customers,
                4 * days.late_customers.std_error + 2e-5)
        << "seed " << seed;
    at_risk += exact.late.value > 0.005 && exact.late.value < 0.995 ? 1 : 0;
  }
  EXPECT_GE(at_risk, cases_of(70));
}

}  // namespace
}  // namespace routesim::testing
