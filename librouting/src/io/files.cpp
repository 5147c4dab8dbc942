#include "routesim/routing/files.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "io/vroom/vroom.hpp"
#include "io/vrplib/vrplib.hpp"
#include "routing/io/files.hpp"
#include "routing/io/plans/plans.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"
#include "support/workbook.hpp"

namespace routesim::routing {
namespace {

namespace fs = std::filesystem;

constexpr std::array<std::string_view, 5> kFolderFiles = {"stops.csv", "fleet.csv", "durations.csv",
                                                          "durations.json", "distances.csv"};

/// Windows users' files may be called Stops.CSV.
fs::path file_in(const fs::path& folder, std::string_view name) {
  std::error_code ignored;
  if (fs::exists(folder / name, ignored)) return folder / name;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    if (lowercase(entry.path().filename().string()) == name) return entry.path();
  }
  return folder / name;
}

FolderFiles read_folder(const fs::path& folder, Faults& faults) {
  const auto read = [&](std::string_view name) -> std::optional<TextFile> {
    const fs::path path = file_in(folder, name);
    std::error_code ignored;
    if (fs::exists(path, ignored)) return read_text(path, faults);
    for (const char* workbook : {".xlsx", ".xls", ".ods"}) {
      const fs::path twin = file_in(folder, fs::path(name).replace_extension(workbook).string());
      if (name.ends_with(".csv") && fs::exists(twin, ignored)) {
        faults.add(twin.string(),
                   fmt::format("workbooks are not read; save it as CSV, named {}", name));
      }
    }
    return std::nullopt;
  };
  FolderFiles files{read("stops.csv"), read("fleet.csv"), read("durations.csv"),
                    read("distances.csv")};
  if (auto reply = read("durations.json")) {
    if (files.durations) {
      faults.add(folder.string(), "there are both durations.csv and durations.json; remove one");
    }
    files.durations = std::move(reply);
  }
  faults.raise_if_any();
  if (!files.stops || !files.fleet) {
    faults.stop(folder.string(), fmt::format("the folder has no {}; a problem needs stops.csv, "
                                             "fleet.csv and, usually, durations.csv",
                                             files.stops ? "fleet.csv" : "stops.csv"));
  }
  return files;
}

void apply(const ReadOptions& options, ProblemData& data, Faults& faults) {
  if (options.rounding) {
    data.durations = data.durations.rounded(*options.rounding);
    if (data.distances) data.distances = data.distances->rounded(*options.rounding);
  }
  if (options.time_unit && data.time_unit && options.time_unit != data.time_unit) {
    faults.add("", fmt::format("`time_unit` is {}, but this format's times are always in {}",
                               symbol_of(*options.time_unit), symbol_of(*data.time_unit)));
  }
  if (options.time_unit) data.time_unit = options.time_unit;
  for (VehicleType& type : data.fleet)
    type.max_duration = options.max_duration.value_or(type.max_duration);
  for (Stop& stop : data.stops) {
    if (options.ignore_time_windows) stop.windows.clear();
  }
}

ProblemData with_options(ProblemData data, const ReadOptions& options, Faults& faults) {
  apply(options, data, faults);
  faults.raise_if_any();
  return data;
}

ProblemData any_problem(const TextFile& file, Faults& faults) {
  if (looks_like_json(file.text)) {
    const nlohmann::json document = parse_json(file, faults);
    return read_vroom_problem(JsonNode(document, file.name, faults), faults);
  }
  if (lowercase(file.name).ends_with(".csv")) {
    faults.stop(file.name,
                "one spreadsheet is not a whole problem; name the folder that holds "
                "stops.csv and fleet.csv");
  }
  return looks_like_solomon(file.text) ? read_solomon(file, faults) : read_vrplib(file, faults);
}

Plan any_plan(const TextFile& file, const Problem& problem, Faults& faults) {
  if (looks_like_json(file.text)) {
    const nlohmann::json document = parse_json(file, faults);
    return read_plan_json(JsonNode(document, file.name, faults), problem, faults);
  }
  return looks_like_sol(file.text) ? read_sol(file, problem, faults)
                                   : read_plan_csv(file, problem, faults);
}

ProblemData data_from_text(const TextFile& file, const ReadOptions& options, Faults& faults) {
  ProblemData data = any_problem(file, faults);
  if (data.name.empty()) data.name = fs::path(file.name).stem().string();
  if (options.speed)
    faults.warn(file.name, "`speed` is ignored: this format sets the travel times");
  return with_options(std::move(data), options, faults);
}

ProblemData data_from_folder(const FolderFiles& files, const ReadOptions& options, Faults& faults) {
  return with_options(read_spreadsheets(files, options, faults), options, faults);
}

}  // namespace

Problem problem_from_text(const TextFile& file, const ReadOptions& options, Faults& faults) {
  return Problem(data_from_text(file, options, faults));
}

Problem problem_from_folder(const FolderFiles& files, const ReadOptions& options, Faults& faults) {
  return Problem(data_from_folder(files, options, faults));
}

Plan plan_from_text(const TextFile& file, const Problem& problem, Faults& faults) {
  Plan plan = any_plan(file, problem, faults);
  faults.raise_if_any();
  std::erase_if(plan.routes, [](const Route& route) { return route.stops.empty(); });
  plan.source = fs::path(file.name).filename().string();
  return plan;
}

ProblemData read_problem_data(const fs::path& path, const ReadOptions& options) {
  if (const double speed = options.speed.value_or(1);
      std::isnan(speed) || speed < 1e-6 || speed > 1e6) {
    throw InputError(fmt::format("speed is {:g}; it must be from 1e-06 to 1e+06", speed));
  }
  Faults faults(options.warn);
  std::error_code ignored;
  if (fs::is_directory(path, ignored))
    return data_from_folder(read_folder(path, faults), options, faults);
  return data_from_text(read_text(path, faults), options, faults);
}

Problem read_problem(const fs::path& path, const ReadOptions& options) {
  return Problem(read_problem_data(path, options));
}

Plan read_plan(const fs::path& path, const Problem& problem, const WarningHandler& warn) {
  Faults faults(warn);
  return plan_from_text(read_text_or_sheet(path, "plan routes", faults), problem, faults);
}

std::vector<fs::path> files_of_problem(const fs::path& path) {
  std::error_code ignored;
  if (!fs::is_directory(path, ignored)) return {path};
  std::vector<fs::path> files;
  files.reserve(kFolderFiles.size());
  for (const std::string_view name : kFolderFiles) files.push_back(file_in(path, name));
  return files;
}

}  // namespace routesim::routing
