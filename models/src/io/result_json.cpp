// A result as JSON; docs/json.md lists the keys.
#include <array>
#include <cmath>

#include <fmt/format.h>

#include "io/changes_json.hpp"
#include "io/json.hpp"
#include "io/levers_json.hpp"
#include "io/progress_json.hpp"
#include "models/advice/figures.hpp"
#include "models/io/route_sheet.hpp"
#include "models/io/sheet_columns.hpp"
#include "routesim/models/replay.hpp"
#include "routing/problem/drivers.hpp"
#include "sim/statistics/histogram.hpp"

namespace routesim::models {
namespace {

/// Without the digits that a float, a bin or a count of days cannot support.
double rounded(double value, double step) {
  return std::round(value / step) / std::round(1 / step);
}

Json quantiles_json(const sim::Quantiles& values) {
  Json quantiles;
  for (const auto [probability, member] : sim::kQuantileLevels)
    quantiles[fmt::format("p{:g}", 100 * probability)] = values.*member;
  return quantiles;
}

Json quantity_json(const sim::Estimate& estimate, const std::optional<sim::Spread>& spread) {
  Json quantity = json_of(estimate);
  if (!spread) return quantity;
  Json shares = Json::array();
  for (const double share : spread->histogram) shares.push_back(rounded(share, 1e-6));
  quantity.update({{"std_dev", spread->std_dev},
                   {"min", spread->min},
                   {"max", spread->max},
                   {"quantiles", quantiles_json(spread->quantiles)},
                   {"worst_5_percent_mean", spread->worst_5_percent_mean},
                   {"histogram",
                    {{"start", spread->histogram_start},
                     {"bin_width", spread->histogram_bin_width},
                     {"shares", shares}}}});
  return quantity;
}

Json visits_json(const std::vector<SheetRow>& sheet) {
  Json visits = Json::array();
  for (const SheetRow& row : sheet) {
    if (row.figures == nullptr) continue;
    Json& entry = visits.emplace_back(
        Json{{"stop", row.name},
             {"arrival", row.arrival},
             {"waiting", row.waiting},
             {"arrival_quantiles", quantiles_json(row.figures->arrival_quantiles)},
             {"risk_share", row.figures->risk_share}});
    if (row.late) entry["late"] = json_of(*row.late);
    if (row.promise) entry["promise"] = {row.promise->open, row.promise->close};
    if (row.has_no_promise) entry["promisable"] = false;
  }
  return visits;
}

/// `late_breaks` is empty for a single day.
Json pauses_json(const routing::Problem& problem, const routing::Route& route,
                 const routing::Schedule& day, std::span<const sim::Proportion> late_breaks) {
  const std::vector<routing::Break>& breaks = problem.fleet()[route.vehicle_type].breaks;
  Json pauses = Json::array();
  const auto add = [&](const routing::Pause& pause) {
    Json& entry = pauses.emplace_back(Json{{"before", pause.before},
                                           {"start", pause.start},
                                           {"duration", pause.duration},
                                           {"waiting", pause.waiting}});
    if (pause.depot)
      return entry.update({{"depot", problem.stops()[*pause.depot].id}, {"travel", pause.travel}});
    entry["break"] = breaks[pause.index].id;
    for (const auto [open, close] : breaks[pause.index].windows)
      entry["windows"].push_back({open, close});
    entry["late"] = late_breaks.empty() ? Json(pause.late) : json_of(late_breaks[pause.index]);
  };
  std::ranges::for_each(day.pauses, add);
  for (const std::size_t index : lapsed_breaks(problem.fleet()[route.vehicle_type], day)) {
    add({.index = index, .before = day.visits.size(), .start = day.departure + day.duration});
    pauses.back()["lapsed"] = true;
  }
  return pauses;
}

Json route_json(const routing::Problem& problem, const PlanFigures& plan, std::size_t index) {
  const routing::Route& route = plan.plan.routes[index];
  const RouteFigures& figures = plan.routes[index];
  const routing::Schedule& day = figures.with_mean_times;
  Json stops = Json::array();
  for (const routing::StopIndex stop : route.stops) stops.push_back(problem.stops()[stop].id);
  Json json = {{"vehicle_type", problem.fleet()[route.vehicle_type].name},
               {"stops", stops},
               {"departure", day.departure},
               {"load", day.load},
               {"distance", problem.data().distances ? Json(day.distance) : Json()},
               {"travel", day.travel},
               {"service", day.service},
               {"waiting", day.waiting},
               {"limit", day.limit},
               {"slack", day.limit - day.duration},
               {"cost", json_of(figures.cost)},
               {"duration", quantity_json(figures.duration, figures.duration_spread)},
               {"overtime", json_of(figures.overtime)},
               {"on_time", json_of(figures.on_time)},
               {"risk_share", figures.risk_share},
               {"limit_needed", or_null(figures.limit_needed)}};
  if (const std::string& driver = routing::driver_of(problem, route); !driver.empty())
    json["driver"] = driver;
  if (!problem.data().traffic.periods.empty()) json["traffic_delay"] = day.traffic_delay;
  if (Json pauses = pauses_json(problem, route, day, figures.late_breaks); !pauses.empty())
    json["pauses"] = std::move(pauses);
  json["arrivals"] = Json::array();
  for (const routing::Visit& visit : day.visits) json["arrivals"].push_back(visit.arrival);
  json["departures"] = Json::array();
  for (const routing::Visit& visit : day.visits)
    json["departures"].push_back(visit.arrival + visit.waiting + visit.setup + visit.service);
  if (!figures.streets.empty()) json["streets"] = json_of(figures.streets);
  if (figures.exact_on_time) json["on_time"]["exact"] = *figures.exact_on_time;
  if (const auto& weakest = figures.weakest_stop) {
    json["weakest_stop"] = {{"stop", problem.stops()[weakest->stop].id},
                            {"on_time", json_of(weakest->on_time)}};
  }
  if (const auto& window = figures.binding_window) {
    json["binding_window"] = {{"stop", problem.stops()[window->stop].id},
                              {"slack", window->slack},
                              {"extension_needed", or_null(window->extension_needed)},
                              {"extends_all", window->extends_all}};
  }
  if (const auto& rest = figures.binding_break) {
    json["binding_break"] = {{"break", problem.fleet()[route.vehicle_type].breaks[rest->index].id},
                             {"slack", rest->slack},
                             {"extension_needed", or_null(rest->extension_needed)},
                             {"extends_all", rest->extends_all}};
  }
  if (figures.drives_too_long) json["drives_too_long"] = json_of(*figures.drives_too_long);
  if (figures.stops.empty()) return json;
  const OtherCauses& causes = figures.other_causes;
  json["other_causes"] = {{"driving", causes.driving},
                          {"waiting", causes.waiting},
                          {"shared_factors", causes.shared_factors},
                          {"traffic", causes.traffic},
                          {"incidents", causes.incidents},
                          {"late_start", causes.late_start}};
  json["visits"] = visits_json(route_sheet(problem, plan, index));
  return json;
}

Json target_json(const Target& target) {
  return {{"reliability", target.reliability},
          {"route_reliability", target.route_reliability},
          {"stop_reliability", target.stop_reliability},
          {"on_time_share", target.on_time_share}};
}

Json conclusion_json(const Conclusion& conclusion) {
  // In the order of Verdict.
  constexpr std::array kVerdictNames = {"no_target", "met", "missed", "undecided",
                                        "breaks_constraint"};
  return {{"verdict", kVerdictNames.at(static_cast<std::size_t>(conclusion.verdict))},
          {"standing", conclusion.standing},
          {"answer", conclusion.answer},
          {"actions", json_of(conclusion.actions)},
          {"sentences", json_of(conclusion.sentences)}};
}

Json plan_json(const routing::Problem& problem, const PlanFigures& figures, Json rank) {
  Json json = {{"rank", std::move(rank)},
               {"meets_target", figures.meets_target},
               {"violations", figures.violations},
               {"cost", quantity_json(figures.cost, figures.cost_spread)},
               {"on_time", json_of(figures.on_time)},
               {"duration", quantity_json(figures.duration, figures.duration_spread)},
               {"overtime", json_of(figures.overtime)},
               {"late_routes", figures.late_routes},
               {"late_customers", json_of(figures.late_customers)},
               {"on_time_share", json_of(figures.on_time_share)},
               {"lateness_cost", json_of(figures.lateness_cost)},
               {"versus_first",
                {{"cost", json_of(figures.versus_first.cost)},
                 {"on_time", json_of(figures.versus_first.on_time)}}},
               {"tied_with", figures.tied_with},
               {"beaten_by", figures.beaten_by},
               {"route_goal", figures.route_goal},
               {"lost_prizes", figures.lost_prizes}};
  if (!figures.plan.source.empty()) json["source"] = figures.plan.source;
  if (figures.exact) {
    json["cost"]["exact"] = figures.exact->cost;
    json["on_time"]["exact"] = figures.exact->on_time;
    json["late_customers"]["exact"] = figures.exact->late_customers;
    json["on_time_share"]["exact"] = share_of(figures);
    if (error_of_share(figures) > 0) json["on_time_share"]["exact_error"] = error_of_share(figures);
    if (figures.exact->on_time_error > 0)
      json["on_time"]["exact_error"] = figures.exact->on_time_error;
  }
  if (figures.usual_driver_cost > 0) json["usual_driver_cost"] = figures.usual_driver_cost;
  if (figures.implied_late_fee) json["implied_late_fee"] = *figures.implied_late_fee;
  if (figures.planned_on_time) json["on_time"]["planned"] = *figures.planned_on_time;
  if (figures.sturdiness) {
    json["sturdiness"] = {{"days", figures.sturdiness->days}};
    for (const auto& [name, options, on_time, late_customers] : figures.sturdiness->stresses)
      json["sturdiness"]["stresses"].push_back({{"name", name},
                                                {"options", options},
                                                {"on_time", json_of(on_time)},
                                                {"late_customers", json_of(late_customers)}});
  }
  if (figures.levers) json["levers"] = levers_json(problem, *figures.levers);
  if (figures.plain_fit_on_time) json["on_time"]["plain_fit"] = *figures.plain_fit_on_time;
  if (figures.on_time_with_windows) json["on_time"]["with_windows"] = *figures.on_time_with_windows;
  if (const auto& room = figures.headroom) {
    json["headroom"] = {{"target", target_json(room->target)},
                        {"mean_scale", or_null(room->mean_scale)},
                        {"cv_scale", or_null(room->cv_scale)}};
  }
  // Figures that a caller put together have none.
  if (!figures.conclusion.sentences.empty())
    json["conclusion"] = conclusion_json(figures.conclusion);
  std::vector<bool> is_served(problem.stops().size());
  Json routes = Json::array();
  for (std::size_t i = 0; i < figures.routes.size(); ++i) {
    routes.push_back(route_json(problem, figures, i));
    for (const routing::StopIndex stop : figures.plan.routes[i].stops) is_served[stop] = true;
  }
  json["unserved"] = Json::array();
  for (const routing::StopIndex stop : problem.customers()) {
    if (!is_served[stop]) json["unserved"].push_back(problem.stops()[stop].id);
  }
  json["routes"] = std::move(routes);
  return json;
}

Json result_json(const Result& result) {
  Json settings = Json::object();
  for (const auto& setting : result.settings)
    std::visit([&](const auto& value) { settings[setting.first] = value; }, setting.second);
  Json document = new_document("routesim-result");
  document.update({{"seed", result.seed},
                   {"replications", result.replications},
                   {"target", target_json(result.target)},
                   {"settings", settings},
                   {"run",
                    {{"seconds", result.seconds},
                     {"iterations", result.iterations},
                     {"cancelled", result.was_cancelled}}},
                   {"notes", result.notes},
                   {"obstacles", result.obstacles},
                   {"assumptions", json_of(result.assumptions)},
                   {"model", model_json(result.problem, result.model)}});
  Json plans = Json::array();
  for (const PlanFigures& plan : result.plans)
    plans.push_back(plan_json(result.problem, plan, plans.size() + 1));
  document["plans"] = std::move(plans);
  if (result.fewer_vehicles_plan)
    document["fewer_vehicles_plan"] =
        plan_json(result.problem, *result.fewer_vehicles_plan, nullptr);
  if (result.mean_time_plan)
    document["mean_time_plan"] = plan_json(result.problem, *result.mean_time_plan, nullptr);
  add_changes(result, document);
  add_progress(result, document);
  document["sheet_columns"] = sheet_columns(result);
  document["problem"] = problem_json(result.problem, result.model);
  return document;
}

}  // namespace

std::string to_json(const Result& result) { return json_text(result_json(result)); }

std::string to_json(const Result& result, const Replay& replayed) {
  Json routes = Json::array();
  for (const routing::Schedule& schedule : replayed.routes) {
    Json visits = Json::array();
    for (const routing::Visit& visit : schedule.visits) {
      visits.push_back({{"stop", result.problem.stops()[visit.stop].id},
                        {"travel", visit.travel},
                        {"arrival", visit.arrival},
                        {"waiting", visit.waiting},
                        {"setup", visit.setup},
                        {"service", visit.service},
                        {"late", visit.late},
                        {"past_due", visit.past_due},
                        {"turned_away", visit.turned_away}});
    }
    routes.push_back({{"duration", schedule.duration},
                      {"on_time", schedule.on_time},
                      {"cost", schedule.cost},
                      {"start_delay", schedule.start_delay},
                      {"lateness_cost", schedule.lateness_cost},
                      {"visits", std::move(visits)}});
    Json pauses = pauses_json(result.problem, result.plans.at(0).plan.routes.at(routes.size() - 1),
                              schedule, {});
    if (!pauses.empty()) routes.back()["pauses"] = std::move(pauses);
  }
  Json document = result_json(result);
  document["replay"] = {{"day", replayed.day}, {"routes", std::move(routes)}};
  return json_text(document);
}

}  // namespace routesim::models
