// One reader for each format; files.cpp picks among them.
#pragma once

#include <array>
#include <filesystem>
#include <string>
#include <vector>

#include "routesim/routing/files.hpp"
#include "text/faults.hpp"
#include "text/json_file.hpp"
#include "text/text_file.hpp"

namespace routesim::routing {

/// The files of a problem folder; those that are not there have no text.
struct FolderFiles {
  std::optional<TextFile> stops;
  std::optional<TextFile> fleet;
  std::optional<TextFile> durations;  ///< CSV, or an OSRM table reply
  std::optional<TextFile> distances;
};

ProblemData read_spreadsheets(const FolderFiles& files, const ReadOptions& options, Faults& faults);
ProblemData read_vrplib(const TextFile& file, Faults& faults);
ProblemData read_vroom_problem(const JsonNode& root, Faults& faults);

bool looks_like_solomon(std::string_view text);
ProblemData read_solomon(const TextFile& file, Faults& faults);

bool looks_like_sol(std::string_view text);
Plan read_sol(const TextFile& file, const Problem& problem, Faults& faults);
Plan read_plan_csv(const TextFile& file, const Problem& problem, Faults& faults);
/// A VROOM solution, or the first plan of a result.
Plan read_plan_json(const JsonNode& root, const Problem& problem, Faults& faults);

/// These tell the format by the text; a file's name only improves a message.
Problem problem_from_text(const TextFile& file, const ReadOptions& options, Faults& faults);
Problem problem_from_folder(const FolderFiles& files, const ReadOptions& options, Faults& faults);
Plan plan_from_text(const TextFile& file, const Problem& problem, Faults& faults);

/// The files that `read_problem` would read, or would read if they were there.
std::vector<std::filesystem::path> files_of_problem(const std::filesystem::path& path);

/// The rounding called `name`: none, nearest, down, up, dimacs or exact. Throws InputError.
Rounding rounding_named(std::string_view name);
inline constexpr std::array<std::string_view, 6> kRoundingNames = {"none", "nearest", "down",
                                                                   "up",   "dimacs",  "exact"};

/// Route k is driven by vehicle k, counted down the fleet. The cost is that with mean times.
std::string sol_text(const Problem& problem, const Plan& plan);

/// Writes stops.csv, fleet.csv and the matrices, which `read_problem` reads back as they were.
/// Throws InputError for a problem that uses what the spreadsheets cannot say.
void write_spreadsheets(const Problem& problem, const std::filesystem::path& folder);

}  // namespace routesim::routing
