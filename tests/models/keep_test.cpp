// A kept plan against enumeration, and its locks and pins under every rule.

#include <algorithm>
#include <cmath>

#include "fixtures/fixtures.hpp"
#include "fixtures/random_rules.hpp"
#include "fixtures/solving.hpp"
#include "routing/course/course.hpp"
#include "routing/search/core/wishes.hpp"

namespace routesim::testing {
namespace {

using routing::Pin;
using routing::Plan;
using routing::Route;
using routing::StopIndex;

/// In each route and position, and alone on each type of vehicle.
std::vector<Plan> with_the_order_anywhere(const routing::Problem& problem, const Plan& kept,
                                          StopIndex order) {
  std::vector<Plan> plans;
  for (std::size_t route = 0; route < kept.routes.size(); ++route) {
    for (std::ptrdiff_t at = 0; at <= std::ssize(kept.routes[route].stops); ++at) {
      std::vector<StopIndex>& stops = plans.emplace_back(kept).routes[route].stops;
      stops.insert(stops.begin() + at, order);
    }
  }
  for (std::size_t type = 0; type < problem.fleet().size(); ++type)
    plans.emplace_back(kept).routes.push_back({type, {order}});
  return plans;
}

/// Infinite if none of them keeps the rules and meets the target.
double cheapest_of(const routing::Problem& problem, const std::vector<Plan>& plans,
                   const models::Target& target) {
  double least = routing::kUnlimited;
  const models::ServiceModel model = models::make_service_model(problem, {.cv = 0.4});
  for (const Plan& plan : plans) {
    const models::PlanFigures figures =
        models::evaluate(
            problem, model, {plan},
            {target, models::Method::kExact, {.threads = 1}, models::Departure::kEarliest})
            .plans.at(0);
    const auto is_on_time = [](const models::RouteFigures& route) {
      return route.with_mean_times.on_time;
    };
    if (figures.meets_target && std::ranges::all_of(figures.routes, is_on_time))
      least = std::min(least, figures.cost.mean);
  }
  return least;
}

TEST(KeptPlan, WithOneNewOrderEqualsTheBestByEnumeration) {
  const int seeds = dear_cases_of(160);
  int placed = 0;
  for (int seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const routing::Problem problem =
        seed % 2 == 0 ? random_problem(8, seed) : random_problem_with_windows(8, seed, false);
    const models::Target target =
        seed % 3 == 0 ? models::Target{.stop_reliability = 0.87} : models::Target{0.83};
    const models::RunOptions run{.threads = 1, .explain = false};
    Plan kept =
        solved(problem, {.target = target, .iterations = 40, .top = 1, .run = run}, {.cv = 0.4})
            .plans.at(0)
            .plan;
    const StopIndex order = problem.customers().at(seed % 8);
    for (Route& route : kept.routes) {
      std::erase(route.stops, order);
      route.departure.reset();
    }
    std::erase_if(kept.routes, [](const Route& route) { return route.stops.empty(); });
    const double best = cheapest_of(problem, with_the_order_anywhere(problem, kept, order), target);
    if (std::isinf(best)) continue;
    const models::Result result = solved(
        problem,
        {.target = target, .run = run, .departure = models::Departure::kEarliest, .keep = {{kept}}},
        {.cv = 0.4});
    EXPECT_TRUE(result.plans.at(0).meets_target);
    EXPECT_NEAR(exact_cost(result.plans.at(0)), best, 1e-6 * best);
    EXPECT_EQ(result.changes.value_or(models::Changes()).stops.size(), 1);
    ++placed;
  }
  EXPECT_GE(placed, (seeds + 1) / 2);
}

void expect_pins_kept(const routing::KeptPlan& kept, const Route& before, const Plan& revised) {
  std::vector<StopIndex> pinned = before.stops;
  std::erase_if(pinned, [&](StopIndex stop) { return !kept.pins.contains(stop); });
  if (pinned.empty()) return;
  const auto after = std::ranges::find_if(revised.routes, [&](const Route& route) {
    return std::ranges::count(route.stops, pinned.front()) > 0;
  });
  ASSERT_NE(after, revised.routes.end());
  EXPECT_EQ(after->vehicle_type, before.vehicle_type);
  std::ptrdiff_t last = -1;
  for (const StopIndex stop : pinned) {
    const std::ptrdiff_t at = std::ranges::find(after->stops, stop) - after->stops.begin();
    EXPECT_LT(at, kept.pins.at(stop) == Pin::kNext ? 1 : std::ssize(after->stops));
    if (kept.pins.at(stop) == Pin::kOrder) {
      EXPECT_GT(at, std::exchange(last, at));
    }
  }
}

TEST(KeptPlan, NeverBreaksALockOrAPinUnderAnyRules) {
  for (int seed = 0; seed < dear_cases_of(200); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const routing::Problem problem =
        random_problem_with(static_cast<Rule>(seed % kRules), 11, seed);
    routing::Random random(seed);
    const models::RunOptions run{.threads = 1, .explain = seed % 4 == 0};
    routing::KeptPlan kept{
        solved(problem, {.target = {}, .iterations = 5, .top = 1, .run = run}, {.cv = 0})
            .plans.at(0)
            .plan};
    if (kept.plan.routes.size() < 2) continue;
    if (kept.plan.routes.size() > 2) kept.plan.routes.pop_back();
    for (const Route& route : std::span(kept.plan.routes).subspan(1)) {
      for (const StopIndex stop : route.stops) {
        if (random.chance(0.5))
          kept.pins[stop] = static_cast<Pin>(random.below(stop == route.stops.front() ? 3 : 2));
      }
    }
    models::SolveOptions options{.iterations = 1500, .run = run, .keep = kept, .lock = {"1"}};
    if (seed % 2 == 0) options.move_cost = 0.37 * (seed % 3);
    if (seed % 5 == 0) options.balance = 23.5;
    const Plan revised = solved(problem, options, {.cv = 0.3}).plans.at(0).plan;
    const Route& locked = kept.plan.routes.front();
    EXPECT_EQ(routing::leaving_at(revised.routes.at(0), locked.departure), locked);
    EXPECT_EQ(routing::schedule(problem, revised.routes.at(0)).departure,
              routing::schedule(problem, locked).departure);
    for (const Route& route : kept.plan.routes) expect_pins_kept(kept, route, revised);
  }
}

TEST(KeptPlan, CountsTheFewestStopsOutOfOrder) {
  EXPECT_THAT(routing::out_of_order(std::vector{0, 2, 5}), IsEmpty());
  EXPECT_THAT(routing::out_of_order(std::vector{4, 0, 1, 2, 3}), ElementsAre(0));
  EXPECT_THAT(routing::out_of_order(std::vector{1, 2, 3, 0}), ElementsAre(3));
  EXPECT_EQ(routing::out_of_order(std::vector{3, 2, 1, 0}).size(), 3);
}

}  // namespace
}  // namespace routesim::testing
