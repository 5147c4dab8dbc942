#include "cli/plan_run.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "models/io/result_files.hpp"
#include "models/simulation/simulation.hpp"
#include "models/simulation/single_days.hpp"
#include "terminal/console.hpp"
#include "terminal/summary.hpp"
#include "terminal/visits.hpp"

namespace routesim::tools {
namespace {

/// Whether any vehicle sets out later than it may.
bool leaves_late(const routing::Problem& problem, const routing::Plan& plan) {
  return std::ranges::any_of(plan.routes, [&](const routing::Route& route) {
    return route.departure > problem.fleet()[route.vehicle_type].shift.open;
  });
}

}  // namespace

void PlanRun::declare(Flags& flags, models::Target& target, models::RunOptions& run) {
  flags.group("Target");
  flags.number("--reliability", "P",
               fmt::format("least chance that every route is on time on the same day; 0 asks for "
                           "none (default: {:g})",
                           target.reliability),
               into(target.reliability));
  flags.number("--route-reliability", "P", "least chance for each route (default: 0)",
               into(target.route_reliability));
  inputs.declare_options(flags);

  flags.group("Simulation");
  flags.count("--replications",
              "days to simulate (default: 100000); with --precision, the most (default: 1e8)",
              into(run.replications));
  flags.number("--precision", "X", "simulate until the plan's probability is known to ± X",
               into(run.precision));
  flags.count("--seed", "the same seed gives the same days (default: 1)", into(run.seed));
  declare_threads(flags, run.threads);

  outputs.declare(flags);
  flags.toggle(
      "--stops",
      "also list each stop's arrival times, share of risk and, with a window, chance of being late",
      lists_stops);
  flags.count("--replay", "also print simulated day N, from 1, stop by stop", into(replay_day));
  flags.toggle("--keep-samples", "store each day's route durations in the .h5 file",
               writing.keep_samples);
  flags.toggle("--no-explain", "skip arrival times, the stops to blame and the room to grow",
               skips_explaining);
}

ExitCode PlanRun::carry_out(const std::string& command_line, models::RunOptions& run,
                            const std::function<models::Result()>& work) const {
  if (replay_day && (*replay_day < 1 || *replay_day > models::kMaxReplications)) {
    throw routing::InputError(fmt::format("--replay is {}; days run from 1 to {}", *replay_day,
                                          models::kMaxReplications));
  }
  if (lists_stops && skips_explaining)
    throw routing::InputError("--stops lists what --no-explain skips; give one or the other");
  if (writing.keep_samples && std::ranges::count(outputs.files, ".h5", models::extension_of) == 0) {
    throw routing::InputError("--keep-samples needs an HDF5 output, such as -o result.h5");
  }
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
  result.settings["command_line"] = command_line;

  const models::PlanFigures& first = result.plans.front();
  const std::vector<routing::Schedule> day =
      replay_day
          ? models::replay({result.problem, result.model}, first.plan, result.seed, *replay_day - 1)
          : std::vector<routing::Schedule>();
  const auto summary = [&] {
    return summary_of(result) + (lists_stops ? stops_of(result) : "") +
           (replay_day ? replay_of(result.problem, first.plan, day, *replay_day) : "");
  };
  const auto document = [&] {
    return replay_day ? models::to_json_with_replay(result, *replay_day, day)
                      : models::to_json(result);
  };
  outputs.deliver(document, summary, [&](const std::filesystem::path& file) {
    models::write_result(result, file, writing);
  });
  if (std::ranges::count(outputs.files, ".sol", models::extension_of) > 0 &&
      leaves_late(result.problem, first.plan))
    warn(
        "a .sol file has no departure times, so this plan's are left out; .json and .csv keep "
        "them");
  if (!first.meets_target && (outputs.json || outputs.quiet)) {
    for (const std::string& obstacle : result.obstacles) warn(obstacle);
  }
  return first.meets_target ? ExitCode::kDone : ExitCode::kFallsShort;
}

}  // namespace routesim::tools
