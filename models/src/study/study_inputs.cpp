#include "study/study_inputs.hpp"

#include <algorithm>

#include "routesim/routesim.hpp"
#include "routing/io/files.hpp"
#include "routing/problem/lateness.hpp"
#include "study/checksum.hpp"
#include "support/wording.hpp"

namespace routesim::models {
namespace {

/// Those that come to overlap become one.
std::vector<routing::Window> widened(const std::vector<routing::Window>& windows, double by) {
  std::vector<routing::Window> wider;
  for (const auto [open, close] : windows) {
    if (wider.empty() || open - by > wider.back().close)
      wider.push_back({std::max(0.0, open - by)});
    wider.back().close = close + by;
  }
  return wider;
}

}  // namespace

StudyInputs::StudyInputs(const Study& study, const routing::WarningHandler& warn)
    : files_{study.file.name} {
  if (const auto& given = study.given) {
    problems_.push_back({given->problem, given->model, {given->plans.begin(), given->plans.end()}});
    check_vehicle_types(study);
    return;
  }
  Faults faults(warn);
  routing::ReadOptions reading = study.reading;
  reading.warn = warn;
  for (const std::filesystem::path& path : study.problems) {
    Entry entry{routing::read_problem(path, reading)};
    if (study.model)
      entry.model =
          read_model_file(read_text(*study.model, faults), entry.problem.data().time_unit, faults);

    problems_.push_back(std::move(entry));
    std::ranges::copy(routing::files_of_problem(path, reading), std::back_inserter(files_));
  }
  read_plans(study, warn);
  check_vehicle_types(study);
  files_.insert(files_.end(), study.plans.begin(), study.plans.end());
  if (study.model) files_.push_back(*study.model);

  std::string sums = std::string(version()) + checksum(study.file.text);
  for (const std::filesystem::path& file : std::span(files_).subspan(1)) {
    sums += std::filesystem::is_regular_file(file) ? checksum_of_file(file) : "-";
  }
  fingerprint_ = checksum(sums);
}

void StudyInputs::read_plans(const Study& study, const routing::WarningHandler& warn) {
  for (const std::filesystem::path& path : study.plans) {
    std::size_t refusals = 0;
    for (Entry& entry : problems_) {
      try {
        entry.plans.emplace_back(routing::read_plan_for(study.problems[&entry - problems_.data()],
                                                        path, entry.problem, warn));
      } catch (const routing::InputError&) {
        if (++refusals == problems_.size()) throw;
        entry.plans.emplace_back();
        if (warn)
          warn(fmt::format("{} is not a plan for {}, and is not scored there", path.string(),
                           entry.problem.data().name));
      }
    }
  }
}

void StudyInputs::check_vehicle_types(const Study& study) const {
  for (const auto& [name, count] : study.scenario(0).vehicles) {
    const auto axis =
        std::ranges::find(study.axes, std::string(kVehiclesPrefix) + name, &Axis::name);
    for (const Entry& entry : problems_) {
      if (entry.problem.find_vehicle_type(name)) continue;
      std::vector<std::string_view> known;
      for (const routing::VehicleType& type : entry.problem.fleet()) known.emplace_back(type.name);
      Faults().stop(axis == study.axes.end() ? study.file.name : axis->origin,
                    unknown_name("vehicle type", name, known));
    }
  }
}

StochasticProblem StudyInputs::stochastic_problem_of(const Scenario& scenario) const {
  const Entry& entry = problems_[scenario.problem];
  routing::ProblemData data = entry.problem.data();
  for (routing::VehicleType& type : data.fleet) {
    type.max_duration = scenario.max_duration.value_or(type.max_duration);
    if (const auto count = scenario.vehicles.find(type.name); count != scenario.vehicles.end())
      type.count = count->second;
  }
  for (routing::Stop& stop : data.stops) {
    stop.windows = widened(stop.windows, scenario.window_widening);
    if (stop.due) *stop.due += scenario.window_widening;
  }
  if (routing::fill_in_late_prices(data, scenario.late_cost, scenario.late_fee) == 0 &&
      (scenario.late_cost > 0 || scenario.late_fee > 0))
    throw routing::InputError(
        "lateness has a price, but no stop has a deadline to be late for; give the stops a due or "
        "a close");
  // A fault is stored with the results, which must not depend on where the files lie.
  for (routing::Stop& stop : data.stops) stop.origin.clear();
  const routing::Problem problem(std::move(data));
  return {problem, make_service_model(problem, entry.model, scenario.model)};
}

}  // namespace routesim::models
