#include "study/work.hpp"

#include <algorithm>
#include <chrono>
#include <map>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "models/evaluation/run_options.hpp"
#include "models/planning/planner.hpp"
#include "models/simulation/simulation.hpp"
#include "models/uncertainty/variation_keys.hpp"
#include "support/numbers.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::models {
namespace {

// A record is "error" and a message, or rows of numbers, each row ended by a semicolon.
constexpr std::string_view kErrorMark = "error ";

template <class Row>
std::string record_of_rows(const std::vector<Row>& rows) {
  std::string record = "rows";
  for (const Row& row : rows) record += fmt::format(" {} ;", fmt::join(row, " "));
  return record;
}

std::vector<std::vector<double>> rows_in(const std::string& record) {
  std::vector<std::vector<double>> rows(1);
  for (const std::string_view word : split_words(record)) {
    if (word == ";") {
      rows.emplace_back();
    } else if (word != "rows") {
      rows.back().push_back(plain_number(word).value_or(std::nan("")));
    }
  }
  rows.pop_back();
  return rows;
}

/// A row is a vehicle type, a departure or -1, and the stops. After a -1 each may follow the
/// reloads and the breaks.
std::string record_of_plan(const routing::Plan& plan) {
  std::vector<std::vector<double>> rows;
  for (const routing::Route& route : plan.routes) {
    rows.push_back({static_cast<double>(route.vehicle_type), route.departure.value_or(-1)});
    rows.back().insert(rows.back().end(), route.stops.begin(), route.stops.end());
    if (route.reloads.empty() && route.breaks.empty()) continue;
    rows.back().push_back(-1);
    for (const auto [before, depot] : route.reloads)
      rows.back().insert(rows.back().end(),
                         {static_cast<double>(before), static_cast<double>(depot)});
    rows.back().push_back(-1);
    rows.back().insert(rows.back().end(), route.breaks.begin(), route.breaks.end());
  }
  return record_of_rows(rows);
}

routing::Plan plan_in(const std::string& record) {
  routing::Plan plan;
  for (const std::vector<double>& row : rows_in(record)) {
    const std::optional<double> departure = row.at(1) < 0 ? std::nullopt : std::optional(row[1]);
    std::vector<std::vector<std::size_t>> parts(1);
    for (const double value : std::span(row).subspan(2)) {
      if (value < 0) {
        parts.emplace_back();
      } else {
        parts.back().push_back(static_cast<std::size_t>(value));
      }
    }
    parts.resize(3);
    plan.routes.push_back({static_cast<std::size_t>(row[0]), parts[0], departure, {}, parts[2]});
    for (std::size_t i = 0; i + 1 < parts[1].size(); i += 2)
      plan.routes.back().reloads.push_back({parts[1][i], parts[1][i + 1]});
  }
  return plan;
}

double seconds_for(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  on_threads(1, work);
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace

StudyWork::StudyWork(Study study, const routing::WarningHandler& warn)
    : study_(std::move(study)), inputs_(study_, warn), outcomes_(study_.scenarios()) {
  // Scenarios that differ only in spread or target share one plan made with mean times.
  std::map<std::tuple<std::size_t, double, std::optional<double>, std::optional<double>, double,
                      std::map<std::string, std::size_t>, std::uint64_t, std::optional<double>,
                      std::optional<double>, std::map<std::string, double>>,
           std::size_t>
      known;
  for (std::size_t index = 0; study_.replan && index < study_.scenarios(); ++index) {
    const Scenario s = study_.scenario(index);
    const auto [entry, is_new] = known.try_emplace(
        {s.problem, s.model.mean_scale, s.model.mean_service, s.max_duration, s.window_widening,
         s.vehicles, s.seed, s.late_cost, s.late_fee, s.group_means},
        searches_.size());
    if (is_new) searches_.push_back({index, true});
    mean_time_search_.push_back(entry->second);
    searches_.push_back({index, false});
  }
  is_done_.resize(tasks());
}

routing::Plan StudyWork::search(const Search& task, SolveOptions options) const {
  Scenario scenario = study_.scenario(task.scenario);
  if (task.with_mean_times) {
    scenario.model = {.family = sim::Family::kFixed,
                      .mean_service = scenario.model.mean_service,
                      .mean_scale = scenario.model.mean_scale,
                      .typical = scenario.model.typical};
    for (const VariationKey& key : kVariationKeys) scenario.model.*key.option = 0;
    scenario.group_cvs.clear();
  }
  options.target = scenario.target;
  options.top = 1;
  options.run.seed = scenario.seed;
  StochasticProblem stochastic = inputs_.for_planning(scenario);
  if (task.with_mean_times && stochastic.day.recording() != nullptr)
    stochastic = {stochastic.problem, mean_times_of(stochastic.model)};
  return find_plans(stochastic, options, Aim::kPlansAlone).ranked.front().plan;
}

std::vector<StudyFigures> StudyWork::score(std::size_t index,
                                           const std::function<bool()>& cancelled) const {
  const Scenario scenario = study_.scenario(index);
  const StochasticProblem stochastic = inputs_.stochastic_problem_of(scenario);
  const StochasticProblem planning =
      stochastic.day.recording() == nullptr ? stochastic : inputs_.for_planning(scenario);
  ScoringTask task{planning,
                   stochastic,
                   scenario.target,
                   scenario.seed,
                   study_.replications,
                   plans_,
                   {},
                   fixed_plans_[scenario.problem],
                   cancelled};
  for (std::size_t id = 0; id < plans_.size(); ++id) {
    if (plan_problems_[id] == scenario.problem) task.candidates.push_back(id);
  }
  if (study_.replan)
    task.shown.insert(task.shown.begin(), searches_[mean_time_search_[index]].plan);
  std::vector<StudyFigures> rows = score_scenario(task);
  if (!study_.replan) rows.erase(rows.begin());
  return rows;
}

std::string StudyWork::perform(std::size_t task, int threads,
                               const std::function<bool()>& cancelled) const {
  std::string record;
  try {
    on_threads(threads, [&] {
      SolveOptions options = study_.search;
      options.run.cancelled = cancelled;
      record = task < searches() ? record_of_plan(search(searches_[task], options))
                                 : record_of_rows(score(task - searches(), cancelled));
    });
  } catch (const std::bad_alloc&) {
    throw;  // says nothing about the scenario
  } catch (const std::exception& error) {
    record = std::string(kErrorMark) + printable(error.what());
  }
  return cancelled() ? "" : record;
}

void StudyWork::accept(std::size_t task, const std::string& record) {
  is_done_.at(task) = true;
  const bool has_failed = record.starts_with(kErrorMark);
  if (task < searches()) {
    searches_[task].record = record;
    if (has_failed && !searches_[task].with_mean_times)
      outcomes_[searches_[task].scenario].error = record.substr(kErrorMark.size());
    return;
  }
  ScenarioOutcome& outcome = outcomes_[task - searches()];
  if (has_failed) {
    outcome.error = record.substr(kErrorMark.size());
    return;
  }
  for (std::vector<double>& row : rows_in(record)) {
    row.resize(kStudyFigures.size());
    std::ranges::copy(row, outcome.rows.emplace_back().begin());
  }
}

void StudyWork::gather_plans() {
  std::map<std::pair<std::size_t, std::vector<routing::Route>>, std::size_t> ids;
  const auto id_of = [&](std::size_t problem, const routing::Plan& plan) {
    const auto [entry, is_new] = ids.try_emplace({problem, plan.routes}, plans_.size());
    if (is_new) {
      plans_.push_back(plan);
      plan_problems_.push_back(problem);
    }
    return entry->second;
  };
  for (std::size_t problem = 0; problem < study_.problems.size(); ++problem) {
    auto& fixed = fixed_plans_.emplace_back();
    for (const auto& plan : inputs_.fixed_plans(problem))
      fixed.push_back(plan ? std::optional(id_of(problem, *plan)) : std::nullopt);
  }
  for (Search& done : searches_) {
    if (!done.record.starts_with(kErrorMark))
      done.plan = id_of(study_.scenario(done.scenario).problem, plan_in(done.record));
  }
}

double StudyWork::estimate_seconds() const {
  double total = 0;
  const std::size_t each = study_.scenarios() / study_.problems.size();
  for (std::size_t problem = 0; problem < study_.problems.size(); ++problem) {
    for (std::size_t index = problem * each; index < (problem + 1) * each; ++index) {
      try {
        total += static_cast<double>(each) * estimate_scenario(index);
        break;
      } catch (const routing::InputError&) {
        continue;  // such a scenario will fail at once
      }
    }
  }
  return total;
}

double StudyWork::estimate_scenario(std::size_t index) const {
  constexpr double kTrialSeconds = 0.3;
  const Scenario scenario = study_.scenario(index);
  const StochasticProblem stochastic = inputs_.for_planning(scenario);
  std::vector<routing::Plan> plans;
  for (const auto& plan : inputs_.fixed_plans(scenario.problem)) {
    if (plan) plans.push_back(*plan);
  }
  double seconds = 0;
  if (study_.replan) {
    SolveOptions trial = study_.search;
    trial.target = scenario.target;
    trial.time_limit = std::min(kTrialSeconds, trial.time_limit.value_or(kTrialSeconds));
    Findings found;
    const double took =
        seconds_for([&] { found = find_plans(stochastic, trial, Aim::kPlansAlone); });
    const double iterations =
        study_.search.iterations ? static_cast<double>(*study_.search.iterations)
        : study_.search.time_limit
            ? routing::kUnlimited
            : usual_iterations(stochastic.problem.customers().size(), study_.search);
    const double whole =
        found.iterations > 0 ? took * iterations / static_cast<double>(found.iterations) : took;
    seconds = std::min(whole, study_.search.time_limit.value_or(whole)) *
              static_cast<double>(searches()) / static_cast<double>(study_.scenarios());
    plans.push_back(found.ranked.front().plan);
  }
  const Days days{scenario.seed, Purpose::kPilot,
                  std::min<std::uint64_t>(study_.replications, 30'000)};
  const double simulating =
      seconds_for([&] { const Simulation trial(stochastic, plans, days, Detail::kDifferences); });
  // Every plan found for the problem also gets a short run, at a fraction of one plan's cost.
  constexpr double kFurtherPlanCost = 0.2;
  constexpr double kOverhead = 1.3;
  const double found =
      static_cast<double>(searches()) / static_cast<double>(study_.problems.size());
  const double all_days =
      static_cast<double>(inputs_.recorded_days(scenario.problem).value_or(study_.replications)) +
      kFurtherPlanCost * found * kShortRun;
  return seconds + kOverhead * simulating * all_days / static_cast<double>(days.count);
}

std::vector<std::string> StudyWork::row_names() const {
  std::vector<std::string> names;
  if (study_.replan) names = {"best", "mean-times"};
  for (const std::filesystem::path& path : study_.plans) {
    const std::string name = path.filename().string();
    names.push_back(std::ranges::find(names, name) == names.end()
                        ? name
                        : fmt::format("{} ({})", name, names.size() + 1));
  }
  return names;
}

}  // namespace routesim::models
