#include <algorithm>
#include <numeric>

#include "fixtures/fixtures.hpp"
#include "routing/search/core/engine.hpp"
#include "routing/search/recombination/set_partition.hpp"
#include "routing/search/savings/route_cache.hpp"
#include "routing/search/savings/savings_list.hpp"

namespace routesim::testing {
namespace {

using routing::SearchRoute;

std::vector<SearchRoute> plain_savings(const routing::Problem& problem) {
  const routing::Network network(problem, problem.customers());
  const routing::MeanPricer pricer(problem);
  std::vector<SearchRoute> routes =
      make_engine(network, pricer).construct(sorted_savings(network, routing::Pairs::kAll), {});
  std::ranges::sort(routes);
  return routes;
}

// The savings are b→c 46, a→c 32, a→b 27, b→a 23, c→b 18 and c→a 9.
TEST(Savings, JoinsKeepTheirDirectionAndTheLimits) {
  EXPECT_THAT(plain_savings(Sheets().read()), ElementsAre(route_of(0, {1, 2, 3})));
  EXPECT_THAT(plain_savings(Sheets{.fleet = "type,count,capacity\nvan,2,7\n"}.read()),
              ElementsAre(route_of(0, {1}), route_of(0, {2, 3})));
  // b, c takes 50 and a, c takes 43; then b fits neither before a nor, alone, in 45.
  EXPECT_THAT(
      plain_savings(Sheets{.fleet = "type,count,capacity,max_duration\nvan,2,10,45\n"}.read()),
      ElementsAre(route_of(0, {1, 3}), route_of(routing::kFictitious, {2})));
}

TEST(Savings, AJoinTakesTheLargestFreeVehicleAndThePlanTheCheapestThatFits) {
  EXPECT_THAT(plain_savings(Sheets{
                  .fleet = "type,count,capacity,fixed_cost\nvan,1,4,1\ntruck,1,7,5\nlorry,1,8,9\n"}
                                .read()),
              ElementsAre(route_of(0, {1}), route_of(1, {2, 3})));
}

TEST(Savings, PositionsAreGeometric) {
  constexpr int kTrials = 20'000;
  std::vector<routing::Join> joins(60);
  for (int i = 0; i < 60; ++i) joins[i].from = routing::Node{i};
  routing::Random random(1);
  std::vector<double> shares(60);
  for (int trial = 0; trial < kTrials; ++trial) {
    routing::Join first{};
    routing::JoinPicker(joins, 0.25).next(random, first);
    shares[number_of(first.from)] += 1.0 / kTrials;
  }
  for (int position = 0; position < 5; ++position)
    EXPECT_NEAR(shares[position], 0.25 * std::pow(0.75, position), 4 * 0.0031);
}

TEST(RouteCache, GivesTheBestOrderSeenAndKeepsTheVehicle) {
  const routing::Problem problem = Sheets().read();
  const routing::Network network(problem, problem.customers());
  routing::RouteCache cache(network);
  std::vector<SearchRoute> routes = {route_of(0, {3, 2, 1}), route_of(0, {1, 2, 3}),
                                     route_of(routing::kFictitious, {2, 3, 1}),
                                     route_of(0, {3, 1})};
  for (SearchRoute& route : routes) cache.improve(route);
  EXPECT_THAT(routes, ElementsAre(route_of(0, {3, 2, 1}), route_of(0, {1, 2, 3}),
                                  route_of(routing::kFictitious, {1, 2, 3}), route_of(0, {3, 1})));
}

TEST(RouteCache, StaysWithinItsMemory) {
  const routing::Problem problem = random_problem(40, 1);
  const routing::Network network(problem, problem.customers());
  routing::RouteCache cache(network, 10'000);
  for (int a = 1; a <= 40; ++a) {
    for (int b = 1; b < a; ++b) {
      SearchRoute route = route_of(0, {a, b});
      cache.improve(route);
      ASSERT_LE(cache.bytes(), 10'300);
    }
  }
}

TEST(Neighbours, TheTreeFindsWhatSortingFinds) {
  routing::Random random(2);
  routing::ProblemData data = problem_without_travel(std::vector(300, 1.0), 100).data();
  std::vector<routing::Point> points(301);
  for (routing::Point& point : points) point = {random.unit(), 3 * random.unit()};
  data.durations = routing::Matrix::from_points(points);
  const routing::Problem problem(data);
  const routing::Network network(problem, problem.customers());
  for (int node = 1; node <= 300; node += 13) {
    std::vector<int> others(300);
    std::iota(others.begin(), others.end(), 1);
    std::ranges::sort(others, {}, [&](int other) { return problem.travel_time(node, other); });
    EXPECT_EQ(network.neighbours(routing::Node{node}),
              route_of(0, {others.begin() + 1, others.begin() + 81}).nodes);
  }
}

TEST(SetPartition, FindsTheCheapestThatTheFleetAllows) {
  const std::vector<SearchRoute> routes = {
      route_of(0, {1, 2}), route_of(0, {3, 4}), route_of(0, {2, 3}),      route_of(1, {1, 4}),
      route_of(1, {1}),    route_of(1, {4}),    route_of(1, {1, 2, 3, 4})};
  const std::vector<double> costs = {10, 10, 7, 11, 4, 4, 25};
  std::vector<routing::PricedRoute> priced;
  for (std::size_t i = 0; i < routes.size(); ++i) priced.push_back({&routes[i], costs[i]});
  const auto solve = [&](const std::vector<int>& vehicles, double to_beat) {
    return cheapest_partition(priced, 5, vehicles, to_beat, 1e4)
        .value_or(std::vector<SearchRoute>());
  };
  EXPECT_THAT(solve({2, 2}, 25), ::testing::UnorderedElementsAre(routes[2], routes[4], routes[5]));
  EXPECT_THAT(solve({2, 1}, 25), ::testing::UnorderedElementsAre(routes[2], routes[3]));
  EXPECT_THAT(solve({2, 1}, 18), IsEmpty());

  priced[2].risk = 0.61;
  priced[4].risk = 0.42;
  EXPECT_THAT(solve({2, 2}, 25), ::testing::UnorderedElementsAre(routes[2], routes[3]));
  priced[3].risk = 0.4;
  EXPECT_THAT(solve({2, 2}, 25), ::testing::UnorderedElementsAre(routes[0], routes[1]));
}

}  // namespace
}  // namespace routesim::testing
