#include <fmt/core.h>

#include "cli/common_flags.hpp"
#include "support/workbook.hpp"
#include "terminal/fit_summary.hpp"

namespace routesim::tools {
namespace {

struct FitLog {
  std::filesystem::path file;
  models::FitOptions options;
  Inputs roads;
  Outputs outputs = {.kinds = models::kFitKinds};

  void declare(Flags& flags) {
    flags
        .text("SAMPLES", "FILE",
              "a log, as CSV or a workbook, with a column of durations, or with arrival and "
              "departure",
              into(file))
        .required = true;
    flags.group("Reading");
    flags.text("--column", "NAME", "the column of durations (default: found by its heading)",
               into(options.column));
    flags.text("--by", "NAME",
               "fit each value of this stop or group column on its own, or none (default: a group "
               "column, found by its heading)",
               into(options.by));
    for (const auto& [name, what, column] :
         {std::tuple("--date-column", "dates", &options.date_column),
          std::tuple("--driver-column", "drivers", &options.driver_column),
          std::tuple("--vehicle-column", "vehicles", &options.vehicle_column),
          std::tuple("--route-column", "routes", &options.route_column),
          std::tuple("--stop-column", "customers or stops' ids", &options.stop_column),
          std::tuple("--size-column", "the orders' sizes", &options.size_column)}) {
      flags.text(name, "NAME",
                 fmt::format("the column of {}, or none (default: found by its heading)", what),
                 into(*column));
    }
    declare_time_unit(flags, options.time_unit);
    flags.group("Driving");
    flags.text("--problem", "PATH",
               "also fit a speed factor and travel_cv, against this problem's travel times",
               into(roads.problem));
    roads.declare_speed(flags);
    roads.declare_roads(flags);
    flags.group("Model");
    const std::vector<std::string> families = {"lognormal",   "gamma",  "log-logistic", "weibull",
                                               "exponential", "normal", "empirical"};
    flags.choice(
        "--family", families,
        "lognormal, gamma, log-logistic, weibull, exponential, normal or empirical (default: the "
        "one that suits the upper tail of sums)",
        [this, families](std::size_t i) { options.family = sim::family_named(families[i]); });
    flags.count("--min-observations",
                "a smaller group uses the fit to all, and a smaller stop its shape (default: 30)",
                into(options.min_observations));
    flags.choice(
        "--by-kind", {"groups", "stops"},
        "whether --by names groups or stops (default: stops if it is stop, id or customer)",
        [this](std::size_t i) { options.by_kind = static_cast<models::ByKind>(i); });
    flags.toggle("--spread-only", "write family and CV alone, so that stops keep their own means",
                 options.spread_only);
    flags.toggle("--plain", "do not widen the model for the error of the fit", options.plain);
    flags.text("--test", "FILE", "test this model file against the log; exit 3 if it does not fit",
               into(options.test));
    outputs.declare(flags);
  }

  ExitCode run(const Invocation& invocation) {
    const std::vector<std::filesystem::path> inputs = {file_and_sheet(file).first,
                                                       options.test.value_or("")};
    outputs.check(roads.problem.empty() ? inputs : roads.files(inputs));
    roads.reading.time_unit = options.time_unit;
    if (!roads.problem.empty()) options.problem = roads.read_problem(invocation, !outputs.quiet);
    options.warn = invocation.warnings();
    models::FitResult result = models::fit(file, options);
    result.command_line = invocation.command_line();
    invocation.reword(result.warnings);
    for (models::Sentence& sentence : result.sentences) invocation.reword({&sentence.text, 1});
    outputs.deliver([&] { return to_json(result); }, [&] { return summary_of(result); },
                    [&](const std::filesystem::path& path) { write_result(result, path); });
    return options.test && result.back_test && result.back_test->fails ? ExitCode::kFallsShort
                                                                       : ExitCode::kDone;
  }
};

}  // namespace

Command fit_command() {
  return make_command<FitLog>(
      "fit", "Fit service times, drivers and days to a log, test the fit, and write a model file",
      "routesim fit data/town/log.csv --by group -o model.toml -o fit.html");
}

}  // namespace routesim::tools
