#include <chrono>

#include "cli/option_flags.hpp"
#include "cli/plan_run.hpp"
#include "routing/io/files.hpp"

namespace routesim::tools {
namespace {

struct Solve {
  PlanRun common;
  models::SolveOptions options;
  std::optional<std::filesystem::path> initial;
  std::optional<std::filesystem::path> keep;
  Revising revising;

  void declare(Flags& flags) {
    common.inputs.declare_problem(flags);
    declare_search(flags, options);
    flags.text("--initial", "FILE", "start from this plan, and return none worse", into(initial));
    flags.group("Changing a plan");
    flags.text(
        "--keep", "FILE",
        "put new orders into this plan, drop the cancelled ones, and move as little as possible",
        into(keep));
    revising.declare(flags, options);
    common.declare(flags, options.target, options.run);
  }

  ExitCode run(const Invocation& invocation) {
    const auto start = std::chrono::steady_clock::now();
    drop_usual_reliability(options.target, common.has_reliability, common.day.is_given());
    common.outputs.check(common.inputs.files(
        {initial.value_or(""), keep.value_or(""), common.day.progress.value_or("")}));
    const routing::Problem problem = common.inputs.read_problem(invocation, !common.outputs.quiet);
    const models::ServiceModel model = common.inputs.read_model(problem, invocation);
    if (initial) options.initial = common.inputs.read_plan(*initial, problem, invocation);
    if (keep)
      options.keep = routing::read_plan_for(common.inputs.problem, *keep, problem,
                                            routing::PlanUse::kKeep, invocation.warnings());
    options.progress = common.day.read(problem, invocation.warnings());
    revising.settle(problem, common.inputs.reading.time_unit.has_value(), invocation.warnings(),
                    options);
    const std::optional<double> whole_limit = options.time_limit;
    if (whole_limit > 0) {
      const double reading =
          std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
      *options.time_limit -= std::min(reading, 0.9 * *options.time_limit);
    }
    return common.carry_out(invocation, problem, options.run, [&] {
      models::Result result = models::solve(problem, model, options);
      if (whole_limit) result.settings["time_limit"] = *whole_limit;
      return result;
    });
  }
};

}  // namespace

Command solve_command() {
  return make_command<Solve>(
      "solve", "Find the cheapest plan that is on time as often as needed",
      "routesim solve data/town --reliability 0.95 --time-limit 10 -o plan.json -o report.html");
}

}  // namespace routesim::tools
