// That the problems of agreement_test.cpp put each rule to the test.
#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "fixtures/fixtures.hpp"
#include "fixtures/mixed_scenarios.hpp"
#include "reference/simulator.hpp"

namespace routesim::testing {
namespace agreement {
namespace {

using reference::Leg;
using reference::Scenario;
using reference::Tally;

using Change = std::function<void(Scenario&)>;

template <class Value>
Change all_stops(Value routing::Stop::*member, std::type_identity_t<Value> value = {}) {
  return [=](Scenario& scenario) {
    for (routing::Stop& stop : scenario.data.stops) stop.*member = value;
  };
}

Change each_vehicle(const std::function<void(routing::VehicleType&)>& change) {
  return [=](Scenario& scenario) { std::ranges::for_each(scenario.data.fleet, change); };
}

template <class Value>
Change all_vehicles(Value routing::VehicleType::*member, std::type_identity_t<Value> value = {}) {
  return each_vehicle([=](routing::VehicleType& vehicle) { vehicle.*member = value; });
}

Change each_break(const std::function<void(routing::Break&)>& change) {
  return each_vehicle([=](auto& vehicle) { std::ranges::for_each(vehicle.breaks, change); });
}

Change each_period(const std::function<void(routing::TrafficPeriod&)>& change) {
  return [=](Scenario& scenario) { std::ranges::for_each(scenario.data.traffic.periods, change); };
}

void keep_last(std::vector<routing::Window>& windows) {
  if (!windows.empty()) windows = {windows.back()};
}

/// For each rule, how to take it out of a scenario.
std::map<std::string, Change> removals() {
  using routing::Stop;
  using Vehicle = routing::VehicleType;
  return {
      {"windows", all_stops(&Stop::windows)},
      {"several windows",
       [](Scenario& s) {
         for (Stop& stop : s.data.stops) keep_last(stop.windows);
       }},
      {"set-ups", all_stops(&Stop::setup)},
      {"same place", all_stops(&Stop::place)},
      {"times by kind", all_stops(&Stop::by_kind)},
      {"releases", all_stops(&Stop::release)},
      {"prizes", all_stops(&Stop::prize)},
      {"breaks without windows",
       each_break([](auto& b) { b.duration *= b.windows.empty() ? 0 : 1; })},
      {"breaks' windows", each_break([](auto& b) { b.windows.clear(); })},
      {"breaks' several windows", each_break([](auto& b) { keep_last(b.windows); })},
      {"reloads", all_vehicles(&Vehicle::reload_time)},
      {"speed factor", all_vehicles(&Vehicle::speed_factor, 1)},
      {"service factor", all_vehicles(&Vehicle::service_factor, 1)},
      {"profiles", all_vehicles(&Vehicle::profile)},
      {"no start", each_vehicle([](Vehicle& v) { v.start = v.start.value_or(0); })},
      {"no end", each_vehicle([](Vehicle& v) { v.end = v.end.value_or(0); })},
      {"shift start", each_vehicle([](Vehicle& v) { v.shift.open = 0; })},
      {"shift end", each_vehicle([](Vehicle& v) { v.shift.close = routing::kUnlimited; })},
      {"max_duration", all_vehicles(&Vehicle::max_duration, routing::kUnlimited)},
      {"max_travel_time", all_vehicles(&Vehicle::max_travel_time, routing::kUnlimited)},
      {"fixed cost", all_vehicles(&Vehicle::fixed_cost)},
      {"cost per distance", all_vehicles(&Vehicle::cost_per_distance)},
      {"cost per time", all_vehicles(&Vehicle::cost_per_time)},
      {"cost per travel time", all_vehicles(&Vehicle::cost_per_travel_time)},
      {"overtime cost", all_vehicles(&Vehicle::overtime_cost)},
      {"given departures",
       [](Scenario& s) {
         for (routing::Route& route : s.plan.routes) route.departure.reset();
       }},
      {"route_cv", [](Scenario& s) { s.randomness.route_cv = 0; }},
      {"day_cv", [](Scenario& s) { s.randomness.day_cv = 0; }},
      {"travel_cv", [](Scenario& s) { s.randomness.travel_cv = 0; }},
      {"variance per mean", [](Scenario& s) { s.randomness.travel_variance_per_mean = 0; }},
      {"travel_day_cv", [](Scenario& s) { s.randomness.travel_day_cv = 0; }},
      {"incidents at stops", [](Scenario& s) { s.randomness.at_stops = {}; }},
      {"incidents on legs", [](Scenario& s) { s.randomness.on_legs = {}; }},
      {"start delay", [](Scenario& s) { s.randomness.start_delay = 0; }},
      {"start delay's spread", [](Scenario& s) { s.randomness.start_delay_cv = 0; }},
      {"periods' factors", each_period([](auto& period) { period.factor = 1; })},
      {"periods' matrices", each_period([](auto& period) { period.durations.reset(); })},
      {"repeating traffic", [](Scenario& s) { s.data.traffic.repeats_after.reset(); }},
  };
}

/// Whether two samples of the same luck are further apart than a comparison with the product
/// allows.
bool would_show(const Tally& with, const Tally& without) {
  const double error = std::max(with.deviation(), without.deviation()) / std::sqrt(kReferenceDays);
  return std::abs(with.mean() - without.mean()) > kAllowed * error + kRounding;
}

TEST(AgreementProblems, LeavingOutAnyRuleWouldShowInOneOfFifty) {
  constexpr int kDays = 400;
  constexpr int kEnough = kProblems / 50;
  const std::map<std::string, Change> rules = removals();
  std::map<std::string, int> shown;
  for (int seed = 0; seed < kProblems; ++seed) {
    const auto is_done = [&](const auto& rule) { return shown[rule.first] == kEnough; };
    if (std::ranges::all_of(rules, is_done)) break;
    const Scenario scenario = mixed_scenario(seed);
    const reference::PlanFigures with = simulate(scenario, kDays, seed);
    for (const auto& rule : rules) {
      if (is_done(rule)) continue;
      Scenario changed = scenario;
      rule.second(changed);
      const reference::PlanFigures without = simulate(changed, kDays, seed);
      if (would_show(with.on_time, without.on_time) || would_show(with.cost, without.cost))
        ++shown[rule.first];
    }
  }
  for (const auto& rule : rules) EXPECT_EQ(shown[rule.first], kEnough) << rule.first;
}

/// For each turn that a day can take, whether one has taken it.
using Events = std::map<std::string, bool>;

void note_breaks(const reference::Itinerary& itinerary, const reference::Day& day, Events& seen) {
  std::size_t index = 0;
  for (const Leg& leg : itinerary.legs) {
    for (const routing::Break& pause : leg.breaks) {
      const reference::Halt& rest = day.rests[index++];
      const bool is_put_off = rest.start > rest.ready;
      seen["break at once in its window"] |= !pause.windows.empty() && !is_put_off && !rest.late;
      seen["break in mid-leg"] |= is_put_off && rest.waiting < kRounding;
      seen["break in mid-leg in traffic"] |=
          is_put_off && rest.waiting < kRounding && !itinerary.period_starts.empty();
      seen["break waited for"] |= rest.waiting > kRounding;
      seen["break late"] |= rest.late;
      seen["break put off past a window"] |= is_put_off && rest.ready > pause.windows[0].close;
      seen["break put off after another on its leg"] |= is_put_off && &pause != leg.breaks.data();
      seen["break before a reload"] |= leg.to == Leg::To::kReload;
      seen["break on the last leg"] |= leg.to == Leg::To::kEnd;
    }
  }
}

void note_calls(const reference::Itinerary& itinerary, const reference::Day& day, Events& seen) {
  for (std::size_t i = 0; i < day.calls.size(); ++i) {
    const Leg& leg = itinerary.legs[i];
    const reference::Halt& call = day.calls[i];
    seen["customer late"] |= call.late;
    seen["release waited for"] |= leg.to == Leg::To::kReload && call.waiting > 0;
    seen["later window waited for"] |=
        !leg.windows.empty() && call.waiting > 0 && call.ready > leg.windows[0].close;
  }
  seen["late by driving alone"] |=
      day.travel > itinerary.vehicle.max_travel_time && day.overtime == 0;
}

TEST(AgreementProblems, EveryTurnOfADayIsTakenInOneOfFifty) {
  std::map<std::string, int> problems;
  for (int seed = 0; seed < kProblems; ++seed) {
    const Scenario scenario = mixed_scenario(seed);
    Events seen = {{"shipment", !scenario.data.shipments.empty()}};
    for (const routing::Route& route : scenario.plan.routes) {
      const reference::Itinerary itinerary = reference::itinerary_of(scenario.data, route);
      seen["departure held for a release"] |=
          !route.departure && itinerary.departure > itinerary.vehicle.shift.open;
      seen["release waited for at the start"] |= itinerary.departure < itinerary.release;
      for (const reference::Day& day : some_days(itinerary, scenario.randomness, 10, seed)) {
        note_breaks(itinerary, day, seen);
        note_calls(itinerary, day, seen);
      }
    }
    for (const auto& [event, happened] : seen) problems[event] += happened ? 1 : 0;
  }
  EXPECT_EQ(problems.size(), 16);
  for (const auto& [event, count] : problems) EXPECT_GE(count, kProblems / 50) << event;
}

}  // namespace
}  // namespace agreement
}  // namespace routesim::testing
