#include <fmt/core.h>

#include "cli/common_flags.hpp"
#include "models/fitting/log_fit.hpp"
#include "models/io/result_files.hpp"
#include "support/whole_file.hpp"
#include "support/words.hpp"
#include "terminal/console.hpp"
#include "terminal/fit_summary.hpp"

namespace routesim::tools {
namespace {

struct FitLog {
  std::filesystem::path file;
  models::LogOptions reading;
  models::FitOptions options;
  std::optional<bool> groups_are_stops;
  Outputs outputs = {.kinds = {".toml", ".json", ".html"}};

  void declare(Flags& flags) {
    flags
        .text("SAMPLES", "FILE",
              "a CSV log with a column of durations, or with arrival and departure", into(file))
        .required = true;
    flags.group("Reading");
    flags.text("--column", "NAME", "the column of durations (default: found by its heading)",
               into(reading.column));
    flags.text("--by", "NAME", "fit each value of this stop or group column on its own",
               into(reading.by));
    declare_time_unit(flags, reading.time_unit);
    flags.group("Model");
    const std::vector<std::string> families = {"lognormal",   "gamma",  "log-logistic", "weibull",
                                               "exponential", "normal", "empirical"};
    flags.choice(
        "--family", families,
        "lognormal, gamma, log-logistic, weibull, exponential, normal or empirical (default: the "
        "best by AIC)",
        [this, families](std::size_t i) { options.family = sim::family_named(families[i]); });
    flags.count("--min-observations", "a smaller group uses the fit to all (default: 30)",
                into(options.least_observations));
    flags.choice(
        "--by-kind", {"groups", "stops"},
        "whether --by names groups or stops (default: stops if it is stop, id or customer)",
        [this](std::size_t i) { groups_are_stops = i == 1; });
    flags.toggle("--spread-only", "write family and CV alone, so that stops keep their own means",
                 options.spread_only);
    outputs.declare(flags);
  }

  ExitCode run(const Invocation& invocation) {
    outputs.check({file});
    if (options.spread_only && options.family == sim::Family::kEmpirical) {
      throw routing::InputError("--spread-only needs a family with a CV, which empirical is not");
    }
    const std::string by = canonical_name(reading.by);
    options.groups_are_stops = groups_are_stops.value_or(
        by == "stop" || by == "stop_id" || by == "id" || by == "customer" || by == "customer_id");
    Faults faults(warn);
    const models::LogFit fit =
        models::fit_log(models::read_stop_log(read_text(file, faults), reading, faults), options);
    for (const std::string& warning : fit.warnings) warn(warning);
    const auto document = [&] { return models::to_json(fit, invocation.command_line()); };
    outputs.deliver(
        document, [&] { return summary_of(fit); },
        [&](const std::filesystem::path& path) {
          write_whole_file(
              path, models::extension_of(path) == ".toml" ? models::to_toml(fit) : document());
        });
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
