#include <fmt/format.h>

#include "cli/common_flags.hpp"
#include "routing/io/sheets/sheets.hpp"
#include "support/whole_file.hpp"
#include "support/wording.hpp"
#include "terminal/check_summary.hpp"
#include "terminal/console.hpp"

namespace routesim::tools {
namespace {

struct Check {
  Inputs inputs;
  std::optional<std::filesystem::path> plan_file;
  std::optional<std::filesystem::path> draft;
  bool overwrites = false;
  bool json = false;

  void declare(Flags& flags) {
    inputs.declare_problem(flags);
    flags.text("PLAN", "FILE", "a plan to check against it", into(plan_file));
    inputs.declare_options(flags);
    flags.group("Output");
    flags
        .text("--output", "FILE",
              "write a first draft of a problem.toml, even if the problem cannot be read yet",
              into(draft))
        .short_name = "-o";
    flags.toggle("--force", "replace that file if it is there", overwrites);
    flags.toggle("--json", "print JSON in place of the summary", json);
  }

  void write_draft(const std::filesystem::path& file) const {
    if (models::extension_of(file) != ".toml" || !routing::holds_spreadsheets(inputs.problem))
      throw routing::InputError("--output writes a .toml file, for a problem in spreadsheets");
    if (!overwrites && std::filesystem::exists(file))
      throw routing::InputError(
          fmt::format("{} is already there; name another file, or give --force", file.string()));
    require_writable(file);
    Faults unheard;
    const routing::FolderFiles files =
        routing::find_sheets(inputs.problem, routing::Needed::kWhatIsThere, unheard);
    write_whole_file(file, routing::draft_layout(files, inputs.reading, file.parent_path()));
    if (!json) print(fmt::format("Wrote {}\n", printable(file.string())));
  }

  ExitCode run(const Invocation& invocation) {
    if (draft) write_draft(*draft);
    if (plan_file) inputs.reading.solutions = {*plan_file};
    const routing::Problem problem = inputs.read_problem(invocation, true);
    const models::ServiceModel model = inputs.read_model(problem, invocation);
    models::CheckOptions options;
    if (plan_file) options.plan = inputs.read_plan(*plan_file, problem, invocation);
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
