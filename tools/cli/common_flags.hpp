// The flags that several commands share.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "cli/time_flag.hpp"
#include "models/io/file_kinds.hpp"
#include "routesim/routesim.hpp"
#include "routing/io/common/reading.hpp"

namespace routesim::tools {

/// The problem and its service times.
struct Inputs {
  using Reader = std::function<routing::ProblemData(const routing::Reading&)>;

  std::filesystem::path problem;
  routing::Reading reading;
  models::ModelOptions model;
  std::optional<std::filesystem::path> days;
  std::optional<TimeFlag> max_duration;
  std::optional<TimeFlag> mean_service;
  /// The times among the model's other flags, by key. They wait for the problem's unit.
  std::map<std::string, TimeFlag> model_times;

  void declare_problem(Flags& flags);
  /// Those of the model, and those of reading.
  void declare_options(Flags& flags);
  void declare_model(Flags& flags);
  void declare_reading(Flags& flags);
  void declare_speed(Flags& flags);
  /// Those that say where the stops are, and whom to ask for the roads.
  void declare_roads(Flags& flags);

  [[nodiscard]] routing::Problem read_problem(const Invocation& invocation,
                                              bool shows_progress) const;
  /// From wherever `read` takes it.
  [[nodiscard]] routing::Problem read_problem(
      const Reader& read, const routing::WarningHandler& warn,
      const std::function<void(const models::Progress&)>& on_progress) const;
  [[nodiscard]] models::ModelOptions model_options(const routing::Problem& read,
                                                   const routing::WarningHandler& warn) const;
  [[nodiscard]] routing::Plan read_plan(const std::filesystem::path& file,
                                        const routing::Problem& read,
                                        const Invocation& invocation) const;
  [[nodiscard]] models::ServiceModel read_model(const routing::Problem& read,
                                                const Invocation& invocation) const;

  /// Every file that is read, with `others`; no output may be one of them.
  [[nodiscard]] std::vector<std::filesystem::path> files(
      std::vector<std::filesystem::path> others) const;
};

struct Outputs {
  models::FileKinds kinds;
  std::vector<std::filesystem::path> files;
  bool json = false;
  bool quiet = false;

  void declare(Flags& flags);

  void check(const std::vector<std::filesystem::path>& inputs) const;

  /// Writes each file, then prints the document or the summary. One output that fails does not keep
  /// the others from being written.
  void deliver(const std::function<std::string()>& document,
               const std::function<std::string()>& summary,
               const std::function<void(const std::filesystem::path&)>& write) const;
};

void declare_time_unit(Flags& flags, std::optional<routing::TimeUnit>& unit);
void declare_threads(Flags& flags, int& threads);

/// Lets the run have as many threads as were asked for, even beyond the number of cores.
std::shared_ptr<void> allow_threads(int threads);

}  // namespace routesim::tools
