// Forecasts from the middle of a day, against the reference simulator on problems that mix every
// rule.

#include <algorithm>
#include <cmath>
#include <set>

#include "fixtures/mixed_scenarios.hpp"

namespace routesim::testing {
namespace {

using models::LogRow;

reference::Scenario scenario_for_a_day(int seed) {
  return seed % 2 == 0 ? mixed_scenario(seed) : scenario_with_lateness(seed);
}

/// Every call and break of the day, as a van's own device would note them.
void add_to_log(const reference::Itinerary& itinerary, const reference::Day& day,
                const std::vector<reference::Times>& times, std::size_t route,
                models::DayLog& log) {
  const std::vector<std::string> names = {std::to_string(route + 1)};
  log.rows.push_back(
      {names, {}, {}, std::max(itinerary.departure, itinerary.release), LogRow::Kind::kDepot});
  for (std::size_t i = 0; i < itinerary.legs.size(); ++i) {
    const reference::Leg& leg = itinerary.legs[i];
    const reference::Halt& call = day.calls[i];
    if (leg.to == reference::Leg::To::kCustomer) {
      const bool is_turned_away = leg.skips && call.late;
      log.rows.push_back({names, leg.customer, call.ready,
                          call.start + (is_turned_away ? 0 : leg.setup + times[i].service),
                          is_turned_away ? LogRow::Kind::kFailed : LogRow::Kind::kVisit});
    } else if (leg.to == reference::Leg::To::kReload) {
      log.rows.push_back({names,
                          {},
                          call.ready,
                          call.start + itinerary.vehicle.reload_time,
                          LogRow::Kind::kDepot});
    } else {
      log.rows.push_back({names, {}, itinerary.departure + day.duration, {}, LogRow::Kind::kDepot});
    }
  }
}

reference::Scenario without_randomness(reference::Scenario scenario) {
  for (reference::Service& service : scenario.randomness.services)
    service = {reference::Service::Family::kFixed, service.mean};
  scenario.randomness = {scenario.randomness.services};
  return scenario;
}

bool shares_a_place(const routing::ProblemData& data, const routing::Route& route) {
  std::set<std::size_t> places;
  for (const routing::StopIndex stop : route.stops)
    places.insert(data.stops[stop].place.value_or(stop));
  const auto is_at_a_depot = [&](const routing::Stop& stop) {
    return stop.is_depot && places.contains(stop.place.value_or(&stop - data.stops.data()));
  };
  return places.size() < route.stops.size() || std::ranges::any_of(data.stops, is_at_a_depot);
}

TEST(Forecast, BeforeAnythingHasHappenedIsWhatEvaluateGives) {
  for (int seed = 0; seed < cases_of(120); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const reference::Scenario scenario = scenario_for_a_day(seed);
    const routing::Problem problem(scenario.data);
    const models::ServiceModel model = model_of(scenario.randomness);
    const models::EvaluateOptions options{
        .run = {.replications = 2000, .threads = 1, .explain = false}};
    const models::PlanFigures plain =
        evaluate(problem, model, {scenario.plan}, options).plans.at(0);
    const models::PlanFigures ahead =
        forecast(problem, model, {scenario.plan}, {}, options).plans.at(0);
    EXPECT_NEAR(ahead.on_time.probability, plain.on_time.probability, 1e-9);
    EXPECT_NEAR(ahead.cost.mean, plain.cost.mean, 1e-5 * plain.cost.mean);
    EXPECT_NEAR(ahead.late_customers.mean, plain.late_customers.mean, 1e-9);
    EXPECT_EQ(ahead.violations, plain.violations);
  }
}

TEST(Forecast, OfADayOnWhichNothingVariesIsTheSameAtAnyMoment) {
  int compared = 0;
  for (int seed = 0; seed < cases_of(600); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    reference::Scenario scenario = without_randomness(scenario_for_a_day(seed));
    scenario.plan.routes.resize(1);
    const routing::Route& route = scenario.plan.routes.front();
    scenario.data.fleet[route.vehicle_type].breaks.clear();
    scenario.plan.routes.front().breaks.clear();
    const reference::Itinerary itinerary = reference::itinerary_of(scenario.data, route);
    std::vector<reference::Times> times;
    times.reserve(itinerary.legs.size());
    for (const reference::Leg& leg : itinerary.legs)
      times.push_back({1, leg.to == reference::Leg::To::kCustomer
                              ? leg.service_factor * scenario.randomness.services[leg.customer].mean
                              : 0});
    const reference::Day truth = reference::follow(itinerary, times);
    // Nobody drives on to a customer who is known to have closed, as the reference would.
    if (std::ranges::any_of(itinerary.legs, &reference::Leg::skips)) continue;
    // The drive within a place that a van is on its way to is left out, as the manual says.
    if (shares_a_place(scenario.data, route)) continue;
    models::DayLog log{.now = itinerary.departure +
                              truth.duration * std::fmod(0.618 * (seed + 1), 1.1)};
    add_to_log(itinerary, truth, times, 0, log);

    const models::Result result =
        forecast(routing::Problem(scenario.data), model_of(scenario.randomness), {scenario.plan},
                 log, {.run = {.replications = 100, .threads = 1}});
    const models::RouteFigures& figures = result.plans.at(0).routes.at(0);
    ASSERT_NEAR(figures.duration.mean, truth.duration, 1e-3);
    ASSERT_NEAR(figures.overtime.mean, truth.overtime, 1e-3);
    ASSERT_NEAR(figures.with_mean_times.travel, truth.travel, 1e-3);
    const auto has_gaps = [](const reference::Leg& leg) { return leg.windows.size() > 1; };
    if (std::ranges::none_of(itinerary.legs, has_gaps)) {
      ASSERT_NEAR(figures.cost.mean, truth.cost, 1e-2);
    }
    for (std::size_t leg = 0, visit = 0; leg < itinerary.legs.size(); ++leg) {
      if (itinerary.legs[leg].to != reference::Leg::To::kCustomer) continue;
      ASSERT_NEAR(figures.with_mean_times.visits.at(visit++).arrival, truth.calls[leg].ready, 1e-3);
    }
    ++compared;
  }
  EXPECT_GT(compared, cases_of(200));
}

TEST(Replanning, KeepsGoodsOnTheirVanAndServesEveryoneUnderEveryRule) {
  for (int seed = 0; seed < cases_of(60); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const reference::Scenario scenario = scenario_for_a_day(seed);
    const routing::Problem problem(scenario.data);
    models::DayLog log;
    double last = 0;
    for (std::size_t route = 0; route < scenario.plan.routes.size(); ++route) {
      const auto itinerary = reference::itinerary_of(scenario.data, scenario.plan.routes[route]);
      std::vector<reference::Times> times;
      times.reserve(itinerary.legs.size());
      for (const reference::Leg& leg : itinerary.legs)
        times.push_back({1.3, 1.2 * leg.mean_service});
      const reference::Day day = reference::follow(itinerary, times);
      add_to_log(itinerary, day, times, route, log);
      last = std::max(last, itinerary.departure + day.duration);
    }
    log.now = last * std::fmod(0.618 * (seed + 1), 1);
    const models::ServiceModel model = model_of(scenario.randomness);
    const models::RunOptions run{.replications = 2000, .threads = 1};
    const models::Result before = forecast(problem, model, {scenario.plan}, log, {.run = run});
    models::SolveOptions options{.target = {}, .iterations = 200, .run = run};
    options.keep = {scenario.plan};
    options.progress = log;
    const models::Result after = solve(problem, model, options);

    const auto required = [&](const models::Result& result) {
      return std::ranges::count_if(result.plans.at(0).left_out, [&](routing::StopIndex stop) {
        return !result.problem.stops()[stop].prize;
      });
    };
    EXPECT_LE(required(after), required(before));
    EXPECT_LE(after.plans.at(0).violations.size(), before.plans.at(0).violations.size());
    const models::DayState state = before.progress.value_or(models::DayState());
    for (const models::StopChange& change : after.changes.value_or(models::Changes()).stops) {
      const bool has_goods = problem.stops()[change.stop].demand.front() > 0;
      if (!change.before || change.keeps_vehicle || !has_goods) continue;
      EXPECT_TRUE(state.vehicles.at(*change.before).state == models::VehicleNow::State::kNotLeft ||
                  !scenario.plan.routes[*change.before].reloads.empty());
    }
  }
}

}  // namespace
}  // namespace routesim::testing
