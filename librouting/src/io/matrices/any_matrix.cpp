// A matrix in whichever shape its file has.
#include <fmt/format.h>

#include "io/matrices/matrices.hpp"
#include "support/numbers.hpp"
#include "support/text_pieces.hpp"
#include "support/words.hpp"
#include "support/workbook.hpp"

namespace routesim::routing {

TextFile open_matrix(const std::filesystem::path& path, std::string_view sheet_words,
                     Faults& faults) {
  std::error_code error;
  if (std::filesystem::file_size(path, error) > kPieceBytes && !error) {
    Faults unheard;
    const auto start = first_piece(path, unheard, kBytesForHeadings);
    if (start && has_trips_by_the_hour(*start)) {
      if (auto piece = first_piece(path, faults)) return std::move(*piece);
    }
  }
  return read_text_or_sheet(path, sheet_words, faults);
}

LongMatrices read_matrices(const TextFile& file, std::optional<CsvMatrix> LongMatrices::*wanted,
                           const std::vector<Stop>& stops, Faults& faults) {
  LongMatrices tables = read_long_matrix(file, stops, faults).value_or(LongMatrices());
  if (tables.unnamed) tables.*wanted = tables.unnamed;
  if (!(tables.*wanted) && (tables.durations || tables.distances))
    faults.stop(file.name, fmt::format("its column is of {}",
                                       tables.durations ? "times, where distances are needed"
                                                        : "distances, where times are needed"));
  if (!(tables.*wanted)) tables.*wanted = read_square_matrix(file, stops, faults);
  const std::string& unit = (tables.*wanted).value().unit;
  if (wanted == &LongMatrices::durations && metres_in(unit) && unit != "m")
    faults.stop(file.name, fmt::format("the matrix is in {}, where travel times are needed", unit));
  return tables;
}

std::string unit_of_matrix(const CsvMatrix& table, const std::string& given, const TextFile& file) {
  if (!table.unit.empty()) return table.unit;
  if (!given.empty()) return given;
  const std::string title =
      file.delimiter == 0 ? std::filesystem::path(file.name).stem().string() : file.name;
  return last_word(title);
}

}  // namespace routesim::routing
