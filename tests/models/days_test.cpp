// Each day's outcome and recorded days, against the reference simulator on problems that mix every
// rule.

#include <algorithm>
#include <cmath>

#include "fixtures/mixed_scenarios.hpp"

namespace routesim::testing {
namespace {

reference::Scenario any_scenario(int seed) {
  return seed % 2 == 0 ? mixed_scenario(seed) : scenario_with_lateness(seed);
}

models::Outcomes some_outcomes(const reference::Scenario& scenario, std::uint64_t days) {
  return outcomes(models::evaluate(
      routing::Problem(scenario.data), model_of(scenario.randomness), {scenario.plan},
      {.run = {.replications = days, .seed = 5, .threads = 1, .explain = false}}));
}

/// One route on one day, from the columns as docs/days.md describes them.
reference::Day follow_by_reference(const reference::Scenario& scenario, const routing::Route& route,
                                   const models::Outcomes& all, std::size_t day) {
  const auto value = [&](const std::string& heading, double otherwise) -> double {
    const auto found = std::ranges::find(all.columns, heading);
    return found == all.columns.end()
               ? otherwise
               : all.times[day * all.columns.size() + (found - all.columns.begin())];
  };
  const reference::Itinerary itinerary = reference::itinerary_of(scenario.data, route);
  std::vector<reference::Times> times;
  std::string id;
  double start_delay = 0;
  for (const reference::Leg& leg : itinerary.legs) {
    const bool is_customer = leg.to == reference::Leg::To::kCustomer;
    if (is_customer) id = scenario.data.stops[leg.customer].id;
    const std::string way = (is_customer ? "_to:" : "_from:") + id;
    times.push_back({value("travel_factor", 1) * value("trip" + way, 1),
                     is_customer ? leg.service_factor * value(id, -1) : 0,
                     value("delay" + way, 0)});
    start_delay = value("start_delay:" + id, start_delay);
  }
  return reference::follow(itinerary, times, start_delay);
}

TEST(Outcomes, AreWhatTheReferenceMakesOfTheTimesDrawn) {
  constexpr std::size_t kDays = 40;
  int late_days = 0;
  for (int seed = 0; seed < cases_of(200); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const reference::Scenario scenario = any_scenario(seed);
    const models::Outcomes all = some_outcomes(scenario, kDays);
    std::size_t visit = 0;
    for (std::size_t place = 0; place < all.route_cost.size(); ++place) {
      const routing::Route& route = scenario.plan.routes[place % scenario.plan.routes.size()];
      const reference::Day truth =
          follow_by_reference(scenario, route, all, place / scenario.plan.routes.size());
      ASSERT_NEAR(all.route_duration[place], truth.duration, 1e-3);
      ASSERT_NEAR(all.route_cost[place], truth.cost, 1e-2);
      ASSERT_EQ(all.route_on_time[place] == 1, truth.on_time);
      late_days += truth.on_time ? 0 : 1;
      const std::vector<reference::Leg> legs = reference::itinerary_of(scenario.data, route).legs;
      for (std::size_t leg = 0; leg < legs.size(); ++leg) {
        if (legs[leg].to != reference::Leg::To::kCustomer) continue;
        ASSERT_NEAR(all.arrival[visit], truth.calls[leg].ready, 1e-3);
        ASSERT_NEAR(all.lateness[visit++], truth.calls[leg].past_due, 1e-3);
      }
    }
  }
  EXPECT_GT(late_days, cases_of(200));
}

TEST(RecordedDays, GiveTheFiguresThatTheReferenceFindsOnThem) {
  constexpr std::size_t kDays = 203;
  for (int seed = 0; seed < cases_of(100); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const reference::Scenario scenario = any_scenario(seed);
    const models::Outcomes all = some_outcomes(scenario, kDays);
    std::vector<std::string> headings = all.columns;
    headings.emplace_back("weight");
    std::vector<double> cells;
    double total = 0;
    double on_time = 0;
    double cost = 0;
    for (std::size_t day = 0; day < kDays; ++day) {
      const double weight = seed % 3 == 0 ? 1 : 0.37 + std::sin(day) * std::sin(day);
      std::ranges::copy(std::span(all.times).subspan(day * all.columns.size(), all.columns.size()),
                        std::back_inserter(cells));
      cells.push_back(weight);
      bool is_on_time = true;
      for (const routing::Route& route : scenario.plan.routes) {
        const reference::Day truth = follow_by_reference(scenario, route, all, day);
        is_on_time = is_on_time && truth.on_time;
        cost += weight * truth.cost;
      }
      total += weight;
      on_time += is_on_time ? weight : 0;
    }

    // The days' own means must not move a break that goes by the work on paper.
    if (std::ranges::any_of(scenario.plan.routes, [&](const routing::Route& route) {
          return reference::itinerary_of(scenario.data, route).breaks_move;
        }))
      continue;
    const routing::Problem problem(scenario.data);
    const models::Result result =
        models::evaluate(problem,
                         models::make_service_model(
                             problem, {.days = models::RecordedDays(problem, headings, cells)}),
                         {scenario.plan}, {.run = {.threads = 1, .explain = false}});
    const models::PlanFigures& plan = result.plans.at(0);
    const double standing = plan.lost_prizes + plan.usual_driver_cost;
    EXPECT_EQ(result.replications, kDays);
    EXPECT_NEAR(plan.on_time.probability, on_time / total, 1e-4);
    EXPECT_NEAR(plan.exact.value_or(models::ExactFigures()).on_time, on_time / total, 1e-6);
    EXPECT_NEAR(plan.cost.mean - standing, cost / total, 1e-4 * cost / total);
    EXPECT_NEAR(plan.exact.value_or(models::ExactFigures()).cost - standing, cost / total,
                1e-5 * cost / total);
  }
}

TEST(RecordedDays, LeaveTheOtherStopsToTheModel) {
  // The route takes 31 + a + b + 7. With b exponential, it is within 60 if b is at most 22 − a.
  const routing::Problem problem =
      Sheets{
          .stops =
              "id,demand,service,service_family\ndepot,0,0,\na,2,5,\nb,3,6,exponential\nc,4,7,\n"}
          .read();
  const models::RecordedDays days(problem, {"a"}, std::vector{3.5, 17.25});
  const models::Result result = models::evaluate(
      problem, models::make_service_model(problem, {.days = days}), {plan_of({{1, 2, 3}})});
  const models::ExactFigures exact = result.plans.at(0).exact.value_or(models::ExactFigures());
  EXPECT_NEAR(exact.on_time, 1 - (std::exp(-18.5 / 6) + std::exp(-4.75 / 6)) / 2,
              exact.on_time_error);
  EXPECT_LT(exact.on_time_error, 0.01);
  EXPECT_THAT(result.assumptions,
              Contains(::testing::Field(&routing::Assumption::text,
                                        AllOf(HasSubstr("lack 2 customers"), HasSubstr("\"b\"")))));
}

TEST(RecordedDays, TooManyForMemoryGiveTheSameFigures) {
  constexpr std::size_t kStops = 150;
  constexpr std::size_t kDays = 100'003;
  const routing::Problem problem = problem_without_travel(std::vector<double>(kStops, 5), 750.5);
  std::vector<double> cells(kStops * kDays, 5);
  for (std::size_t day = 0; day < kDays; day += 7) cells[day * kStops + day % kStops] = 6;
  const std::vector<routing::StopIndex>& route = problem.customers();
  const models::Result result = models::evaluate(
      problem,
      models::make_service_model(problem, {.days = models::RecordedDays(problem, {}, cells)}),
      {plan_of({route})}, {.run = {.explain = false}});
  EXPECT_DOUBLE_EQ(result.plans.at(0).on_time.probability, 1 - 14'287.0 / kDays);
  EXPECT_THAT(outcomes(result, {.first_day = 99'994, .most_days = 3}).on_time,
              ElementsAre(1, 0, 1));
}

}  // namespace
}  // namespace routesim::testing
