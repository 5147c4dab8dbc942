// Problems as folders of spreadsheets.
#pragma once

#include <filesystem>
#include <optional>

#include "routesim/routing/files.hpp"
#include "support/text_file.hpp"

namespace routesim::routing {

/// The files of a problem folder; those that are not there have no text.
struct FolderFiles {
  std::optional<TextFile> stops;
  std::optional<TextFile> fleet;
  std::optional<TextFile> durations;  ///< CSV, or an OSRM table reply
  std::optional<TextFile> distances;
};

ProblemData read_spreadsheets(const FolderFiles& files, const ReadOptions& options, Faults& faults);

/// Writes stops.csv, fleet.csv and the matrices, which `read_problem` reads back as they were.
/// Throws InputError for a problem that uses what the spreadsheets cannot say.
void write_spreadsheets(const Problem& problem, const std::filesystem::path& folder);

}  // namespace routesim::routing
