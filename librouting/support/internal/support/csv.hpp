// Delimited text, a row at a time.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/faults.hpp"
#include "support/text_file.hpp"

namespace routesim {

struct CsvRow {
  std::vector<std::string_view> cells;  ///< trimmed and unquoted; valid while the reader lives
  std::size_t line = 0;
  bool after_gap = false;  ///< an empty row came before it
};

/// Finds out for itself whether cells are parted by commas, semicolons, tabs or bars.
class CsvReader {
 public:
  CsvReader(const TextFile& file, Faults& faults);

  /// Moves to the next row that has anything in it.
  bool next(CsvRow& row);

  /// A cell's number. For one that is not a number, or that could be two, gives the reason instead:
  /// "1,234" is settled only if the file's other numbers show its decimal mark.
  std::optional<double> number(std::string_view cell, std::string& why_not);

  [[nodiscard]] char delimiter() const { return delimiter_; }

 private:
  enum class Mark { kNotLookedFor, kUnclear, kPoint, kComma };

  std::string_view next_cell();
  std::string_view next_quoted_cell();
  Mark decimal_mark();

  const TextFile& file_;
  Faults& faults_;
  std::string_view rest_;
  std::size_t line_;
  bool has_quotes_;
  char delimiter_ = ',';
  Mark mark_ = Mark::kNotLookedFor;
  std::deque<std::string> unescaped_;
};

/// A user's text as a CSV cell: quoted where needed, and with an apostrophe before anything that a
/// spreadsheet would run as a formula.
std::string csv_text(std::string_view text);

/// Undoes the apostrophe that `csv_text` adds.
std::string_view without_formula_guard(std::string_view cell);

}  // namespace routesim
