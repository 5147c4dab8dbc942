#include "routing/search/annealing/relief.hpp"

#include <fmt/format.h>

#include "fixtures/fixtures.hpp"
#include "routing/search/annealing/additive_inserter.hpp"
#include "routing/search/annealing/ruled_inserter.hpp"
#include "routing/search/annealing/sequenced_inserter.hpp"

namespace routesim::testing {
namespace {

using routing::LocalNode;
using routing::MeanPricer;
using routing::MeanSequencePricer;
using routing::SearchRoute;

/// Customers at 100, 52, 50 and 101 on one road. Two vans have room for two each.
routing::Problem one_road(const std::string& headings, const std::string& cells) {
  Sheets sheets{.stops = fmt::format("id,{}\ndepot,0,\n", headings),
                .fleet = "type,count,capacity\nvan,2,7\n",
                .durations =
                    "from,depot,a,b,c,d\ndepot,0,100,52,50,101\na,100,0,48,50,1\n"
                    "b,52,48,0,2,49\nc,50,50,2,0,51\nd,101,1,49,51,0\n"};
  for (const char* id : {"a", "b", "c", "d"}) sheets.stops += fmt::format("{},{}\n", id, cells);
  return sheets.read();
}

/// The plan's score once d is out of the second van and back in, greedily or leniently.
template <class Inserter, class Pricer>
routing::Score after_putting_back(const routing::Problem& problem, const Pricer& pricer,
                                  bool is_lenient) {
  constexpr routing::Penalties kPenalties = {.overload = 400, .excess = 400};
  const routing::Network network(problem, problem.customers());
  const std::vector<SearchRoute> routes = {route_of(0, {1, 2}), route_of(0, {3, 4})};
  routing::WorkingPlan<typename Inserter::Routes> plan(network, pricer, routes,
                                                       network.free_vehicles(routes));
  std::vector<LocalNode> removed;
  plan.remove(1, 1, 1, removed);
  plan.settle(1);
  routing::Random random(1);
  routing::Recreate<Inserter> recreate(plan, random);
  EXPECT_TRUE(is_lenient ? routing::Relief(plan, recreate, random)(removed, kPenalties, 1)
                         : recreate(removed, kPenalties, 1));
  plan.keep(plan.appraise());
  EXPECT_TRUE(plan.is_sound());
  return plan.total();
}

template <class Inserter, class Pricer>
void expect_relief(const routing::Problem& problem, const Pricer& pricer) {
  EXPECT_EQ(after_putting_back<Inserter>(problem, pricer, false).cost, 2 * 100 + 2 * 101);
  const routing::Score relieved = after_putting_back<Inserter>(problem, pricer, true);
  EXPECT_EQ(relieved.cost, 2 * 101 + 2 * 52);
  EXPECT_TRUE(relieved.is_feasible());
}

TEST(Relief, AFullVanTakesTheFarStopAndGivesUpANearOne) {
  const routing::Problem plain = one_road("demand,service", "3.5,0");
  expect_relief<routing::AdditiveInserter<MeanPricer>>(plain, MeanPricer(plain));
  const routing::Problem timed = one_road("demand,close", "3.5,999");
  expect_relief<routing::SequencedInserter<MeanSequencePricer>>(timed,
                                                                MeanSequencePricer(timed, true));
  for (const char* cells : {"3.5,0.1", "0.1,3.5"}) {
    const routing::Problem ruled = one_road("demand,pickup", cells);
    expect_relief<routing::RuledInserter<MeanSequencePricer>>(ruled,
                                                              MeanSequencePricer(ruled, true));
  }
}

TEST(Relief, WhatARouteSavesWithoutAStopIsItsScoreLessThatOfTheRest) {
  constexpr routing::Penalties kPenalties = {.overload = 37, .excess = 2.3};
  const routing::Problem problem = random_problem(23, 5);
  const routing::Network network(problem, problem.customers());
  const MeanPricer pricer(problem);
  SearchRoute whole{0};
  whole.nodes.reserve(problem.customers().size());
  for (const routing::Node node : network.customers()) whole.nodes.push_back(node);
  const routing::WorkingPlan<routing::AdditiveRoutes<MeanPricer>> plan(
      network, pricer, {whole}, network.free_vehicles({whole}));
  ASSERT_FALSE(plan.total().is_feasible());
  std::vector<double> savings;
  plan.model().find_savings(plan.route(0), kPenalties, savings);
  ASSERT_EQ(savings.size(), whole.nodes.size());
  for (int position = 0; position < std::ssize(savings); ++position) {
    SearchRoute rest = whole;
    rest.nodes.erase(rest.nodes.begin() + position);
    EXPECT_NEAR(savings[position],
                kPenalties.value(score_of(network, pricer, whole)) -
                    kPenalties.value(score_of(network, pricer, rest)),
                1e-8);
  }
}

}  // namespace
}  // namespace routesim::testing
