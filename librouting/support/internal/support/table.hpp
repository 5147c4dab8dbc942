// A spreadsheet with named columns, however it was saved.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/csv.hpp"
#include "support/public_names.hpp"

namespace routesim {

/// A column that a reader knows.
struct ColumnSpec {
  std::string_view name;
  std::string_view other_spellings;  ///< canonical names, parted by spaces

  /// Further columns may follow the name with a word of their own: demand_kg, demand_pallets.
  bool repeats = false;
};

struct Column {
  std::size_t index = 0;
  std::string name;     ///< the known name, or else the canonical form of its heading
  std::string heading;  ///< as typed
  std::string suffix;   ///< what the heading adds to the name: a unit, or a repeat's own word
  bool known = false;
};

/// Finds the header under any title, and leaves out empty rows, comments, repeated headers and a
/// totals row. Faults in cells go to `faults`, and such a cell then reads as empty.
class Table {
 public:
  Table(const TextFile& file, std::span<const ColumnSpec> specs, Faults& faults);

  [[nodiscard]] const std::vector<CsvRow>& rows() const { return rows_; }
  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }

  /// Null when the table has no such column.
  [[nodiscard]] const Column* find(std::string_view name) const;
  [[nodiscard]] std::vector<const Column*> find_all(std::string_view name) const;
  /// Stops, listing the headings, when the table has no such column.
  const Column& require(std::string_view name) const;

  [[nodiscard]] std::string where(const CsvRow& row) const;
  [[nodiscard]] std::string where_header() const;

  /// Names rows in messages by their cell in this column.
  void name_rows_by(const Column& column) { naming_column_ = &column; }

  /// Empty when `column` is null.
  static std::string_view text(const CsvRow& row, const Column* column);

  /// A number that may be negative.
  std::optional<double> coordinate(const CsvRow& row, const Column* column);
  /// A number of 0 or more.
  std::optional<double> amount(const CsvRow& row, const Column* column);
  /// The same, also written as a percentage.
  std::optional<double> ratio(const CsvRow& row, const Column* column);
  /// Reads `cell`, which is the column's cell or a part of it, as an amount.
  std::optional<double> amount_in(std::string_view cell, const CsvRow& row, const Column& column);

  /// The word of a heading such as "Cost per km (EUR)" that `read` knows as a unit, or an empty
  /// string. Stops at any other word that might change what the numbers mean, listing `known`.
  template <class Read>
  std::string unit_in_heading(const Column& column, Read read, std::string_view known) const {
    std::string unit;
    for (const std::string& word : possible_units(column)) {
      if (!unit.empty() || !read(word)) refuse_unit(column, word, known);
      unit = word;
    }
    return unit;
  }

  /// Reports "<column> of <row> is <cell>; <rule>".
  void reject(const CsvRow& row, const Column& column, std::string_view rule);

 private:
  void read_header(std::span<const ColumnSpec> specs);
  void warn_of_misspellings(std::span<const ColumnSpec> specs) const;
  void drop_rows_that_are_not_data();
  static std::vector<std::string> possible_units(const Column& column);
  [[noreturn]] void refuse_unit(const Column& column, std::string_view word,
                                std::string_view known) const;
  bool is_totals_row(const CsvRow& row);
  std::optional<double> number_in(std::string_view cell, const CsvRow& row, const Column& column);

  std::string file_name_;
  Faults& faults_;
  CsvReader reader_;
  CsvRow header_;
  std::vector<Column> columns_;
  std::vector<CsvRow> rows_;
  const Column* naming_column_ = nullptr;
};

}  // namespace routesim
