#include "study/study_inputs.hpp"

#include <algorithm>
#include <set>

#include "models/timetable/given_plans.hpp"
#include "models/uncertainty/reshaping.hpp"
#include "routesim/routesim.hpp"
#include "routing/io/files.hpp"
#include "routing/problem/drivers.hpp"
#include "routing/problem/lateness.hpp"
#include "routing/problem/windows.hpp"
#include "study/checksum.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"
#include "support/workbook.hpp"

namespace routesim::models {
namespace {

void take_drivers(routing::Problem& problem, std::vector<std::optional<routing::Plan>>& given) {
  std::vector<routing::Plan> plans(given.size());
  std::ranges::transform(given, plans.begin(),
                         [](const auto& plan) { return plan.value_or(routing::Plan()); });
  problem = routing::with_drivers_of(problem, plans);
  for (std::size_t i = 0; i < plans.size(); ++i) {
    if (given[i]) given[i] = std::move(plans[i]);
  }
}

void reshape_groups(const routing::Problem& problem, const Scenario& scenario,
                    std::vector<sim::Distribution>& services) {
  for (const routing::StopIndex stop : problem.customers()) {
    sim::Distribution& service = services[stop];
    const std::string group = caseless(problem.stops()[stop].group);
    if (const auto mean = scenario.group_means.find(group); mean != scenario.group_means.end()) {
      const double wanted = mean->second * scenario.model.mean_scale;
      service = service.mean() > 0 ? service.scaled(wanted / service.mean())
                                   : sim::Distribution::fixed(wanted);
    }
    if (const auto cv = scenario.group_cvs.find(group); cv != scenario.group_cvs.end())
      service = with_cv(service, cv->second);
  }
}

}  // namespace

StudyInputs::StudyInputs(const Study& study, const routing::WarningHandler& warn)
    : files_{study.file.name} {
  if (const auto& given = study.given) {
    problems_.push_back(
        {given->problem, given->model, {given->plans.begin(), given->plans.end()}, given->days});
    prepare(study);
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

    if (study.days) entry.days = read_days(*study.days, entry.problem, warn);
    problems_.push_back(std::move(entry));
    std::ranges::copy(routing::files_of_problem(path, reading), std::back_inserter(files_));
  }
  read_plans(study, warn);
  prepare(study);
  files_.insert(files_.end(), study.plans.begin(), study.plans.end());
  if (study.model) files_.push_back(*study.model);
  if (study.days) files_.push_back(file_and_sheet(*study.days).first);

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

void StudyInputs::check_groups(const Study& study) const {
  const Scenario first = study.scenario(0);
  for (const Entry& entry : problems_) {
    std::set<std::string> groups;
    for (const routing::Stop& stop : entry.problem.stops()) {
      if (!stop.group.empty()) groups.insert(caseless(stop.group));
    }
    for (const auto* values : {&first.group_means, &first.group_cvs}) {
      for (const auto& [name, value] : *values) {
        if (groups.contains(name)) continue;
        const std::vector<std::string_view> known(groups.begin(), groups.end());
        Faults().stop(
            study.file.name,
            known.empty()
                ? fmt::format("the group {} is named, but the stops have no column \"group\"",
                              quoted(name))
                : unknown_name("group", name, known));
      }
    }
  }
}

void StudyInputs::prepare(const Study& study) {
  check_vehicle_types(study);
  check_groups(study);
  for (Entry& entry : problems_) {
    if (study.model || routing::minds_drivers(entry.problem))
      take_drivers(entry.problem, entry.plans);
    for (const std::optional<routing::Plan>& plan : entry.plans) {
      if (plan) entry.problem = with_breaks_owed_by({&*plan, 1}, std::move(entry.problem));
    }
    if (entry.days && study.replan) entry.split.emplace(*entry.days->table());
  }
}

std::optional<std::uint64_t> StudyInputs::recorded_days(std::size_t problem) const {
  const Entry& entry = problems_[problem];
  if (entry.split) return entry.split->held_out->size();
  return entry.days ? std::optional(entry.days->size()) : std::nullopt;
}

StochasticProblem StudyInputs::stochastic_problem_of(const Scenario& scenario) const {
  const std::optional<DaySplit>& split = problems_[scenario.problem].split;
  return split ? on_days(on_all_days(scenario), split->held_out) : on_all_days(scenario);
}

StochasticProblem StudyInputs::for_planning(const Scenario& scenario) const {
  const std::optional<DaySplit>& split = problems_[scenario.problem].split;
  return split ? on_days(on_all_days(scenario), split->planning) : on_all_days(scenario);
}

StochasticProblem StudyInputs::on_all_days(const Scenario& scenario) const {
  const Entry& entry = problems_[scenario.problem];
  routing::ProblemData data = entry.problem.data();
  for (routing::VehicleType& type : data.fleet) {
    type.max_duration = scenario.max_duration.value_or(type.max_duration);
    if (const auto count = scenario.vehicles.find(type.name);
        count != scenario.vehicles.end() && !type.one_of)
      type.count = count->second;
  }
  for (routing::Stop& stop : data.stops)
    routing::widen(stop, scenario.window_widening, scenario.window_widening);
  if (routing::fill_in_late_prices(data, scenario.late_cost, scenario.late_fee) == 0 &&
      (scenario.late_cost > 0 || scenario.late_fee > 0))
    throw routing::InputError(
        "lateness has a price, but no stop has a deadline to be late for; give the stops a due or "
        "a close");
  // A fault is stored with the results, which must not depend on where the files lie.
  for (routing::Stop& stop : data.stops) stop.origin.clear();
  const routing::Problem problem(std::move(data));
  ModelOptions options = scenario.model;
  options.days = entry.days;
  const ServiceModel model = make_service_model(problem, entry.model, options);
  std::vector<sim::Distribution> services = model.services();
  try {
    reshape_groups(problem, scenario, services);
  } catch (const std::invalid_argument& error) {
    throw routing::InputError(fmt::format("group_cv cannot be set so: {}", error.what()));
  }
  return {problem, model.with_services(std::move(services))};
}

}  // namespace routesim::models
