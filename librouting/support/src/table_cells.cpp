// Numbers from a table's cells, and units from its headings.
#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "support/limits.hpp"
#include "support/numbers.hpp"
#include "support/table.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim {

// They are the words of the suffix, and the last word of a name such as "cost_per_hour".
std::vector<std::string> Table::possible_units(const Column& column) {
  std::string heading = fmt::format("{}", fmt::join(words_in(column.label), "_"));
  if (!heading.ends_with(column.suffix)) heading = column.suffix;  // implied, as by "hourly rate"
  const std::size_t suffix_starts = heading.size() - std::min(heading.size(), column.suffix.size());
  std::ranges::replace(heading, '_', ' ');
  std::vector<std::string> units;
  for (const std::string_view word : split_words(heading)) {
    const bool is_in_suffix =
        static_cast<std::size_t>(word.data() - heading.data()) >= suffix_starts;
    const bool is_filler = is_among(word, "per in pro je par por en") || is_currency(word);
    if (is_in_suffix ? !is_filler : time_unit_named(word) || metres_in(word))
      units.emplace_back(word);
  }
  return units;
}

void Table::refuse_unit(const Column& column, std::string_view word, std::string_view known) const {
  faults_.stop(where_header(),
               fmt::format("{} in the heading {} is not understood; it may name one "
                           "unit, which is {}, and a currency",
                           quoted(word), quoted(column.heading), known));
}

void Table::reject(const CsvRow& row, const Column& column, std::string_view rule) {
  const std::string_view cell = text(row, &column);
  const std::string_view owner = &column == naming_column_ ? "" : text(row, naming_column_);
  std::string shown = plain_number(cell) ? std::string(cell) : quoted(cell);
  if (cell.empty()) shown = "empty";
  faults_.add(where(row),
              fmt::format("{}{} is {}; {}",
                          printable(column.known && column.doubt == 0 && !column.is_renamed
                                        ? column.name
                                        : column.heading),
                          owner.empty() ? "" : " of " + quoted(owner), shown, rule));
}

std::optional<double> Table::number_in(std::string_view cell, const CsvRow& row,
                                       const Column& column) {
  if (means_nothing(cell)) return std::nullopt;
  std::string why_not;
  const auto value = reader_.number(cell, why_not);
  if (value && std::abs(*value) <= kMaxValue) return value;
  reject(row, column, value ? fmt::format("it must be at most {:g}", kMaxValue) : why_not);
  return std::nullopt;
}

std::optional<double> Table::amount_in(std::string_view cell, const CsvRow& row,
                                       const Column& column) {
  const auto value = number_in(cell, row, column);
  if (value.value_or(0) >= 0) return value;
  reject(row, column, "it must be 0 or more");
  return std::nullopt;
}

std::optional<double> Table::coordinate(const CsvRow& row, const Column* column) {
  return column == nullptr ? std::nullopt : number_in(text(row, column), row, *column);
}

std::optional<double> Table::amount(const CsvRow& row, const Column* column) {
  return column == nullptr ? std::nullopt : amount_in(text(row, column), row, *column);
}

std::optional<double> Table::ratio(const CsvRow& row, const Column* column) {
  if (column == nullptr) return std::nullopt;
  std::string_view cell = text(row, column);
  const bool is_percent = cell.ends_with('%') || column->label.find('%') != std::string::npos;
  if (cell.ends_with('%')) cell = trimmed(cell.substr(0, cell.size() - 1));
  const auto value = amount_in(cell, row, *column);
  return value && is_percent ? *value / 100 : value;
}

}  // namespace routesim
