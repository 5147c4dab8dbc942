// A lever is held to the change that comes of editing the input, and the evaluator to `evaluate`.

#include <algorithm>
#include <cmath>

#include "fixtures/mixed_scenarios.hpp"

namespace routesim::testing {
namespace {

models::PlanFigures figures_in(const reference::Scenario& scenario, models::Method method,
                               bool levers = false) {
  return models::evaluate(
             routing::Problem(scenario.data), model_of(scenario.randomness), {scenario.plan},
             {.method = method,
              .run = {.replications = 6000, .threads = 1, .explain = false, .levers = levers}})
      .plans.at(0);
}

void expect_effect(const models::Effect& stated, const models::PlanFigures& before,
                   const models::PlanFigures& after) {
  // An exact lever may turn a route into one that has to be sampled.
  const double leeway = after.exact.value_or(models::ExactFigures()).on_time_error;
  EXPECT_NEAR(stated.on_time.mean, after.on_time.probability - before.on_time.probability,
              4e-4 + leeway);
  EXPECT_NEAR(stated.late_customers.mean, after.late_customers.mean - before.late_customers.mean,
              4e-4 + leeway);
  EXPECT_NEAR(stated.cost.mean, after.cost.mean - before.cost.mean, 2e-5 * before.cost.mean);
}

void open_for_longer(routing::Stop& stop, double by) {
  std::vector<routing::Window> windows;
  for (const auto [open, close] : stop.windows) {
    if (windows.empty() || open > windows.back().close) windows.push_back({open});
    windows.back().close = close + by;
  }
  stop.windows = windows;
  if (stop.due) *stop.due += by;
}

void switch_off(const std::string& kind, reference::Randomness& random) {
  if (kind == "route_factor") random.route_cv = 0;
  if (kind == "day_factor") random.day_cv = 0;
  if (kind == "trips") random.travel_cv = random.travel_variance_per_mean = 0;
  if (kind == "travel_factor") random.travel_day_cv = 0;
  if (kind == "stop_incidents") random.at_stops = {};
  if (kind == "leg_incidents") random.on_legs = {};
  if (kind == "start_delay") random.start_delay = 0;
  for (std::size_t i = 0; kind == "stops" && i < random.services.size(); ++i)
    random.services[i].family = reference::Service::Family::kFixed;
}

TEST(Levers, GiveTheChangeThatComesOfEditingTheInput) {
  int exact_ones = 0;
  int seed = 0;
  constexpr int kMostSeeds = 96;
  for (; seed < dear_cases_of(kMostSeeds) || (exact_ones == 0 && seed < kMostSeeds); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const reference::Scenario scenario =
        seed % 3 == 2 ? scenario_with_lateness(seed) : mixed_scenario(seed);
    const models::Levers levers =
        figures_in(scenario, models::Method::kSimulate, true).levers.value_or(models::Levers());
    const models::Method method =
        levers.days == 0 ? models::Method::kExact : models::Method::kSimulate;
    exact_ones += levers.days == 0 ? 1 : 0;
    const models::PlanFigures before = figures_in(scenario, method);
    const auto check = [&](const models::Effect& stated,
                           const std::function<void(reference::Scenario&)>& edit) {
      reference::Scenario edited = scenario;
      edit(edited);
      expect_effect(stated, before, figures_in(edited, method));
    };

    const models::StopLevers& own = levers.stops.at(seed % levers.stops.size());
    const routing::StopIndex stop = routing::Problem(scenario.data).find_stop(own.name).value_or(0);
    check(own.without_variance, [&](reference::Scenario& s) {
      s.randomness.services[stop].family = reference::Service::Family::kFixed;
    });
    check(own.shorter, [&](reference::Scenario& s) { s.randomness.services[stop].mean *= 0.8; });
    check(own.wider_window,
          [&](reference::Scenario& s) { open_for_longer(s.data.stops[stop], levers.widening); });
    for (const auto& [kind, without] : levers.randomness) {
      SCOPED_TRACE(kind);
      check(without, [&kind = kind](reference::Scenario& s) { switch_off(kind, s.randomness); });
    }
  }
  EXPECT_GT(exact_ones, 0);
  EXPECT_LT(exact_ones, seed);
}

TEST(Levers, OfExponentialStopsAreErlangTails) {
  const routing::Problem problem = problem_without_travel({3.5, 3.5, 3.5}, 17);
  const models::Levers levers =
      models::evaluate(
          problem, models::make_service_model(problem, {.family = sim::Family::kExponential}),
          {plan_of({{1, 2, 3}})}, {.method = models::Method::kExact, .run = {.levers = true}})
          .plans.at(0)
          .levers.value_or(models::Levers());
  EXPECT_NEAR(levers.stops.at(1).without_variance.on_time.mean,
              erlang_tail(3, 17 / 3.5) - erlang_tail(2, 13.5 / 3.5), 1e-5);
  EXPECT_NEAR(levers.randomness.at(0).without.on_time.mean, erlang_tail(3, 17 / 3.5), 1e-5);
}

TEST(Evaluator, ScoresRoutesAndPlansAsEvaluateDoes) {
  for (int seed = 0; seed < dear_cases_of(120); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const reference::Scenario scenario =
        seed % 3 == 2 ? scenario_with_lateness(seed) : mixed_scenario(seed);
    const models::PlanFigures truth = figures_in(scenario, models::Method::kExact);
    models::Evaluator evaluator(routing::Problem(scenario.data), model_of(scenario.randomness),
                                {.threads = 1});
    const std::vector<models::Score> routes = evaluator.exact(scenario.plan.routes);
    const std::vector<models::Score> guesses = evaluator.guess(scenario.plan.routes);
    for (std::size_t i = 0; i < routes.size(); ++i) {
      EXPECT_DOUBLE_EQ(routes[i].cost, truth.routes[i].cost.mean);
      EXPECT_NEAR(routes[i].on_time, truth.routes[i].on_time.probability, 1e-12);
      EXPECT_EQ(guesses[i].cost, evaluator.guess(scenario.plan.routes[i]).cost);
    }
    const models::Score plan = evaluator.exact(scenario.plan);
    EXPECT_DOUBLE_EQ(plan.cost, truth.cost.mean);
    EXPECT_DOUBLE_EQ(plan.on_time, truth.on_time.probability);
  }
}

TEST(Evaluator, GuessesNearTheTruthAndTellsWhatIsNotAllowed) {
  const routing::Problem problem =
      Sheets{.fleet = "type,count,capacity,max_duration\nvan,2,10,60\nbike,1,8,60\n"}.read();
  models::Evaluator evaluator(
      problem, models::make_service_model(problem, {.family = sim::Family::kGamma, .cv = 0.6}));
  const routing::Route route{0, {1, 2, 3}};
  EXPECT_NEAR(evaluator.guess(route).cost, 49, 1e-6);
  EXPECT_NEAR(evaluator.guess(route).on_time, evaluator.exact(route).on_time, 0.005);
  EXPECT_LT(evaluator.exact(route).on_time, 0.96);
  EXPECT_TRUE(evaluator.guess(route).is_feasible && evaluator.exact(route).is_feasible);
  for (const routing::Route& bad :
       {routing::Route{1, {1, 2, 3}}, routing::Route{0, {3, 2, 1}}, routing::Route{0, {1, 1}}}) {
    EXPECT_FALSE(evaluator.guess(bad).is_feasible);
    EXPECT_FALSE(evaluator.exact(bad).is_feasible);
  }
  EXPECT_FALSE(evaluator.exact(plan_of({{1, 2}})).is_feasible);
  EXPECT_THAT(error_from([&] {
                static_cast<void>(evaluator.guess(routing::Route{0, {1, 9}}));
              }),
              HasSubstr("stop 9"));
}

}  // namespace
}  // namespace routesim::testing
