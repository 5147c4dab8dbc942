// The problems, models and plans that a study names, read once.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "models/study/study_file.hpp"
#include "models/uncertainty/day_split.hpp"
#include "models/uncertainty/model_file.hpp"
#include "models/uncertainty/stochastic_problem.hpp"

namespace routesim::models {

class StudyInputs {
 public:
  /// Throws InputError for whatever would make every scenario of a problem fail.
  StudyInputs(const Study& study, const routing::WarningHandler& warn);

  [[nodiscard]] const routing::Problem& problem(std::size_t index) const {
    return problems_[index].problem;
  }

  /// For each of the study's plans; nothing where it is not a plan for this problem.
  [[nodiscard]] const std::vector<std::optional<routing::Plan>>& fixed_plans(
      std::size_t problem) const {
    return problems_[problem].plans;
  }

  /// Throws InputError where the scenario's values are impossible together.
  /// Where the study plans on recorded days, it has those that are held out.
  [[nodiscard]] StochasticProblem stochastic_problem_of(const Scenario& scenario) const;
  /// The same, with the days to plan on.
  [[nodiscard]] StochasticProblem for_planning(const Scenario& scenario) const;

  /// The number of recorded days that a problem's figures come from, if it has any.
  [[nodiscard]] std::optional<std::uint64_t> recorded_days(std::size_t problem) const;

  /// Every file that was read.
  [[nodiscard]] const std::vector<std::filesystem::path>& files() const { return files_; }

  /// Changes with any of those files, and with routesim's version.
  [[nodiscard]] const std::string& fingerprint() const { return fingerprint_; }

 private:
  struct Entry {
    routing::Problem problem;
    ModelFile model;
    std::vector<std::optional<routing::Plan>> plans;
    std::optional<RecordedDays> days;
    std::optional<DaySplit> split;
  };

  void read_plans(const Study& study, const routing::WarningHandler& warn);
  void check_vehicle_types(const Study& study) const;
  void check_groups(const Study& study) const;
  void prepare(const Study& study);
  [[nodiscard]] StochasticProblem on_all_days(const Scenario& scenario) const;

  std::vector<Entry> problems_;
  std::vector<std::filesystem::path> files_;
  std::string fingerprint_;
};

}  // namespace routesim::models
