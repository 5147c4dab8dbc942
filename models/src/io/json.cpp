#include "io/json.hpp"

#include <algorithm>

#include "models/io/version.hpp"
#include "models/uncertainty/fit_findings.hpp"
#include "models/uncertainty/stochastic_problem.hpp"
#include "models/uncertainty/variation_keys.hpp"
#include "routesim/routesim.hpp"
#include "routing/problem/calendar.hpp"
#include "routing/problem/labels.hpp"
#include "routing/problem/traffic.hpp"
#include "support/versions.hpp"

namespace routesim::models {
namespace {

/// A file's name need not be UTF-8, and must not make a finished run fail.
std::string on_one_line(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

/// Only those that the stop has.
void add_rules(const routing::Problem& problem, routing::StopIndex index, Json& entry) {
  const routing::Stop& stop = problem.stops()[index];
  if (std::ranges::count(stop.demand, 0) < std::ssize(stop.demand)) entry["demand"] = stop.demand;
  if (!stop.skills.empty()) entry["skills"] = stop.skills;
  if (!stop.pickup.empty()) entry["pickup"] = stop.pickup;
  if (stop.is_backhaul) entry["backhaul"] = true;
  if (stop.prize) entry["prize"] = *stop.prize;
  if (stop.priority > 0) entry["priority"] = stop.priority;
  if (stop.release > 0) entry["release"] = stop.release;
  if (!stop.required_driver.empty()) entry["required_driver"] = stop.required_driver;
  if (!stop.usual_driver.empty())
    entry.update(
        {{"usual_driver", stop.usual_driver}, {"usual_driver_cost", stop.usual_driver_cost}});
  if (stop.due) entry["due"] = *stop.due;
  if (stop.late_cost) entry["late_cost"] = *stop.late_cost;
  if (stop.late_fee) entry["late_fee"] = *stop.late_fee;
  if (stop.when_late == routing::WhenLate::kSkip) entry["when_late"] = "skip";
  if (const routing::Shipment* shipment = problem.shipment_of(index);
      shipment != nullptr && shipment->delivery == index)
    entry.update(
        {{"pickup_from", problem.stops()[shipment->pickup].id}, {"shipped", shipment->amount}});
}

Json traffic_json(const routing::ProblemData& data) {
  Json periods = Json::array();
  for (const routing::TrafficPeriod& period : data.traffic.periods) {
    periods.push_back({{"from", period.from},
                       {"factor", routing::mean_factor_of(period, data)},
                       {"has_matrix", period.durations.has_value()}});
  }
  const std::optional<double> day = data.traffic.repeats_after;
  return {{"periods", std::move(periods)}, {"repeats_after", day ? Json(*day) : Json()}};
}

void write(const Json& value, std::size_t depth, std::string& text) {
  const auto is_plain = [](const Json& item) { return !item.is_structured(); };
  if (is_plain(value) || (depth > 0 && std::all_of(value.begin(), value.end(), is_plain))) {
    text += on_one_line(value);
    return;
  }
  char separator = value.is_array() ? '[' : '{';
  for (const auto& item : value.items()) {
    text += separator;
    separator = ',';
    text += '\n';
    text.append(depth + 1, ' ');
    if (value.is_object()) text += on_one_line(item.key()) + ": ";
    write(item.value(), depth + 1, text);
  }
  text += '\n';
  text.append(depth, ' ');
  text += value.is_array() ? ']' : '}';
}

}  // namespace

Json new_document(std::string_view format) {
  return {{"format", format},
          {"format_version", kFormatVersion},
          {"version", version()},
          {"build", build_description()}};
}

Json json_of(const std::vector<routing::Assumption>& assumptions) {
  Json list = Json::array();
  for (const auto& [topic, text] : assumptions) list.push_back({{"topic", topic}, {"text", text}});
  return list;
}

Json json_of(const std::vector<routing::ColumnUse>& columns) {
  Json list = Json::array();
  for (const auto& [file, heading, taken_for] : columns)
    list.push_back({{"file", file},
                    {"heading", heading},
                    {"taken_for", taken_for.empty() ? Json() : Json(taken_for)}});
  return list;
}

Json json_of(const std::vector<Sentence>& sentences) {
  Json list = Json::array();
  for (const auto& [topic, text] : sentences) list.push_back({{"topic", topic}, {"text", text}});
  return list;
}

Json json_of(const std::vector<routing::Point>& points) {
  Json list = Json::array();
  for (const routing::Point& point : points) list.push_back({point.x, point.y});
  return list;
}

Json json_of(const sim::Estimate& estimate) {
  return {{"mean", estimate.mean},
          {"std_error", estimate.std_error},
          {"low", estimate.low},
          {"high", estimate.high}};
}

Json json_of(const sim::Proportion& proportion) {
  return {
      {"probability", proportion.probability}, {"low", proportion.low}, {"high", proportion.high}};
}

Json json_of(std::optional<routing::TimeUnit> unit) {
  return unit ? Json(routing::symbol_of(*unit)) : Json();
}

Json problem_json(const routing::Problem& problem, const ServiceModel& model) {
  Json stops = Json::array();
  for (std::size_t i = 0; i < problem.stops().size(); ++i) {
    const routing::Stop& stop = problem.stops()[i];
    Json& entry = stops.emplace_back(Json{{"id", stop.id}});
    if (stop.position) entry.update({{"x", stop.position->x}, {"y", stop.position->y}});
    if (const std::string_view name = routing::customer_name_of(stop); !name.empty())
      entry["name"] = name;
    for (const auto& [heading, text] : stop.details) entry["details"][heading] = text;
    if (stop.is_depot) {
      entry["is_depot"] = true;
      continue;
    }
    entry.update({{"service", stop.service},
                  {"service_family", family_of(model, i)},
                  {"service_cv", model.services()[i].cv()}});
    for (const auto [open, close] : stop.windows) entry["windows"].push_back({open, close});
    for (const auto [open, close] : stop.ignored_windows)
      entry["ignored_windows"].push_back({open, close});
    add_rules(problem, i, entry);
  }
  const auto place = [&](std::optional<routing::StopIndex> stop) {
    return stop ? Json(problem.stops()[*stop].id) : Json();
  };
  Json fleet = Json::array();
  for (const routing::VehicleType& type : problem.fleet()) {
    fleet.push_back({{"type", type.name},
                     {"count", type.count},
                     {"capacity", type.capacity},
                     {"limit", type.limit()},
                     {"start", place(type.start)},
                     {"end", place(type.end)},
                     {"driver", type.driver.empty() ? Json() : Json(type.driver)},
                     {"service_factor", type.service_factor},
                     {"speed_factor", type.speed_factor},
                     {"route_cv", route_cv_of(model, type)}});
  }
  Json json = {{"name", problem.data().name},
               {"time_unit", json_of(problem.data().time_unit)},
               {"geographic", problem.data().geographic},
               {"customers", problem.customers().size()},
               {"fleet", std::move(fleet)},
               {"stops", std::move(stops)}};
  if (const std::string date = routing::date_of(problem); !date.empty()) json["date"] = date;
  if (const std::string sign = routing::currency_of(problem); !sign.empty())
    json["currency"] = sign;
  json["load_units"] = routing::load_units_of(problem);
  if (const Dial dial = routing::dial_of(problem); dial.midnight != 0)
    json["first_midnight"] = dial.midnight;
  if (!problem.data().traffic.periods.empty()) json["traffic"] = traffic_json(problem.data());
  return json;
}

Json model_json(const routing::Problem& problem, const ServiceModel& model) {
  Json json = {{"description", describe(problem, model)}, {"fixed", model.is_fixed()}};
  for (const VariationKey& key : kVariationKeys) json[key.name] = model.variation().*key.member;
  if (const Recording* recording = recording_of(model)) {
    const DayTable& table = *recording->table;
    Json missing = Json::array();
    for (const routing::StopIndex stop : recording->missing_from(problem))
      missing.push_back(problem.stops()[stop].id);
    json["days"] = {{"source", table.origin().source},
                    {"count", table.origin().given_days},
                    {"held_out", recording->is_held_out() ? table.size() : 0},
                    {"weighted", !table.weights().empty()},
                    {"missing_stops", std::move(missing)}};
  }
  return json;
}

std::string json_text(const Json& document) {
  std::string text;
  write(document, 0, text);
  return text + '\n';
}

}  // namespace routesim::models
