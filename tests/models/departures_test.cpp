#include <cmath>

#include "fixtures/fixtures.hpp"
#include "models/exact/exact_route.hpp"
#include "routing/course/timing.hpp"

namespace routesim::testing {
namespace {

models::Result evaluated(const routing::Problem& problem, const routing::Plan& plan,
                         models::Departure departure, models::Target target = {}) {
  return models::evaluate(
      problem, models::make_service_model(problem), {plan},
      {.target = target, .method = models::Method::kExact, .departure = departure});
}

/// Two routes, each with an early deadline and then a long wait, in minutes.
routing::Problem with_long_waits() {
  routing::ProblemData data =
      problem_without_travel({20, 5, 5, 45, 5, 5}, routing::kUnlimited).data();
  data.time_unit = routing::TimeUnit::kMinutes;
  for (routing::Stop& stop : std::span(data.stops).subspan(1)) stop.service_cv = 0.4;
  data.stops[1].windows = data.stops[4].windows = {{60, 600}};
  data.stops[2].windows = data.stops[5].windows = {{0, 200}};
  data.stops[3].windows = data.stops[6].windows = {{300, 600}};
  return routing::Problem(std::move(data));
}

TEST(Departures, TheBestAreThoseThatTryingEveryMinuteFinds) {
  const routing::Problem problem = with_long_waits();
  const models::StochasticProblem stochastic(problem, models::make_service_model(problem));
  const routing::Plan plan = plan_of({{1, 2, 3}, {4, 5, 6}});
  std::array<std::vector<models::RouteScore>, 2> scores;
  for (std::size_t i = 0; i < 2; ++i) {
    for (int minute = 0; minute < 200; ++minute)
      scores.at(i).push_back(exact_route(stochastic, {0, plan.routes[i].stops, minute}));
  }
  for (const double reliability : {0.8, 0.95, 0.999}) {
    double cheapest = routing::kUnlimited;
    for (const models::RouteScore& first : scores[0]) {
      for (const models::RouteScore& second : scores[1]) {
        if ((1 - first.late.value) * (1 - second.late.value) >= reliability)
          cheapest = std::min(cheapest, first.cost + second.cost);
      }
    }
    const models::PlanFigures best =
        evaluated(problem, plan, models::Departure::kBest, {reliability}).plans[0];
    EXPECT_TRUE(best.meets_target);
    EXPECT_NEAR(best.cost.mean, cheapest + 0.5, 0.501);  // to within a minute's pay
  }
}

TEST(Departures, ALongFirstWaitIsPointedOutOnlyWhereNoneIsGiven) {
  const routing::Problem problem = with_long_waits();
  const routing::Plan plan = plan_of({{1, 2, 3}, {4, 5, 6}});
  EXPECT_THAT(evaluated(problem, plan, models::Departure::kPlanned).notes,
              ElementsAre(HasSubstr("wait 2 h in all at the first stop. That costs 120.00;")));
  EXPECT_THAT(evaluated(problem, plan, models::Departure::kEarliest).notes, IsEmpty());
}

TEST(Departures, TheLeastWaitingIsWhatTryingEveryTimeFinds) {
  int feasible = 0;
  for (int seed = 0; seed < cases_of(600); ++seed) {
    routing::ProblemData data = random_problem_with_windows(3, seed, true).data();
    data.fleet[0].max_duration = routing::kUnlimited;
    const routing::Problem problem(std::move(data));
    routing::Route route{0, problem.customers()};
    if (!schedule(problem, route).on_time) continue;
    ++feasible;
    double least = routing::kUnlimited;
    for (int step = 0; step < 1200; ++step) {
      route.departure = problem.fleet()[0].shift.open + step / 4.0;
      const routing::Schedule day = schedule(problem, route);
      if (day.on_time) least = std::min(least, day.duration);
    }
    route.departure = least_waiting_departure(problem, route);
    const routing::Schedule day = schedule(problem, route);
    EXPECT_TRUE(day.on_time) << "seed " << seed;
    EXPECT_NEAR(day.duration, least - 0.125, 0.125 + 1e-6) << "seed " << seed;
  }
  EXPECT_GE(feasible, cases_of(200));
}

TEST(Departures, AVrplibLimitCountsFromADelayedDeparture) {
  const routing::Problem problem = problem_from(
      "TYPE: VRPTW\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nCAPACITY: 9\nVEHICLES_MAX_DURATION: "
      "30\n"
      "NODE_COORD_SECTION\n1 0 0\n2 5 12\nDEMAND_SECTION\n1 0\n2 1\n"
      "TIME_WINDOW_SECTION\n1 0 900\n2 71.5 150\nDEPOT_SECTION\n1\n");
  const routing::Schedule day = schedule(problem, {0, {1}});
  EXPECT_EQ(std::tuple(day.departure, day.duration, day.on_time), std::tuple(58.5, 26, true));
  EXPECT_FALSE(schedule(problem, {0, {1}, 0}).on_time);
}

}  // namespace
}  // namespace routesim::testing
