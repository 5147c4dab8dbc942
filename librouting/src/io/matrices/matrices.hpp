// Matrices in tables and in JSON.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "routesim/routing/problem.hpp"
#include "routing/io/common/given_matrix.hpp"
#include "support/json_file.hpp"

namespace routesim::routing {

struct CsvMatrix {
  Matrix matrix;     ///< in the order of the stops
  std::string unit;  ///< the last word of its corner cell or title, which may name a unit
};

/// Matches rows and columns to stops by label, or by order where there are none.
CsvMatrix read_square_matrix(const TextFile& file, const std::vector<Stop>& stops, Faults& faults);

/// The same for a matrix of numbers; `name` is for messages.
Matrix read_given_matrix(const GivenMatrix& given, const std::string& name,
                         const std::vector<Stop>& stops, Faults& faults);

struct HourMatrix {
  double seconds = 0;  ///< after midnight
  CsvMatrix times;
};

struct LongMatrices {
  std::optional<CsvMatrix> durations;
  std::optional<CsvMatrix> distances;
  std::optional<CsvMatrix> unnamed;  ///< the only column of values, if its heading says neither
  /// In ascending order, if a column gives several hours. `durations` is then only the first.
  std::vector<HourMatrix> hours;
};

/// A table with a row for each trip; nothing if the file is not one.
std::optional<LongMatrices> read_long_matrix(const TextFile& file, const std::vector<Stop>& stops,
                                             Faults& faults);

/// Whether its headings are those of a long matrix with a column of hours.
bool has_trips_by_the_hour(const TextFile& file);

/// As `read_text_or_sheet`, but of a large matrix by the hour only the first piece, from which
/// `read_long_matrix` goes on.
TextFile open_matrix(const std::filesystem::path& path, std::string_view sheet_words,
                     Faults& faults);

/// A square or a long matrix. The result has the `wanted` one.
LongMatrices read_matrices(const TextFile& file, std::optional<CsvMatrix> LongMatrices::*wanted,
                           const std::vector<Stop>& stops, Faults& faults);

/// The cells' or the corner's own, else the `given` one, else the last word of the file's name.
std::string unit_of_matrix(const CsvMatrix& table, const std::string& given, const TextFile& file);

/// Of a list of rows, in which null is an impossible trip.
std::vector<double> json_cells(const JsonNode& rows, Faults& faults, double least = 0);

std::vector<double> diagonal_of(std::size_t size, const std::vector<double>& cells);

/// Stops when a matrix of `size` rows would be over the limit.
void require_matrix_within_limit(std::size_t size, std::string_view where, Faults& faults);

/// Makes the matrix, warning of a value so large that it is probably meant as "no road".
Matrix finish_matrix(std::size_t size, std::vector<double> cells, std::string_view where,
                     Faults& faults);

}  // namespace routesim::routing
