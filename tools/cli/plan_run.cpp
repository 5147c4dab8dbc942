#include "cli/plan_run.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "cli/option_flags.hpp"
#include "models/advice/figures.hpp"
#include "models/evaluation/run_options.hpp"
#include "models/io/result_files.hpp"
#include "models/io/sheet_columns.hpp"
#include "models/io/streets.hpp"
#include "models/wording/conclusion.hpp"
#include "routing/problem/rules.hpp"
#include "terminal/console.hpp"
#include "terminal/summary.hpp"
#include "terminal/visits.hpp"

namespace routesim::tools {
namespace {

/// Whether `solve` met its target only by leaving out an order that another of its plans serves.
bool drops_an_order_that_fits(const models::Result& result) {
  const auto left_out = [&](const models::PlanFigures& plan) {
    return routing::left_out_of(result.problem, plan.plan).others.size();
  };
  return models::is_solved(result) && left_out(result.plans.front()) > 0 &&
         left_out(result.plans.back()) == 0;
}

}  // namespace

void PlanRun::declare(Flags& flags, models::Target& target, models::RunOptions& run) {
  day.declare_all(flags);
  declare_target(flags, target, has_reliability);
  inputs.declare_options(flags);

  declare_simulation(flags, run);
  outputs.declare(flags);
  flags.toggle(
      "--stops",
      "also list each stop's arrival times, share of risk and, with a window, chance of being late",
      lists_stops);
  flags.count("--replay", "also print simulated day N, from 1, stop by stop", into(replay_day));
  flags.text("--sheet-columns", "HEADINGS",
             "what the drivers' sheets print, such as Order,Address,Promise (default: all that fit "
             "the page)",
             into(sheet_columns));
  flags.toggle("--keep-samples", "store each day's route durations in the .h5 file", keeps_samples);
  flags.toggle("--keep-days",
               "store each day of the first plan in the .h5 file: costs, arrivals and the times "
               "drawn, which --days reads",
               keeps_days);
  declare_no_explain(flags, skips_explaining);
}

ExitCode PlanRun::carry_out(const Invocation& invocation, const routing::Problem& problem,
                            models::RunOptions& run,
                            const std::function<models::Result()>& work) const {
  if (replay_day) models::check_day_to_replay(*replay_day);
  if (lists_stops && skips_explaining)
    throw routing::InputError("--stops lists what --no-explain skips; give one or the other");
  if ((keeps_samples || keeps_days) &&
      std::ranges::count(outputs.files, ".h5", models::extension_of) == 0) {
    throw routing::InputError(fmt::format("--keep-{} needs an HDF5 output, such as -o result.h5",
                                          keeps_samples ? "samples" : "days"));
  }
  for (const std::filesystem::path& file : outputs.files)
    models::check_can_be_mapped(problem, file);
  models::sheet_columns(problem, sheet_columns);  // a misspelt heading should not cost a search
  models::Result result = [&] {
    const auto threads = allow_threads(run.threads);
    ProgressBar bar(!outputs.quiet);
    catch_interrupt();
    run.explain = !skips_explaining;
    run.cancelled = was_interrupted;
    run.on_progress = [&](const models::Progress& progress) {
      bar.show(progress.stage, progress.done);
    };
    return work();
  }();
  follow_streets(result, inputs.reading.osrm, inputs.reading.osrm_settings.timeout,
                 invocation.warnings());
  result.settings["command_line"] = invocation.command_line();
  if (!sheet_columns.empty())
    result.settings[std::string(models::kSheetColumnsSetting)] = sheet_columns;
  invocation.reword(result.notes);
  invocation.reword(result.obstacles);
  for (models::PlanFigures* plan : every_plan(result)) {
    for (auto* sentences : {&plan->conclusion.sentences, &plan->conclusion.actions}) {
      for (models::Sentence& sentence : *sentences) invocation.reword({&sentence.text, 1});
    }
  }
  deliver(result, invocation);

  if (result.plans.front().meets_target && !drops_an_order_that_fits(result) &&
      (!result.balance || result.balance->is_kept))
    return ExitCode::kDone;
  if (outputs.json || outputs.quiet) {
    for (const std::string& obstacle : result.obstacles) warn(obstacle);
  }
  return ExitCode::kFallsShort;
}

void PlanRun::deliver(const models::Result& result, const Invocation& invocation) const {
  std::optional<models::Replay> replayed;
  if (replay_day) replayed = models::replay(result, *replay_day);
  const auto document = [&] { return replayed ? to_json(result, *replayed) : to_json(result); };
  const auto summary = [&] {
    return summary_of(result) + (lists_stops ? stops_of(result) : "") +
           (replayed ? replay_of(result, *replayed) : "");
  };
  outputs.deliver(document, summary, [&](const std::filesystem::path& file) {
    if (replayed && models::extension_of(file) == ".html") {
      write_result(models::StoredResult{document()}, file);  // the page's data include the day
    } else {
      write_result(
          result, file,
          {.keep_samples = keeps_samples, .warn = invocation.warnings(), .keep_days = keeps_days});
    }
  });
}

}  // namespace routesim::tools
