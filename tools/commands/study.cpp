#include <algorithm>

#include <fmt/format.h>

#include "cli/common_flags.hpp"
#include "cluster/cluster.hpp"
#include "support/wording.hpp"
#include "terminal/console.hpp"
#include "terminal/study_summary.hpp"

namespace routesim::tools {
namespace {

struct RunStudy {
  std::filesystem::path file;
  Outputs outputs = {.kinds = models::kStudyKinds};
  models::StudyOptions options;
  bool is_dry_run = false;

  void declare(Flags& flags) {
    flags.text("STUDY", "FILE", "a TOML study file", into(file)).required = true;
    flags.group("Running");
    flags.toggle(
        "--resume",
        "go on from the finished scenarios of a run that stopped; give the same first output",
        options.resume);
    flags.toggle("--dry-run", "list the scenarios and estimate the time", is_dry_run);
    declare_threads(flags, options.threads);
    outputs.declare(flags);
  }

  ExitCode run(const Invocation& invocation) {
    if (is_dry_run && outputs.json)
      throw routing::InputError("--dry-run has no results for --json");
    const auto cluster = join_cluster(invocation.arguments);
    const bool leads = !cluster || cluster->rank() == 0;
    const auto allowed = allow_threads(options.threads);
    options.output = outputs.files;
    options.cluster = cluster.get();
    options.command_line = invocation.command_line();
    options.warn = invocation.warnings();
    if (is_dry_run) {
      const models::StudyEstimate estimate = models::estimate_study(file, options);
      if (leads) print(summary_of(estimate));
      return ExitCode::kDone;
    }
    const models::StudyResult result = leads ? lead() : models::study(file, options);
    const auto failures = std::ranges::count_if(
        result.scenarios, [](const auto& scenario) { return !scenario.error.empty(); });
    if (failures == 0) return ExitCode::kDone;
    warn(fmt::format("{} of {} failed; the results say why", failures,
                     counted(result.scenarios.size(), "scenario")));
    return ExitCode::kFallsShort;
  }

  /// The study with a progress bar, Ctrl-C and the summary.
  [[nodiscard]] models::StudyResult lead() const {
    std::optional<ProgressBar> bar(std::in_place, !outputs.quiet);
    catch_interrupt();
    models::StudyOptions shown = options;
    shown.cancelled = was_interrupted;
    shown.on_progress = [&](const models::Progress& now) { bar->show(now.stage, now.done); };
    shown.write = [&](const models::StudyResult& result) {
      bar.reset();
      outputs.deliver([&] { return to_json(result); }, [&] { return summary_of(result); },
                      [&](const std::filesystem::path& path) { write_result(result, path); });
    };
    return models::study(file, shown);
  }
};

}  // namespace

Command study_command() {
  return make_command<RunStudy>(
      "study", "Evaluate and plan over a grid of assumptions",
      "routesim study data/variance.toml -o results.h5 -o results.csv -o results.html");
}

}  // namespace routesim::tools
