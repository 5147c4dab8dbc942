// Problems as spreadsheets.
#pragma once

#include <filesystem>
#include <optional>

#include "routing/io/common/given_matrix.hpp"
#include "routing/io/common/layout.hpp"
#include "routing/io/common/reading.hpp"

namespace routesim::routing {

/// The tables of a problem; those that are not there have no text.
struct FolderFiles {
  std::optional<TextFile> stops;
  std::optional<TextFile> fleet;
  std::optional<TextFile> durations;  ///< a table, or a routing engine's reply
  std::optional<TextFile> distances;

  Layout layout;
  std::string name;
  std::map<std::string, GivenMatrix> given;  ///< in place of the text of the matrix of that name
  std::optional<TrafficTable> traffic;
};

/// Whether the path is a folder, a problem.toml or a workbook.
bool holds_spreadsheets(const std::filesystem::path& path);

/// The problem.toml that the path is or holds, read; else an empty layout.
Layout layout_of(const std::filesystem::path& path, Faults& faults);

enum class Needed { kAll, kStops, kWhatIsThere };

/// Finds the tables by the layout, or by their usual names. The matrices that `other_traffic` names
/// are not taken for the problem's own.
FolderFiles find_sheets(const std::filesystem::path& path, Needed needed, Faults& faults,
                        const std::optional<TrafficTable>& other_traffic = {});

/// The files that they would be read from.
std::vector<std::filesystem::path> files_of_sheets(const std::filesystem::path& path);

ProblemData read_spreadsheets(const FolderFiles& files, const Reading& options, Faults& faults);

/// Only the stops' ids and positions, and the travel that an OSRM server gives for them, in
/// seconds and metres.
ProblemData read_road_travel(const FolderFiles& files, const Reading& options, Faults& faults);

/// The text of a problem.toml for these tables, to be put in `folder`.
std::string draft_layout(const FolderFiles& files, const Reading& options,
                         const std::filesystem::path& folder);

/// Writes stops.csv, fleet.csv, the matrices and any traffic.csv, which `read_problem` reads back
/// as they were. Throws InputError for a problem that uses what the spreadsheets cannot say.
void write_spreadsheets(const Problem& problem, const std::filesystem::path& folder);

/// Writes durations.csv and distances.csv of what `read_road_travel` gave.
void write_road_travel(const ProblemData& data, const std::filesystem::path& folder);

}  // namespace routesim::routing
