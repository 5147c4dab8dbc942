// A spreadsheet with named columns, however it was saved.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/csv.hpp"
#include "support/headings.hpp"
#include "support/public_names.hpp"

namespace routesim {

/// What a column is said to be taken for when the user asked for it to be left out.
inline constexpr std::string_view kLeftOut = "nothing, as asked";

/// Finds the header under any title, and leaves out empty rows, comments, repeated headers and a
/// totals row. Faults in cells go to `faults`, and such a cell then reads as empty.
class Table {
 public:
  Table(const TextFile& file, std::span<const ColumnSpec> specs, Faults& faults,
        const Renaming& renaming = {});

  [[nodiscard]] const std::vector<CsvRow>& rows() const { return rows_; }
  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }

  /// Null when the table has no such column.
  [[nodiscard]] const Column* find(std::string_view name) const;
  [[nodiscard]] std::vector<const Column*> find_all(std::string_view name) const;
  /// Every column that might give it, the likeliest first.
  [[nodiscard]] std::vector<const Column*> candidates(std::string_view name) const;
  /// Stops, listing the headings, when the table has no such column.
  const Column& require(std::string_view name) const;

  /// Says what a column was taken for, where that is not its known name. With an empty text it was
  /// not read.
  void take(const Column& column, std::string taken_for) {
    uses_[column.index] = std::move(taken_for);
  }
  /// Takes this one of the candidates for a name, and leaves the others.
  void choose(const Column& column, std::string_view name);
  [[nodiscard]] bool is_taken(const Column& column) const { return !uses_[column.index].empty(); }
  [[nodiscard]] bool is_blank(const Column& column) const;
  /// Whether most of its first cells have a digit.
  [[nodiscard]] bool holds_numbers(const Column& column) const;
  /// Of the columns that are not blank.
  [[nodiscard]] std::vector<ColumnUse> uses() const;

  /// The known name that an unknown heading is probably a misspelling of, or an empty string.
  [[nodiscard]] std::string meaning_of(const Column& column) const;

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
  void read_header(std::span<const ColumnSpec> specs, const Renaming& renaming);
  void settle_rivals(std::span<const ColumnSpec> specs);
  void warn_of_misspellings() const;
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
  std::vector<std::string> uses_;    // for each column
  std::vector<std::string> absent_;  // the known names that no column has
  std::vector<CsvRow> rows_;
  const Column* naming_column_ = nullptr;
};

}  // namespace routesim
