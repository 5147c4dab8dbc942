#include <algorithm>

#include <fmt/format.h>

#include "cli/common_flags.hpp"
#include "cli/option_flags.hpp"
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
              "a log, as CSV or a workbook: of stops, with durations or with arrival and "
              "departure; of legs, with planned times; or of a tracker's trips",
              into(file))
        .required = true;
    declare_log(flags, options);
    flags.group("Driving");
    flags.text("--problem", "PATH",
               "also fit the driving between the stops, against this problem's travel times",
               into(roads.problem));
    roads.declare_speed(flags);
    roads.declare_roads(flags);
    declare_fit(flags, options);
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
    if (!result.travel && std::ranges::count(outputs.files, ".csv", models::extension_of) > 0)
      throw routing::InputError(std::string(models::kNoTrafficToWrite));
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
      "fit", "Fit service times and driving to a log, test the fit, and write a model file",
      "routesim fit data/town/log.csv --by group -o model.toml -o fit.html");
}

}  // namespace routesim::tools
