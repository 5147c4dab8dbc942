// Plans scored, and found afresh, over a grid of assumptions. docs/studies.md describes the file.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "routesim/models/cluster.hpp"
#include "routesim/models/options.hpp"

namespace routesim::models {

/// A number, or a name such as that of a family.
using AxisValue = std::variant<double, std::string>;

/// A key that is swept.
struct StudyAxis {
  std::string name;               ///< the key
  std::vector<AxisValue> values;  ///< in the order of the file
};

/// One combination of the swept values.
struct StudyScenario {
  std::vector<AxisValue> values;  ///< one for each axis
  std::string error;              ///< why it failed, if it did
};

/// A plan that some scenario used.
struct StudyPlan {
  std::size_t problem = 0;  ///< a position in `StudyResult::problems`
  routing::Plan plan;       ///< its routes
};

/// The figures of every plan in every scenario.
struct StudyResult {
  std::string name;                ///< the study file's, without its extension
  std::string text;                ///< what the file holds
  bool replan = false;             ///< whether each scenario was planned afresh
  std::uint64_t replications = 0;  ///< the days that were simulated

  /// Each is absent where it is swept.
  std::optional<std::uint64_t> seed;
  std::optional<double> reliability;        ///< the target; absent where it is swept
  std::optional<double> route_reliability;  ///< likewise
  std::optional<double> stop_reliability;   ///< likewise

  std::vector<StudyAxis> axes;           ///< the keys that are swept
  std::vector<StudyScenario> scenarios;  ///< every combination, the last axis varying fastest
  /// The names of each scenario's rows: "best" and "mean-times" with `replan`, then the fixed
  /// plans.
  std::vector<std::string> plans;

  /// By name, such as "cost" or "on_time_low": a value for each scenario and row, the row varying
  /// fastest. NaN where there is none.
  std::map<std::string, std::vector<double>> figures;

  std::vector<routing::Problem> problems;        ///< those that the study names
  std::vector<StudyPlan> plans_by_id;            ///< the figure "plan_id" is a position here
  std::string command_line;                      ///< stored with the result
  std::vector<routing::Assumption> assumptions;  ///< any of which could void the answers
  std::optional<double> on_time_share;           ///< the target; absent where it is swept

  /// Throws std::out_of_range for a name, a scenario or a row that there is not.
  [[nodiscard]] double figure(const std::string& key, std::size_t scenario, std::size_t row) const;
};

/// Where a study is written, and how it is shared out.
struct StudyOptions {
  /// Checked before the work and written after it. Until then the finished scenarios are kept in a
  /// journal beside the first.
  std::vector<std::filesystem::path> output;
  bool resume = false;  ///< goes on from that journal
  int threads = 0;      ///< in this process; 0 uses every core

  /// Every rank makes the same call. Rank 0 alone warns, writes and gets the result; the others get
  /// an empty one.
  Cluster* cluster = nullptr;

  std::string command_line;                          ///< stored with the result
  routing::WarningHandler warn;                      ///< hears of what looks wrong
  std::function<void(const Progress&)> on_progress;  ///< called on the calling thread
  std::function<bool()> cancelled;                   ///< polled from any thread

  /// Takes over the writing of `output`. The journal is kept if it throws.
  std::function<void(const StudyResult&)> write;
};

/// A scenario that fails does not stop the others. Throws routing::InputError for bad input, and
/// std::runtime_error when it is cancelled or cannot write; `resume` then goes on from the journal.
StudyResult study(const std::filesystem::path& file, const StudyOptions& options = {});

/// What a study would do, and how long it would take.
struct StudyEstimate {
  std::vector<StudyAxis> axes;           ///< the keys that are swept
  std::vector<StudyScenario> scenarios;  ///< every combination
  std::size_t searches = 0;              ///< how many plans would be sought
  int threads = 0;                       ///< of all ranks together
  double seconds = 0;                    ///< on that many, guessed from a small trial
};

/// A dry run: checks the same inputs and outputs as `study`, and writes nothing.
StudyEstimate estimate_study(const std::filesystem::path& file, const StudyOptions& options = {});

/// The document that `--json` prints.
std::string to_json(const StudyResult& result);

/// Writes .h5, .csv, .json or .html, as the extension says, whole or not at all.
void write_result(const StudyResult& result, const std::filesystem::path& path);

}  // namespace routesim::models
