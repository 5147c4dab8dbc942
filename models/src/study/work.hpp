// A study as numbered tasks, each of which any thread or machine can do.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "models/study/scoring.hpp"
#include "study/study_inputs.hpp"

namespace routesim::models {

struct ScenarioOutcome {
  std::vector<StudyFigures> rows;  ///< by `StudyWork::row_names`; none if the scenario failed
  std::string error;
};

/// The searches come first. Scoring a scenario needs them all, since a plan found for one scenario
/// may be the best in another. What a task yields is its record: one line of text.
class StudyWork {
 public:
  StudyWork(Study study, const routing::WarningHandler& warn);

  [[nodiscard]] const Study& study() const { return study_; }
  [[nodiscard]] const StudyInputs& inputs() const { return inputs_; }

  [[nodiscard]] std::size_t searches() const { return searches_.size(); }
  [[nodiscard]] std::size_t tasks() const { return searches() + study_.scenarios(); }
  [[nodiscard]] bool is_done(std::size_t task) const { return is_done_[task]; }

  /// Thread-safe, and also while `accept` takes the records of the same stage. A task that fails
  /// has a record too; one that was cancelled has an empty one.
  [[nodiscard]] std::string perform(std::size_t task, int threads,
                                    const std::function<bool()>& cancelled) const;

  void accept(std::size_t task, const std::string& record);

  /// To be called between the stages.
  void gather_plans();

  /// A guess at the seconds on one thread, from a small trial of the first scenario that works.
  [[nodiscard]] double estimate_seconds() const;

  /// "best" and "mean-times" where the study plans, then the fixed plans.
  [[nodiscard]] std::vector<std::string> row_names() const;
  [[nodiscard]] const std::vector<ScenarioOutcome>& outcomes() const { return outcomes_; }
  [[nodiscard]] const std::vector<routing::Plan>& plans() const { return plans_; }
  [[nodiscard]] std::size_t problem_of_plan(std::size_t id) const { return plan_problems_[id]; }

  /// The record of a search that is done.
  [[nodiscard]] const std::string& record_of(std::size_t search) const {
    return searches_[search].record;
  }

 private:
  struct Search {
    std::size_t scenario = 0;
    bool with_mean_times = false;
    std::string record;
    std::optional<std::size_t> plan;
  };

  [[nodiscard]] routing::Plan search(const Search& task, SolveOptions options) const;
  [[nodiscard]] std::vector<StudyFigures> score(std::size_t index,
                                                const std::function<bool()>& cancelled) const;
  [[nodiscard]] double estimate_scenario(std::size_t index) const;

  Study study_;
  StudyInputs inputs_;
  std::vector<Search> searches_;
  std::vector<std::size_t> mean_time_search_;  // for each scenario
  std::vector<bool> is_done_;

  std::vector<routing::Plan> plans_;
  std::vector<std::size_t> plan_problems_;
  std::vector<std::vector<std::optional<std::size_t>>> fixed_plans_;  // for each problem
  std::vector<ScenarioOutcome> outcomes_;
};

}  // namespace routesim::models
