#include <thread>

#include <fmt/core.h>

#include "cli/common_flags.hpp"
#include "cluster/cluster.hpp"
#include "models/evaluation/run_options.hpp"
#include "models/io/result_files.hpp"
#include "models/io/study_files.hpp"
#include "models/study/journal.hpp"
#include "support/whole_file.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"
#include "terminal/console.hpp"
#include "terminal/study_summary.hpp"

namespace routesim::tools {
namespace {

struct RunStudy {
  std::filesystem::path file;
  Outputs outputs = {.kinds = {".h5", ".csv", ".json", ".html"}};
  int threads = 0;
  bool resumes = false;
  bool is_dry_run = false;

  void declare(Flags& flags) {
    flags.text("STUDY", "FILE", "a TOML study file", into(file)).required = true;
    flags.group("Running");
    flags.toggle(
        "--resume",
        "go on from the finished scenarios of a run that stopped; give the same first output",
        resumes);
    flags.toggle("--dry-run", "list the scenarios and estimate the time", is_dry_run);
    declare_threads(flags, threads);
    outputs.declare(flags);
  }

  [[nodiscard]] ExitCode run(const Invocation& invocation) const {
    models::check_options({.threads = threads}, {});
    if (is_dry_run && outputs.json)
      throw routing::InputError("--dry-run has no results for --json");
    const auto cluster = join_cluster(invocation.arguments);
    const bool leads = !cluster || cluster->rank() == 0;
    const auto allowed = allow_threads(threads);
    const routing::WarningHandler warnings = leads ? warn : nullptr;
    Faults faults(warnings);
    models::StudyWork work(models::read_study(read_text(file, faults), faults), warnings);
    const models::DispatchOptions options{.threads = threads, .cluster = cluster.get()};
    if (leads) outputs.check(work.inputs().files());
    if (is_dry_run) {
      const int workers =
          (threads > 0 ? threads : static_cast<int>(std::thread::hardware_concurrency())) *
          (cluster ? cluster->size() : 1);
      if (leads) print(dry_run_of(work, workers));
      return ExitCode::kDone;
    }
    if (leads) return lead(work, options, invocation.command_line());
    models::assist_study(work, options);
    return ExitCode::kDone;
  }

  [[nodiscard]] ExitCode lead(models::StudyWork& work, models::DispatchOptions options,
                              const std::string& command_line) const {
    if (resumes && outputs.files.empty())
      throw routing::InputError("--resume needs the -o of the run that stopped");
    std::optional<models::Journal> journal;
    if (!outputs.files.empty()) {
      const models::Journal::Replay replay = [&](std::size_t task, const std::string& record) {
        work.accept(task, record);
      };
      journal.emplace(outputs.files.front().string() + ".journal", work.inputs().fingerprint(),
                      resumes ? replay : nullptr, warn);
      options.on_record = [&](std::size_t task, const std::string& record) {
        journal->append(task, record);
      };
    }
    const std::string advice =
        journal ? "; the finished scenarios are kept, and --resume goes on from them" : "";
    try {
      work_through(work, options);
      deliver(work, command_line);
    } catch (const routing::InputError&) {
      throw;
    } catch (const std::runtime_error& error) {
      throw std::runtime_error(std::string(trimmed(error.what())) + advice);
    }
    if (journal) journal->remove();

    const auto failures = std::ranges::count_if(
        work.outcomes(), [](const auto& outcome) { return !outcome.error.empty(); });
    if (failures > 0)
      warn(fmt::format("{} of {} failed; the results say why", failures,
                       counted(work.outcomes().size(), "scenario")));
    return failures > 0 ? ExitCode::kFallsShort : ExitCode::kDone;
  }

  void work_through(models::StudyWork& work, models::DispatchOptions options) const {
    ProgressBar bar(!outputs.quiet);
    catch_interrupt();
    options.cancelled = was_interrupted;
    options.on_progress = [&](const models::Progress& progress) {
      bar.show(progress.stage, progress.done);
    };
    if (!models::lead_study(work, options)) throw std::runtime_error("interrupted");
  }

  void deliver(const models::StudyWork& work, const std::string& command_line) const {
    const auto document = [&] { return models::to_json(work, command_line); };
    outputs.deliver(
        document, [&] { return summary_of(work); },
        [&](const std::filesystem::path& path) {
          if (models::extension_of(path) == ".h5") {
            models::write_study_hdf5(work, command_line, path);
          } else {
            write_whole_file(
                path, models::extension_of(path) == ".csv" ? models::to_csv(work) : document());
          }
        });
  }
};

}  // namespace

Command study_command() {
  return make_command<RunStudy>(
      "study", "Evaluate and plan over a grid of assumptions",
      "routesim study data/variance.toml -o results.h5 -o results.csv -o results.html");
}

}  // namespace routesim::tools
