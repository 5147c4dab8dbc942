#include "cli/common_flags.hpp"
#include "models/evaluation/inspection.hpp"
#include "terminal/console.hpp"
#include "terminal/inspection_summary.hpp"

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

  [[nodiscard]] ExitCode run(const Invocation& /*invocation*/) const {
    const routing::Problem problem = inputs.read_problem();
    const models::StochasticProblem stochastic(problem, inputs.read_model(problem));
    std::optional<routing::Plan> plan;
    if (plan_file) plan = routing::read_plan(*plan_file, problem, inputs.reading.warn);
    const models::Inspection inspection = models::inspect(stochastic, plan);
    print(json ? models::to_json(stochastic, inspection) : summary_of(stochastic, inspection));
    return inspection.obstacles.empty() && inspection.violations.empty() ? ExitCode::kDone
                                                                         : ExitCode::kFallsShort;
  }
};

}  // namespace

Command check_command() {
  return make_command<Check>("check", "Read a problem, and a plan, and say what was understood",
                             "routesim check data/town data/town/plans/current.csv");
}

}  // namespace routesim::tools
