#include "models/io/study_files.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "io/hdf5.hpp"
#include "io/json.hpp"
#include "support/csv.hpp"

namespace routesim::models {
namespace {

/// One figure for every scenario and plan, the plan varying fastest.
std::vector<double> column_of(const StudyWork& work, std::size_t figure) {
  const std::size_t rows = work.row_names().size();
  std::vector<double> values;
  for (std::size_t scenario = 0; scenario < work.outcomes().size(); ++scenario) {
    for (std::size_t row = 0; row < rows; ++row)
      values.push_back(figure_of(work, scenario, row, figure));
  }
  return values;
}

void write_axis(const Hdf5Group& group, const Axis& axis) {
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
void write_plans(const Hdf5Group& group, const StudyWork& work) {
  std::vector<std::int64_t> ids;
  std::vector<std::int64_t> routes;
  std::vector<std::string> types;
  std::vector<std::string> stops;
  for (std::size_t id = 0; id < work.plans().size(); ++id) {
    const routing::Problem& problem = work.inputs().problem(work.problem_of_plan(id));
    std::int64_t number = 0;
    for (const routing::Route& route : work.plans()[id].routes) {
      ids.insert(ids.end(), route.stops.size(), static_cast<std::int64_t>(id));
      routes.insert(routes.end(), route.stops.size(), ++number);
      types.insert(types.end(), route.stops.size(), problem.fleet()[route.vehicle_type].name);
      for (const routing::StopIndex stop : route.stops) stops.push_back(problem.stops()[stop].id);
    }
  }
  group.write("plan_id", ids);
  group.write("vehicle", routes);
  group.write("vehicle_type", types);
  group.write("stop", stops);
}

}  // namespace

double figure_of(const StudyWork& work, std::size_t scenario, std::size_t row, std::size_t figure) {
  const std::vector<StudyFigures>& rows = work.outcomes()[scenario].rows;
  return row < rows.size() ? rows[row].at(figure) : std::nan("");
}

std::string to_csv(const StudyWork& work) {
  const Study& study = work.study();
  std::string text = "scenario,";
  for (const Axis& axis : study.axes) text += csv_text(axis.name) + ',';
  text += fmt::format("plan,{},error\n", fmt::join(kStudyFigures, ","));
  const std::vector<std::string> names = work.row_names();
  for (std::size_t scenario = 0; scenario < study.scenarios(); ++scenario) {
    std::string start = fmt::format("{},", scenario + 1);
    const std::vector<std::size_t> positions = study.coordinates(scenario);
    for (std::size_t axis = 0; axis < positions.size(); ++axis)
      start += csv_text(text_of(study.axes[axis].values[positions[axis]])) + ',';
    for (std::size_t row = 0; row < names.size(); ++row) {
      text += start + csv_text(names[row]);
      for (std::size_t figure = 0; figure < kStudyFigures.size(); ++figure) {
        const double value = figure_of(work, scenario, row, figure);
        text += std::isnan(value) ? "," : fmt::format(",{:.10g}", value);
      }
      text += fmt::format(",{}\n", csv_text(work.outcomes()[scenario].error));
    }
  }
  return text;
}

std::string to_json(const StudyWork& work, const std::string& command_line) {
  const Study& study = work.study();
  const auto unless_swept = [&](std::string_view key, auto value) {
    return study.sweeps(key) ? Json() : Json(value);
  };
  Json document = new_document("routesim-study");
  document.update({{"seed", unless_swept("seed", study.base.seed)},
                   {"replications", study.replications},
                   {"settings", {{"command", "study"}, {"command_line", command_line}}},
                   {"name", std::filesystem::path(study.file.name).stem().string()},
                   {"study", study.file.text},
                   {"replan", study.replan},
                   {"target",
                    {{"reliability", unless_swept("reliability", study.base.target.reliability)},
                     {"route_reliability",
                      unless_swept("route_reliability", study.base.target.route_reliability)}}},
                   {"axes", Json::array()},
                   {"plans", work.row_names()},
                   {"errors", Json::array()}});
  for (const Axis& axis : study.axes) {
    Json values = Json::array();
    for (const AxisValue& value : axis.values)
      std::visit([&](const auto& held) { values.push_back(held); }, value);
    document["axes"].push_back({{"name", axis.name}, {"values", std::move(values)}});
  }
  for (std::size_t scenario = 0; scenario < study.scenarios(); ++scenario) {
    const std::string& error = work.outcomes()[scenario].error;
    if (!error.empty())
      document["errors"].push_back({{"scenario", scenario + 1}, {"error", error}});
  }
  for (std::size_t figure = 0; figure < kStudyFigures.size(); ++figure) {
    Json& column = document["figures"][std::string(kStudyFigures.at(figure))];
    for (const double value : column_of(work, figure)) {
      const bool is_count = figure < kWholeFigures && !std::isnan(value);
      column.push_back(is_count ? Json(std::llround(value)) : Json(value));
    }
  }
  return json_text(document);
}

void write_study_hdf5(const StudyWork& work, const std::string& command_line,
                      const std::filesystem::path& path) {
  const Study& study = work.study();
  write_hdf5(path, [&](const Hdf5Group& root) {
    root.describe("routesim-study", to_json(work, command_line));
    if (!study.sweeps("seed")) root.set("seed", study.base.seed);
    root.set("replications", study.replications);
    root.set("study", study.file.text);
    root.set("command_line", command_line);

    const Hdf5Group axes = root.group("axes");
    Shape shape;
    std::vector<std::string> labels;
    for (Axis axis : study.axes) {
      std::ranges::replace(axis.name, '/', '_');  // a vehicle type's name must not make a path
      write_axis(axes, axis);
      shape.push_back(axis.values.size());
      labels.push_back(axis.name);
    }
    std::vector<std::string> errors;
    for (const ScenarioOutcome& outcome : work.outcomes()) errors.push_back(outcome.error);
    root.write("error", errors, shape);
    root.label("error", axes, labels);

    axes.write("plan", work.row_names());
    shape.push_back(work.row_names().size());
    labels.emplace_back("plan");
    for (std::size_t figure = 0; figure < kStudyFigures.size(); ++figure) {
      const std::string name(kStudyFigures.at(figure));
      root.write(name, column_of(work, figure), shape);
      root.label(name, axes, labels);
    }
    write_plans(root.group("plans"), work);
  });
}

}  // namespace routesim::models
