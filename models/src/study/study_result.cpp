#include "study/study_result.hpp"

#include <cmath>
#include <stdexcept>

#include <fmt/format.h>

#include "models/wording/assumptions.hpp"

namespace routesim::models {
namespace {

std::vector<StudyAxis> axes_of(const Study& study) {
  std::vector<StudyAxis> axes;
  axes.reserve(study.axes.size());
  for (const Axis& axis : study.axes) axes.push_back({axis.name, axis.values});
  return axes;
}

std::vector<StudyScenario> scenarios_of(const StudyWork& work) {
  std::vector<StudyScenario> scenarios(work.study().scenarios());
  for (std::size_t i = 0; i < scenarios.size(); ++i) {
    const std::vector<std::size_t> positions = work.study().coordinates(i);
    for (std::size_t axis = 0; axis < positions.size(); ++axis)
      scenarios[i].values.push_back(work.study().axes[axis].values[positions[axis]]);
    scenarios[i].error = work.outcomes()[i].error;
  }
  return scenarios;
}

std::vector<double> column_of(const StudyWork& work, std::size_t figure, std::size_t rows) {
  std::vector<double> values;
  for (const ScenarioOutcome& outcome : work.outcomes()) {
    for (std::size_t row = 0; row < rows; ++row)
      values.push_back(row < outcome.rows.size() ? outcome.rows[row].at(figure) : std::nan(""));
  }
  return values;
}

/// Those of each problem's last scenario, which has the largest values if a sweep rises.
std::vector<routing::Assumption> assumptions_in(const StudyWork& work) {
  const Study& study = work.study();
  const std::size_t each = study.scenarios() / study.problems.size();
  std::vector<routing::Assumption> all;
  for (std::size_t problem = 0; problem < study.problems.size(); ++problem) {
    std::vector<routing::Assumption> own = work.inputs().problem(problem).data().assumptions;
    try {
      const StochasticProblem last =
          work.inputs().stochastic_problem_of(study.scenario((problem + 1) * each - 1));
      own = assumptions_of(last.problem, last.model, {});
    } catch (const routing::InputError&) {  // NOLINT(bugprone-empty-catch): the scenario's error
                                            // says it.
    }
    for (routing::Assumption& assumption : own) {
      const bool is_swept = assumption.topic == "independence" &&
                            (study.sweeps("route_cv") || study.sweeps("day_cv"));
      if (study.problems.size() > 1)
        assumption.text =
            fmt::format("{}: {}", work.inputs().problem(problem).data().name, assumption.text);
      if (!is_swept) all.push_back(std::move(assumption));
    }
  }
  return all;
}

}  // namespace

double StudyResult::figure(const std::string& key, std::size_t scenario, std::size_t row) const {
  const auto column = figures.find(key);
  if (column == figures.end() || scenario >= scenarios.size() || row >= plans.size()) {
    throw std::out_of_range(
        fmt::format("the study has no {} for scenario {}, row {}", key, scenario, row));
  }
  return column->second.at(scenario * plans.size() + row);
}

StudyResult result_of(const StudyWork& work) {
  const Study& study = work.study();
  StudyResult result{.name = std::filesystem::path(study.file.name).stem().string(),
                     .text = study.file.text,
                     .replan = study.replan,
                     .replications = work.inputs().recorded_days(0).value_or(study.replications),
                     .axes = axes_of(study),
                     .scenarios = scenarios_of(work),
                     .plans = work.row_names(),
                     .assumptions = assumptions_in(work)};
  if (!study.sweeps("seed")) result.seed = study.base.seed;
  if (!study.sweeps("reliability")) result.reliability = study.base.target.reliability;
  if (!study.sweeps("route_reliability"))
    result.route_reliability = study.base.target.route_reliability;
  if (!study.sweeps("stop_reliability"))
    result.stop_reliability = study.base.target.stop_reliability;
  if (!study.sweeps("on_time_share")) result.on_time_share = study.base.target.on_time_share;
  for (std::size_t i = 0; i < kStudyFigures.size(); ++i)
    result.figures.emplace(kStudyFigures.at(i), column_of(work, i, result.plans.size()));
  for (std::size_t i = 0; i < study.problems.size(); ++i)
    result.problems.push_back(work.inputs().problem(i));
  for (std::size_t id = 0; id < work.plans().size(); ++id)
    result.plans_by_id.push_back({work.problem_of_plan(id), work.plans()[id]});
  return result;
}

StudyEstimate estimate_of(const StudyWork& work, int threads) {
  return {axes_of(work.study()), scenarios_of(work), work.searches(), threads,
          work.estimate_seconds() / threads};
}

}  // namespace routesim::models
