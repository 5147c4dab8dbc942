// A finished study as CSV, JSON and HDF5; docs/studies.md describes them.
#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/hdf5.hpp"
#include "io/json.hpp"
#include "models/io/file_kinds.hpp"
#include "models/study/scoring.hpp"
#include "models/study/study_file.hpp"
#include "routesim/models/report.hpp"
#include "routing/course/itinerary.hpp"
#include "support/csv.hpp"
#include "support/whole_file.hpp"

namespace routesim::models {
namespace {

void write_axis(const Hdf5Group& group, const StudyAxis& axis) {
  std::vector<double> numbers;
  std::vector<std::string> texts;
  for (const AxisValue& value : axis.values) {
    if (const auto* number = std::get_if<double>(&value)) numbers.push_back(*number);
    texts.push_back(text_of(value));
  }
  if (numbers.empty()) {
    group.write(axis.name, texts);
  } else {
    group.write(axis.name, numbers);
  }
}

/// A row for each visit, so that one table holds plans of any shape.
void write_plans(const Hdf5Group& group, const StudyResult& result) {
  std::vector<std::int64_t> ids;
  std::vector<std::int64_t> routes;
  std::vector<std::string> types;
  std::vector<std::string> stops;
  std::vector<double> departures;
  std::vector<std::string> pauses;
  for (std::size_t id = 0; id < result.plans_by_id.size(); ++id) {
    const routing::Problem& problem = result.problems[result.plans_by_id[id].problem];
    std::int64_t number = 0;
    for (const routing::Route& route : result.plans_by_id[id].plan.routes) {
      ids.insert(ids.end(), route.stops.size(), static_cast<std::int64_t>(id));
      routes.insert(routes.end(), route.stops.size(), ++number);
      types.insert(types.end(), route.stops.size(), problem.fleet()[route.vehicle_type].name);
      const routing::Schedule day = routing::schedule(problem, route);
      departures.insert(departures.end(), route.stops.size(), day.departure);
      std::vector<std::string> before;
      for (routing::ItineraryEntry& entry : itinerary_of(problem, route, day)) {
        (entry.pause != nullptr ? before : stops).push_back(std::move(entry.name));
        if (entry.visit != nullptr)
          pauses.push_back(fmt::format("{}", fmt::join(std::exchange(before, {}), "; ")));
      }
    }
  }
  group.write("plan_id", ids);
  group.write("vehicle", routes);
  group.write("vehicle_type", types);
  group.write("stop", stops);
  group.write("departure", departures);
  group.write("preceded_by", pauses);
}

void write_study_hdf5(const StudyResult& result, const Hdf5Group& root) {
  root.describe("routesim-study", to_json(result));
  if (result.seed) root.set("seed", *result.seed);
  root.set("replications", result.replications);
  root.set("study", result.text);
  root.set("command_line", result.command_line);

  const Hdf5Group axes = root.group("axes");
  Shape shape;
  std::vector<std::string> labels;
  for (StudyAxis axis : result.axes) {
    std::ranges::replace(axis.name, '/', '_');  // a vehicle type's name must not make a path
    write_axis(axes, axis);
    shape.push_back(axis.values.size());
    labels.push_back(axis.name);
  }
  std::vector<std::string> errors(result.scenarios.size());
  std::ranges::transform(result.scenarios, errors.begin(), &StudyScenario::error);
  root.write("error", errors, shape);
  root.label("error", axes, labels);

  axes.write("plan", result.plans);
  shape.push_back(result.plans.size());
  labels.emplace_back("plan");
  for (const auto& [name, values] : result.figures) {
    root.write(name, values, shape);
    root.label(name, axes, labels);
  }
  write_plans(root.group("plans"), result);
}

/// A row for each scenario and plan, and nothing that varies between equal runs.
std::string study_csv(const StudyResult& result) {
  std::string text = "scenario,";
  for (const StudyAxis& axis : result.axes) text += csv_text(axis.name) + ',';
  // Columns never change their place, so newer figures come after `error`.
  const auto before_error = std::span(kStudyFigures).first(kSureFigures);
  const auto after_error = std::span(kStudyFigures).subspan(kSureFigures);
  text +=
      fmt::format("plan,{},error,{}\n", fmt::join(before_error, ","), fmt::join(after_error, ","));
  for (std::size_t scenario = 0; scenario < result.scenarios.size(); ++scenario) {
    std::string start = fmt::format("{},", scenario + 1);
    for (const AxisValue& value : result.scenarios[scenario].values)
      start += csv_text(text_of(value)) + ',';
    for (std::size_t row = 0; row < result.plans.size(); ++row) {
      const auto cells = [&](std::span<const std::string_view> names) {
        std::string own;
        for (const std::string_view name : names) {
          const double value = result.figure(std::string(name), scenario, row);
          own += std::isnan(value) ? "," : fmt::format(",{:.10g}", value);
        }
        return own;
      };
      text += fmt::format("{}{}{},{}{}\n", start, csv_text(result.plans[row]), cells(before_error),
                          csv_text(result.scenarios[scenario].error), cells(after_error));
    }
  }
  return text;
}

}  // namespace

std::string to_json(const StudyResult& result) {
  Json document = new_document("routesim-study");
  document.update({{"seed", or_null(result.seed)},
                   {"replications", result.replications},
                   {"settings", {{"command", "study"}, {"command_line", result.command_line}}},
                   {"name", result.name},
                   {"study", result.text},
                   {"replan", result.replan},
                   {"target",
                    {{"reliability", or_null(result.reliability)},
                     {"route_reliability", or_null(result.route_reliability)},
                     {"stop_reliability", or_null(result.stop_reliability)},
                     {"on_time_share", or_null(result.on_time_share)}}},
                   {"axes", Json::array()},
                   {"plans", result.plans},
                   {"errors", Json::array()},
                   {"assumptions", json_of(result.assumptions)}});
  for (const StudyAxis& axis : result.axes) {
    Json values = Json::array();
    for (const AxisValue& value : axis.values)
      std::visit([&](const auto& held) { values.push_back(held); }, value);
    document["axes"].push_back({{"name", axis.name}, {"values", std::move(values)}});
  }
  for (std::size_t scenario = 0; scenario < result.scenarios.size(); ++scenario) {
    const std::string& error = result.scenarios[scenario].error;
    if (!error.empty())
      document["errors"].push_back({{"scenario", scenario + 1}, {"error", error}});
  }
  for (std::size_t figure = 0; figure < kStudyFigures.size(); ++figure) {
    const std::string name(kStudyFigures.at(figure));
    Json& column = document["figures"][name];
    for (const double value : result.figures.at(name)) {
      const bool is_count = figure < kWholeFigures && !std::isnan(value);
      column.push_back(is_count ? Json(std::llround(value)) : Json(value));
    }
  }
  return json_text(document);
}

void write_result(const StudyResult& result, const std::filesystem::path& path) {
  const std::string kind = kind_of(path, kStudyKinds);
  if (kind == ".h5") {
    write_hdf5(path, [&](const Hdf5Group& root) { write_study_hdf5(result, root); });
  } else if (kind == ".csv") {
    write_whole_file(path, study_csv(result));
  } else {
    write_whole_file(path, kind == ".html" ? to_html(result) : to_json(result));
  }
}

}  // namespace routesim::models
