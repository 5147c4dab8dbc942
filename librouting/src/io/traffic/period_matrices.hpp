// The matrices that a table of traffic names.
#pragma once

#include "io/matrices/matrices.hpp"
#include "routing/io/common/traffic_table.hpp"

namespace routesim::routing {

/// A file beside the table, with or without its ".csv"; failing that, a sheet of its workbook.
std::filesystem::path path_of_matrix(const TrafficTable& table, std::string_view name);

/// What the rows of a matrix stand for: the stops or, where they have places, the places by number.
std::vector<Stop> matrix_rows_of(const ProblemData& data);

/// In the order of the names. Each text is let go as soon as it has been read.
std::vector<CsvMatrix> read_period_matrices(const TrafficTable& table,
                                            const std::vector<std::string>& names,
                                            const ProblemData& data, Faults& faults);

/// Of the periods that have matrices, each weighed by how long it lasts.
Matrix mean_durations(const Traffic& traffic);

}  // namespace routesim::routing
