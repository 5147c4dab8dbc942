// A study file, and the scenarios that it sweeps. docs/studies.md describes it.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "models/uncertainty/model_file.hpp"
#include "routesim/models/options.hpp"
#include "routesim/models/service_model.hpp"
#include "routesim/models/study.hpp"
#include "routesim/routing/files.hpp"
#include "support/faults.hpp"
#include "support/text_file.hpp"

namespace routesim::models {

inline constexpr std::size_t kMaxScenarios = 100'000;

std::string text_of(const AxisValue& value);

struct Axis {
  std::string name;
  std::vector<AxisValue> values;
  std::string origin;
};

/// One combination of the swept values, with those that the study fixes.
struct Scenario {
  std::size_t problem = 0;
  ModelOptions model;
  Target target = kUsualTarget;
  std::optional<double> max_duration;
  double window_widening = 0;  ///< added to both ends of each customer's windows
  std::optional<double> late_cost;
  std::optional<double> late_fee;
  std::map<std::string, std::size_t> vehicles;
  std::uint64_t seed = 1;
  std::map<std::string, double> group_means;  ///< by caseless name
  std::map<std::string, double> group_cvs;
};

/// In place of the files that a study names: one problem, its model, and a plan for each name.
struct GivenInputs {
  routing::Problem problem;
  ModelFile model;
  std::vector<routing::Plan> plans;
  std::optional<RecordedDays> days;
};

struct Study {
  TextFile file;
  std::vector<std::filesystem::path> problems;
  std::vector<std::filesystem::path> plans;
  std::optional<std::filesystem::path> model;
  std::optional<std::filesystem::path> days;
  routing::ReadOptions reading;

  bool replan = false;
  SolveOptions search;  ///< its algorithm and budget
  std::uint64_t replications = kDefaultReplications;

  Scenario base;
  std::vector<Axis> axes;  ///< the last varies fastest; several problems are the first

  std::optional<GivenInputs> given;

  [[nodiscard]] bool sweeps(std::string_view key) const;
  [[nodiscard]] std::size_t scenarios() const;
  /// The position on each axis.
  [[nodiscard]] std::vector<std::size_t> coordinates(std::size_t scenario) const;
  [[nodiscard]] Scenario scenario(std::size_t index) const;
};

/// Reads the study file alone, not the files that it names.
Study read_study(TextFile file, Faults& faults);

/// What the keys that sweep a vehicle type's count start with.
inline constexpr std::string_view kVehiclesPrefix = "vehicles.";
/// The same for a group of stops.
inline constexpr std::string_view kGroupMeanPrefix = "group_mean.";
inline constexpr std::string_view kGroupCvPrefix = "group_cv.";

}  // namespace routesim::models
