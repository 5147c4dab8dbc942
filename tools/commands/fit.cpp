#include "cli/common_flags.hpp"
#include "support/workbook.hpp"
#include "terminal/fit_summary.hpp"

namespace routesim::tools {
namespace {

struct FitLog {
  std::filesystem::path file;
  models::FitOptions options;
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
    flags.text("--by", "NAME", "fit each value of this stop or group column on its own",
               into(options.by));
    declare_time_unit(flags, options.time_unit);
    flags.group("Model");
    const std::vector<std::string> families = {"lognormal",   "gamma",  "log-logistic", "weibull",
                                               "exponential", "normal", "empirical"};
    flags.choice(
        "--family", families,
        "lognormal, gamma, log-logistic, weibull, exponential, normal or empirical (default: the "
        "best by AIC)",
        [this, families](std::size_t i) { options.family = sim::family_named(families[i]); });
    flags.count("--min-observations", "a smaller group uses the fit to all (default: 30)",
                into(options.min_observations));
    flags.choice(
        "--by-kind", {"groups", "stops"},
        "whether --by names groups or stops (default: stops if it is stop, id or customer)",
        [this](std::size_t i) { options.by_kind = static_cast<models::ByKind>(i); });
    flags.toggle("--spread-only", "write family and CV alone, so that stops keep their own means",
                 options.spread_only);
    outputs.declare(flags);
  }

  ExitCode run(const Invocation& invocation) {
    outputs.check({file_and_sheet(file).first});
    options.warn = invocation.warnings();
    models::FitResult result = models::fit(file, options);
    result.command_line = invocation.command_line();
    invocation.reword(result.warnings);
    outputs.deliver([&] { return to_json(result); }, [&] { return summary_of(result); },
                    [&](const std::filesystem::path& path) { write_result(result, path); });
    return ExitCode::kDone;
  }
};

}  // namespace

Command fit_command() {
  return make_command<FitLog>(
      "fit", "Fit service times to a log, and write a model file",
      "routesim fit data/town/log.csv --by group -o model.toml -o fit.html");
}

}  // namespace routesim::tools
