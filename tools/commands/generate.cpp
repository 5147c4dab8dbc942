#include <algorithm>

#include <fmt/format.h>

#include "cli/command.hpp"
#include "routing/generate/town.hpp"
#include "routing/io/files.hpp"
#include "support/wording.hpp"
#include "terminal/console.hpp"

namespace routesim::tools {
namespace {

struct Generate {
  routing::TownOptions options;
  std::filesystem::path folder;
  bool overwrites = false;
  bool quiet = false;

  void declare(Flags& flags) {
    flags.group("Town");
    flags.count("--customers", "customers to place (default: 60)", into(options.customers));
    flags.count("--depots", "depots, each with its share of the fleet (default: 1)",
                into(options.depots));
    flags.toggle("--windows", "give the customers delivery windows, and the vehicles a working day",
                 options.windows);
    flags.toggle("--rush-hours", "write a traffic.csv, and give the vehicles a working day",
                 options.rush_hours);
    flags.count("--seed", "the same seed gives the same town (default: 1)", into(options.seed));
    flags.group("Output");
    Flag& output = flags.text("--output", "FOLDER", "the folder to write; it is made if need be",
                              into(folder));
    output.short_name = "-o";
    output.required = true;
    flags.toggle("--force", "replace a problem that is already in the folder", overwrites);
    flags.toggle("--quiet", "print nothing but errors", quiet);
  }

  [[nodiscard]] ExitCode run(const Invocation& /*invocation*/) const {
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    if (error)
      throw routing::InputError(
          fmt::format("cannot make the folder {}: {}", folder.string(), error.message()));
    for (const auto& file : routing::files_of_problem(folder)) {
      if (overwrites || !std::filesystem::exists(file)) continue;
      throw routing::InputError(
          fmt::format("{} is already there; name another folder, or give --force", file.string()));
    }
    routing::write_spreadsheets(routing::generate_town(options), folder);
    std::filesystem::remove(folder / "durations.json");  // of the problem that was replaced
    if (!options.rush_hours &&
        std::ranges::count(routing::files_of_problem(folder), folder / "traffic.csv") > 0)
      std::filesystem::remove(folder / "traffic.csv");
    if (!quiet)
      print(fmt::format("Wrote a town of {} to {}\n", counted(options.customers, "customer"),
                        printable(folder.string())));
    return ExitCode::kDone;
  }
};

}  // namespace

Command generate_command() {
  return make_command<Generate>("generate",
                                "Make up a town with one-way streets, a river and a mixed fleet",
                                "routesim generate --customers 200 -o my-town");
}

}  // namespace routesim::tools
