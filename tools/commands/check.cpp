#include "cli/common_flags.hpp"
#include "terminal/check_summary.hpp"
#include "terminal/console.hpp"

namespace routesim::tools {
namespace {

struct Check {
  Inputs inputs;
  std::optional<std::filesystem::path> plan_file;
  bool json = false;

  void declare(Flags& flags) {
    inputs.declare_problem(flags);
    flags.text("PLAN", "FILE", "a plan to check against it", into(plan_file));
    inputs.declare_options(flags);
    flags.group("Output");
    flags.toggle("--json", "print JSON in place of the summary", json);
  }

  [[nodiscard]] ExitCode run(const Invocation& invocation) const {
    const routing::Problem problem = inputs.read_problem(invocation);
    const models::ServiceModel model = inputs.read_model(problem, invocation);
    models::CheckOptions options;
    if (plan_file) options.plan = routing::read_plan(*plan_file, problem, invocation.warnings());
    models::CheckResult result = models::check(problem, model, options);
    print(json ? models::to_json(result) : summary_of(result));
    return result.has_faults() ? ExitCode::kFallsShort : ExitCode::kDone;
  }
};

}  // namespace

Command check_command() {
  return make_command<Check>("check", "Read a problem, and a plan, and say what was understood",
                             "routesim check data/town data/town/plans/current.csv");
}

}  // namespace routesim::tools
