#include <algorithm>

#include "fixtures/fixtures.hpp"
#include "routing/search/annealing/additive_inserter.hpp"
#include "routing/search/annealing/recreate.hpp"
#include "routing/search/annealing/ruin.hpp"
#include "routing/search/annealing/schedule.hpp"

namespace routesim::testing {
namespace {

using routing::LocalNode;
using routing::SearchRoute;
using Working = routing::WorkingPlan<routing::AdditiveRoutes<routing::MeanPricer>>;
using Recreate = routing::Recreate<routing::AdditiveInserter<routing::MeanPricer>>;

/// A working plan with everything that it points to.
struct Bench {
  Bench(routing::Problem given, const std::vector<SearchRoute>& routes)
      : problem(std::move(given)),
        network(problem, problem.customers()),
        pricer(problem),
        plan(network, pricer, routes, network.free_vehicles(routes)) {}

  [[nodiscard]] std::vector<SearchRoute> routes(
      Working::Version version = Working::Version::kCurrent) const {
    routing::SearchPlan copy;
    plan.copy_to(copy, {}, version);
    return copy.routes;
  }

  /// Takes a customer out. Its number is its place in the routes that were given.
  void take_out(int number) {
    const int index = plan.route_of(LocalNode{number});
    plan.remove(index, plan.position_of(LocalNode{number}), 1, removed);
    plan.settle(index);
  }

  routing::Problem problem;
  routing::Network network;
  routing::MeanPricer pricer;
  Working plan;
  std::vector<LocalNode> removed;
};

constexpr routing::Penalties kStrict = {.overload = 1000, .excess = 1000};

TEST(WorkingPlan, AChangeIsPricedAndCanBeTakenBack) {
  Bench bench(Sheets().read(), {route_of(0, {1, 2, 3})});
  EXPECT_EQ(bench.plan.total().cost, 49);
  bench.take_out(2);
  EXPECT_EQ(bench.plan.route_of(LocalNode{2}), routing::kNoRoute);
  EXPECT_EQ(bench.plan.rise(kStrict), -6);  // 10 + 9 + 12 of driving and 12 of service
  EXPECT_THAT(bench.routes(), ElementsAre(route_of(0, {1, 3})));
  EXPECT_THAT(bench.routes(Working::Version::kKept), ElementsAre(route_of(0, {1, 2, 3})));
  bench.plan.undo();
  EXPECT_THAT(bench.routes(), ElementsAre(route_of(0, {1, 2, 3})));
  EXPECT_TRUE(bench.plan.is_sound());
}

TEST(WorkingPlan, AnEmptiedRouteHandsBackItsVehicle) {
  Bench bench(Sheets().read(), {route_of(0, {1}), route_of(0, {2, 3})});
  EXPECT_FALSE(bench.plan.is_free(0));
  bench.take_out(1);
  EXPECT_TRUE(bench.plan.is_free(0));
  EXPECT_FALSE(bench.plan.is_sound());  // a customer is missing
  bench.plan.undo();
  EXPECT_FALSE(bench.plan.is_free(0));
}

TEST(WorkingPlan, TailsAreExchangedAndStretchesReversed) {
  Bench bench(Sheets().read(), {route_of(0, {1}), route_of(0, {2, 3})});
  bench.plan.exchange_tails(0, 1, 1, 1);
  bench.plan.reverse(0, 0, 2);
  bench.plan.settle(0);
  bench.plan.settle(1);
  EXPECT_THAT(bench.routes(), ElementsAre(route_of(0, {3, 1}), route_of(0, {2})));
  const routing::Score total = bench.plan.appraise();
  EXPECT_EQ(total.cost, (30 + 13 + 11 + 12) + (20 + 21 + 6));
  EXPECT_EQ(total.excess, 6);
}

TEST(WorkingPlan, AWrongFastPriceIsToldFromTheRightOne) {
  const Bench bench(Sheets().read(), {route_of(0, {1, 2, 3})});
  EXPECT_TRUE(bench.plan.is_estimate_of({.cost = 49}, route_of(0, {1, 2, 3})));
  EXPECT_FALSE(bench.plan.is_estimate_of({.cost = 49.01}, route_of(0, {1, 2, 3})));
  EXPECT_FALSE(bench.plan.is_estimate_of({.cost = 49, .overload = 0.01}, route_of(0, {1, 2, 3})));
}

/// Forty customers dealt out to eight routes.
std::vector<SearchRoute> dealt_out() {
  std::vector<SearchRoute> routes;
  for (int first = 1; first <= 40; first += 5)
    routes.push_back(route_of(first % 2, {first, first + 1, first + 2, first + 3, first + 4}));
  return routes;
}

TEST(Ruin, TakesOutAboutNineCustomersAndLosesNone) {
  constexpr int kRuins = 2000;
  Bench bench(random_problem(40, 3), dealt_out());
  routing::Random random(1);
  routing::Ruin ruin(bench.plan, random);
  double taken = 0;
  for (int i = 0; i < kRuins; ++i) {
    ruin(bench.removed, false);
    ASSERT_FALSE(bench.removed.empty());
    taken += static_cast<double>(bench.removed.size());
    std::vector<routing::Node> all;
    all.reserve(40);
    for (const LocalNode node : bench.removed) all.push_back(bench.plan.subproblem().nodes[node]);
    for (const SearchRoute& route : bench.routes())
      all.insert(all.end(), route.nodes.begin(), route.nodes.end());
    std::ranges::sort(all);
    ASSERT_EQ(all.size(), 40);
    ASSERT_EQ(std::ranges::adjacent_find(all), all.end());
    bench.plan.undo();
    ASSERT_EQ(bench.routes(), dealt_out());
  }
  EXPECT_NEAR(taken / kRuins, routing::tuning::kAnyOrder.mean_removed, 1.5);
}

TEST(Ruin, ATrialMakesOneRouteMoreOrOneFewer) {
  Bench bench(random_problem(40, 3), dealt_out());
  routing::Random random(1);
  routing::Ruin ruin(bench.plan, random);
  ASSERT_TRUE(ruin.split_a_route());
  EXPECT_EQ(bench.plan.used_routes(), 9);
  bench.plan.undo();
  ruin.dissolve_a_route(bench.removed);
  EXPECT_EQ(bench.plan.used_routes(), 7);
  EXPECT_EQ(bench.removed.size(), 5);
}

/// How often, of 1,000 times, customer b goes back so as to make these routes.
int times_rebuilt_as(const Sheets& sheets, const std::vector<SearchRoute>& expected) {
  Bench bench(sheets.read(), {route_of(0, {2, 1, 3})});
  routing::Random random(1);
  Recreate recreate(bench.plan, random);
  int times = 0;
  for (int i = 0; i < 1000; ++i) {
    bench.removed.clear();
    bench.take_out(1);
    EXPECT_TRUE(recreate(bench.removed, kStrict, routing::kUnlimited));
    times += bench.routes() == expected ? 1 : 0;
    bench.plan.undo();
  }
  return times;
}

TEST(Recreate, ACustomerGoesWhereItAddsLeastButForABlink) {
  EXPECT_THAT(times_rebuilt_as({}, {route_of(0, {1, 2, 3})}),
              AllOf(::testing::Gt(950), ::testing::Lt(1000)));
}

TEST(Recreate, ACustomerWhoDoesNotFitGetsARouteOfItsOwn) {
  EXPECT_EQ(times_rebuilt_as({.fleet = "type,count,capacity\nvan,2,7\n"},
                             {route_of(0, {1, 3}), route_of(0, {2})}),
            1000);
}

TEST(Recreate, AStepThatCannotBeAcceptedIsGivenUp) {
  Bench bench(Sheets().read(), {route_of(0, {1, 2, 3})});
  routing::Random random(1);
  Recreate recreate(bench.plan, random);
  bench.take_out(2);
  EXPECT_FALSE(recreate(bench.removed, kStrict, -0.5));  // nothing beats where it was
}

TEST(Neighbours, ACustomerForOtherVehiclesCountsAsFurther) {
  const auto nearest_to_a = [](const std::string& of_b) {
    const routing::Problem problem =
        Sheets{
            .stops = "id,demand,allowed_vehicles\ndepot,0,\na,2,van\nb,3," + of_b + "\nc,4,van\n",
            .fleet = "type,count,capacity\nvan,2,10\nbike,1,5\n"}
            .read();
    const routing::Network network(problem, problem.customers());
    return problem.stops()[network.stop(network.neighbours(routing::Node{1}).front())].id;
  };
  EXPECT_EQ(nearest_to_a("van"), "b");  // 4 away, and c is 9
  EXPECT_EQ(nearest_to_a("bike"), "c");
}

TEST(CoolingSchedule, ItCoolsThenWarmsOnlyWhenSettlingGainsNothing) {
  routing::ProblemData data = random_problem(40, 3).data();
  data.fleet.resize(1);  // a mixed fleet gets more heat
  const routing::Problem problem(std::move(data));
  const routing::Network network(problem, problem.customers());
  std::vector<SearchRoute> routes = dealt_out();
  for (SearchRoute& route : routes) route.type = 0;
  routing::CoolingSchedule schedule(network, routes, {.iterations = 200'000});
  const double hottest = schedule.cooling_epoch(0, 0).first_temperature;
  const double coldest =
      schedule.cooling_epoch(schedule.recombinations().back(), 0).first_temperature;
  EXPECT_NEAR(coldest / hottest, routing::tuning::kAnyOrder.coldest, 1e-9);
  for (int epoch = 0; epoch < 50; ++epoch) schedule.note_settling_epoch(true);
  EXPECT_DOUBLE_EQ(schedule.settling_epoch().first_temperature, coldest);
  for (int epoch = 0; epoch < routing::tuning::kColdEpochs; ++epoch)
    schedule.note_settling_epoch(false);
  EXPECT_DOUBLE_EQ(schedule.settling_epoch().first_temperature, hottest);
}

}  // namespace
}  // namespace routesim::testing
