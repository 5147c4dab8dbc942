// The travel times and distances of a problem folder: from matrices, or estimated.
#pragma once

#include <optional>

#include "routing/io/sheets/sheets.hpp"
#include "support/times.hpp"

namespace routesim::routing {

/// Gives `data`, whose stops have their ids and positions, its matrices. Returns the metres in one
/// unit of distance, where that is known.
std::optional<double> read_folder_travel(const FolderFiles& files, const ReadOptions& options,
                                         TimeScale& times, ProblemData& data, Faults& faults);

}  // namespace routesim::routing
