#include <chrono>

#include "cli/plan_run.hpp"
#include "models/planning/planner.hpp"

namespace routesim::tools {
namespace {

struct Solve {
  PlanRun common;
  models::SolveOptions options;
  std::optional<std::filesystem::path> initial;

  void declare(Flags& flags) {
    common.inputs.declare_problem(flags);
    flags.group("Search");
    flags.choice("--algorithm", {models::kAlgorithmNames.begin(), models::kAlgorithmNames.end()},
                 "auto: savings, then annealing; sr-gcws: randomized savings; cws: one plain pass "
                 "(default: auto)",
                 [this](std::size_t i) { options.algorithm = static_cast<models::Algorithm>(i); });
    flags.number("--time-limit", "S", "seconds for the whole run", into(options.time_limit));
    flags.count("--iterations",
                "steps of the search, or constructions for sr-gcws; the result is then "
                "reproducible (default: to suit the size)",
                into(options.iterations));
    flags.count("--top", "distinct plans to keep (default: 3)", into(options.top));
    flags.toggle("--frontier", "the cheapest plan for each reliability from 0.5 to 0.999",
                 options.frontier);
    flags.text("--initial", "FILE", "start from this plan, and return none worse", into(initial));
    flags.choice("--departure", {"best", "earliest"},
                 "with windows, when vehicles leave: best, weighing waiting against risk, or "
                 "earliest, as their shifts start (default: best)",
                 [this](std::size_t i) {
                   options.departure =
                       i == 0 ? models::Departure::kBest : models::Departure::kEarliest;
                 });
    flags.number("--beta-min", "X", "least chance that savings takes the best join (default: 0.05)",
                 into(options.beta_min));
    flags.number("--beta-max", "X", "greatest such chance (default: 0.25)", into(options.beta_max));
    common.declare(flags, options.target, options.run);
  }

  ExitCode run(const Invocation& invocation) {
    const auto start = std::chrono::steady_clock::now();
    if (options.target.stop_reliability > 0 && !common.has_reliability)
      options.target.reliability = 0;
    common.outputs.check(common.inputs.files({initial.value_or("")}));
    const routing::Problem problem = common.inputs.read_problem(invocation, !common.outputs.quiet);
    const models::ServiceModel model = common.inputs.read_model(problem, invocation);
    if (initial) options.initial = common.inputs.read_plan(*initial, problem, invocation);
    const std::optional<double> whole_limit = options.time_limit;
    if (whole_limit > 0) {
      const double reading =
          std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
      *options.time_limit -= std::min(reading, 0.9 * *options.time_limit);
    }
    return common.carry_out(invocation, options.run, [&] {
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
