#include <fmt/format.h>

#include "cli/common_flags.hpp"
#include "routing/io/sheets/sheets.hpp"
#include "support/whole_file.hpp"
#include "support/wording.hpp"
#include "terminal/console.hpp"

namespace routesim::tools {
namespace {

struct FetchMatrix {
  Inputs inputs;
  std::filesystem::path folder;
  bool overwrites = false;
  bool quiet = false;

  void declare(Flags& flags) {
    flags.text("PROBLEM", "PATH", "spreadsheets whose stops have lat and lon", into(inputs.problem))
        .required = true;
    flags.group("Reading");
    inputs.declare_roads(flags);
    flags.group("Output");
    Flag& output = flags.text(
        "--output", "FOLDER",
        "where to write durations.csv and distances.csv; it is made if need be", into(folder));
    output.short_name = "-o";
    output.required = true;
    flags.toggle("--force", "replace matrices that are already in the folder", overwrites);
    flags.toggle("--quiet", "print nothing but warnings and errors", quiet);
  }

  void prepare_folder() const {
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    if (error)
      throw routing::InputError(
          fmt::format("cannot make the folder {}: {}", folder.string(), error.message()));
    for (const char* name : {"durations.csv", "distances.csv"}) {
      require_writable(folder / name);
      if (overwrites || !std::filesystem::exists(folder / name)) continue;
      throw routing::InputError(fmt::format(
          "{} is already there; name another folder, or give --force", (folder / name).string()));
    }
  }

  [[nodiscard]] routing::ProblemData fetch(const Invocation& invocation) const {
    ProgressBar bar(!quiet);
    routing::Reading options = inputs.reading;
    options.osrm_settings.tile_folder = folder;
    options.osrm_settings.on_progress = [&](double done) { bar.show("asking OSRM", done); };
    Faults faults(invocation.warnings());
    return routing::read_road_travel(
        routing::find_sheets(inputs.problem, routing::Needed::kStops, faults), options, faults);
  }

  [[nodiscard]] ExitCode run(const Invocation& invocation) const {
    if (inputs.reading.osrm.empty())
      throw routing::InputError("give --osrm, the URL of your own server; there is no default");
    if (!routing::holds_spreadsheets(inputs.problem))
      throw routing::InputError(
          fmt::format("{}: this is not a folder, a workbook or a problem.toml; give a VROOM "
                      "problem to solve or evaluate with --osrm",
                      inputs.problem.string()));
    prepare_folder();
    const routing::ProblemData data = fetch(invocation);
    routing::write_road_travel(data, folder);
    if (!quiet)
      print(fmt::format("Wrote durations.csv and distances.csv for {} to {}\n",
                        counted(data.stops.size(), "stop"), printable(folder.string())));
    return ExitCode::kDone;
  }
};

}  // namespace

Command matrix_command() {
  return make_command<FetchMatrix>("matrix",
                                   "Fetch road times and distances from your own OSRM server",
                                   "routesim matrix monday --osrm http://localhost:5000 -o monday");
}

}  // namespace routesim::tools
