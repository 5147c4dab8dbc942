#include "cli/common_flags.hpp"

namespace routesim::tools {
namespace {

struct Report {
  std::filesystem::path file;
  Outputs outputs = {.kinds = models::kStoredKinds};

  void declare(Flags& flags) {
    flags.text("RESULT", "FILE", "a .h5 or .json from solve, evaluate, study or fit", into(file))
        .required = true;
    outputs.declare(flags);
  }

  ExitCode run(const Invocation& invocation) {
    if (outputs.files.empty() && !outputs.json)
      outputs.files = {std::filesystem::path(file).replace_extension(".html")};
    outputs.check({file});
    const models::StoredResult result = models::read_result(file, invocation.warnings());
    outputs.deliver([&] { return result.json; }, [] { return ""; },
                    [&](const std::filesystem::path& path) { write_result(result, path); });
    return ExitCode::kDone;
  }
};

}  // namespace

Command report_command() {
  return make_command<Report>("report",
                              "Make the HTML report of a stored result, by default beside it",
                              "routesim report results.h5 -o report.html");
}

}  // namespace routesim::tools
