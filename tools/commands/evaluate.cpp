#include "cli/option_flags.hpp"
#include "cli/plan_run.hpp"
#include "routing/io/files.hpp"

namespace routesim::tools {
namespace {

struct Evaluate {
  PlanRun common;
  models::EvaluateOptions options;
  std::vector<std::filesystem::path> plan_files;

  void declare(Flags& flags) {
    common.inputs.declare_problem(flags);
    Flag& plans = flags.text("PLAN", "FILE",
                             "one or more plans: .sol, CSV, a workbook, a VROOM solution, or a "
                             "JSON result, of which FILE#2 is the second plan",
                             [this](const std::string& path) { plan_files.emplace_back(path); });
    plans.required = plans.repeats = true;
    declare_method(flags, options);
    common.declare(flags, options.target, options.run);
  }

  ExitCode run(const Invocation& invocation) {
    std::vector<std::filesystem::path> inputs = plan_files;
    inputs.push_back(common.day.progress.value_or(""));
    common.outputs.check(common.inputs.files(inputs));
    if (common.day.is_given() && plan_files.size() > 1)
      throw routing::InputError("`progress` and `now` follow one plan; give only that");
    if (options.method == models::Method::kExact && (common.lists_stops || common.keeps_samples ||
                                                     common.keeps_days || options.run.precision)) {
      throw routing::InputError(
          "--stops, --precision, --keep-days and --keep-samples need simulated days; use --method "
          "simulate");
    }
    common.inputs.reading.solutions = plan_files;
    const routing::Problem problem = common.inputs.read_problem(invocation, !common.outputs.quiet);
    const models::ServiceModel model = common.inputs.read_model(problem, invocation);
    if (const auto log = common.day.read(problem, invocation.warnings())) {
      const routing::KeptPlan plan =
          routing::read_plan_for(common.inputs.problem, plan_files.front(), problem,
                                 routing::PlanUse::kKeep, invocation.warnings());
      return common.carry_out(invocation, problem, options.run, [&] {
        return models::forecast(problem, model, plan, *log, options);
      });
    }
    std::vector<routing::Plan> plans;
    plans.reserve(plan_files.size());
    for (const auto& file : plan_files)
      plans.push_back(common.inputs.read_plan(file, problem, invocation));
    return common.carry_out(invocation, problem, options.run,
                            [&] { return models::evaluate(problem, model, plans, options); });
  }
};

}  // namespace

Command evaluate_command() {
  return make_command<Evaluate>(
      "evaluate", "Find how often plans run late, where, and at what cost",
      "routesim evaluate data/town data/town/plans/current.csv --cv 0.5 --stops");
}

}  // namespace routesim::tools
