#include "support/table.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include "support/limits.hpp"
#include "support/numbers.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim {
namespace {

constexpr std::size_t kMostTitleRows = 20;
constexpr std::size_t kMostRows = 2'000'000;

std::string without_underscores(std::string_view name) {
  std::string result(name);
  std::erase(result, '_');
  return result;
}

bool spells(const ColumnSpec& spec, std::string_view name) {
  const std::string letters = without_underscores(name);
  return letters == without_underscores(spec.name) ||
         std::ranges::any_of(split_words(spec.other_spellings), [&](std::string_view spelling) {
           return letters == without_underscores(spelling);
         });
}

/// Splits ever more words off the end of the heading until the rest is a known name. They count as
/// its suffix if they were in brackets, name a unit, or tell a repeated column from its fellows.
Column identify(std::string_view heading, std::span<const ColumnSpec> specs) {
  const std::string whole = canonical_name(heading.substr(0, 200));
  const std::size_t unbracketed =
      canonical_name(heading.substr(0, heading.find_first_of("(["))).size();
  for (std::size_t end = whole.size(); end != std::string::npos && end > 0;
       end = whole.rfind('_', end - 1)) {
    std::string suffix = whole.substr(std::min(end + 1, whole.size()));
    for (const std::string_view filler : {"in_", "per_"}) {
      if (suffix.starts_with(filler)) suffix.erase(0, filler.size());
    }
    const std::string_view word = std::string_view(suffix).substr(0, suffix.find('_'));
    const bool is_unit =
        end == unbracketed || time_unit_named(suffix) || metres_in(suffix) || is_currency(word) ||
        (is_currency(last_word(suffix)) && (time_unit_named(word) || metres_in(word)));
    for (const ColumnSpec& spec : specs) {
      if ((suffix.empty() || is_unit || spec.repeats) && spells(spec, whole.substr(0, end))) {
        return {0, std::string(spec.name), std::string(heading), suffix, true};
      }
    }
  }
  return {.name = whole, .heading = std::string(heading)};
}

std::size_t filled_cells(const CsvRow& row) {
  return row.cells.size() - std::ranges::count(row.cells, "");
}

std::string_view first_filled_cell(const CsvRow& row) {
  return *std::ranges::find_if_not(row.cells, &std::string_view::empty);
}

}  // namespace

Table::Table(const TextFile& file, std::span<const ColumnSpec> specs, Faults& faults)
    : file_name_(file.name), faults_(faults), reader_(file, faults) {
  std::size_t cells = 0;
  for (CsvRow row; reader_.next(row);) {
    cells += row.cells.size();
    if (cells > kMaxTableCells || rows_.size() == kMostRows) {
      faults.stop(where(row), fmt::format("the table is over the limit of {} rows or {} cells",
                                          grouped(kMostRows), grouped(kMaxTableCells)));
    }
    rows_.push_back(row);
  }
  if (rows_.empty()) faults.stop(file_name_, "the file is empty");
  read_header(specs);
  warn_of_misspellings(specs);
  drop_rows_that_are_not_data();
}

// The header is the early row with the most known names or, failing any, the most words.
void Table::read_header(std::span<const ColumnSpec> specs) {
  const auto merit = [&](const CsvRow& row) {
    std::pair<std::size_t, std::size_t> known_and_words;
    for (const std::string_view cell : row.cells) {
      if (cell.empty() || plain_number(cell)) continue;
      known_and_words.first += identify(cell, specs).known ? 1 : 0;
      ++known_and_words.second;
    }
    if (known_and_words.first > 0) known_and_words.second = 0;
    return known_and_words;
  };
  const auto early_end =
      rows_.begin() + std::min<std::ptrdiff_t>(std::ssize(rows_), kMostTitleRows);
  const auto header = std::ranges::max_element(rows_.begin(), early_end, {}, merit);
  header_ = *header;
  rows_.erase(rows_.begin(), header + 1);

  for (const std::string_view heading : header_.cells) {
    Column column = identify(heading, specs);
    column.index = columns_.size();
    const auto spec = std::ranges::find(specs, column.name, &ColumnSpec::name);
    for (const Column* twin : column.known ? find_all(column.name) : std::vector<const Column*>()) {
      if (spec->repeats && twin->suffix != column.suffix) continue;
      faults_.stop(where_header(),
                   fmt::format("the columns {} and {} both give {}; rename or remove one",
                               quoted(twin->heading), quoted(heading), column.name));
    }
    columns_.push_back(std::move(column));
  }
}

void Table::warn_of_misspellings(std::span<const ColumnSpec> specs) const {
  std::vector<std::string_view> absent;
  for (const ColumnSpec& spec : specs) {
    if (find(spec.name) == nullptr) absent.push_back(spec.name);
  }
  for (const Column& column : columns_) {
    const std::string meant = column.known ? "" : likely_meaning(column.name, absent);
    if (meant.size() < 4) continue;  // "x" and "lat" are near too much
    faults_.warn(where_header(), fmt::format("the column {} is ignored; did you mean {}?",
                                             quoted(column.heading), quoted(meant)));
  }
}

void Table::drop_rows_that_are_not_data() {
  const bool is_wide = filled_cells(header_) > 1;
  const auto is_note = [&](const CsvRow& row) {
    return filled_cells(row) == 1 && (is_wide || !plain_number(first_filled_cell(row)));
  };
  std::erase_if(rows_, [&](const CsvRow& row) {
    return row.cells == header_.cells || (is_note(row) && first_filled_cell(row).starts_with('#'));
  });
  const auto is_marked = [](const CsvRow& row) { return row.cells.front().starts_with('#'); };
  if (const auto marked = std::ranges::find_if(rows_, is_marked);
      marked != rows_.end() && 2 * std::ranges::count_if(rows_, is_marked) < std::ssize(rows_)) {
    faults_.warn(where(*marked),
                 fmt::format("the row {} is read as data; only a row of one cell is "
                             "a comment",
                             quoted(marked->cells.front())));
  }
  // Lone cells under a gap at the end are footnotes.
  const auto notes = std::find_if_not(rows_.rbegin(), rows_.rend(), is_note).base();
  const auto footnotes = std::find_if(notes, rows_.end(), std::mem_fn(&CsvRow::after_gap));
  if (footnotes != rows_.end() && footnotes != rows_.begin()) {
    faults_.warn(where(*footnotes),
                 fmt::format("{} is taken for a footnote", quoted(first_filled_cell(*footnotes))));
    rows_.erase(footnotes, rows_.end());
  }
  if (rows_.size() > 1 && is_totals_row(rows_.back())) {
    faults_.warn(where(rows_.back()), "this is taken for a totals row, and left out");
    rows_.pop_back();
  }
  std::erase_if(rows_, [&](const CsvRow& row) {
    const auto beyond = std::span(row.cells).subspan(std::min(row.cells.size(), columns_.size()));
    if (std::ranges::all_of(beyond, &std::string_view::empty)) return false;
    faults_.add(where(row), fmt::format("the row has {} cells but the header has {}; put a cell "
                                        "that holds the separator in quotation marks",
                                        row.cells.size(), columns_.size()));
    return true;
  });
}

// "Total" may be a customer, so the row must also add up a column or hold nothing else.
bool Table::is_totals_row(const CsvRow& row) {
  constexpr std::array<std::string_view, 7> kWords = {"total",  "totals", "sum",   "grand_total",
                                                      "totaal", "summe",  "gesamt"};
  const bool is_labelled = std::ranges::any_of(row.cells, [&](std::string_view cell) {
    return std::ranges::find(kWords, canonical_name(cell)) != kWords.end();
  });
  if (!is_labelled &&
      (rows_.size() < 4 || filled_cells(row) >= filled_cells(rows_[rows_.size() - 2]))) {
    return false;
  }
  std::string ignored;
  std::size_t numbers = 0;
  std::size_t sums = 0;
  for (const Column& column : columns_) {
    const auto total = reader_.number(text(row, &column), ignored);
    if (!total) continue;
    double sum = 0;
    for (const CsvRow& above : std::span(rows_).first(rows_.size() - 1)) {
      sum += reader_.number(text(above, &column), ignored).value_or(0);
    }
    ++numbers;
    if (*total != 0 && std::abs(sum - *total) <= 1e-4 * std::abs(sum)) ++sums;
  }
  if (is_labelled) return 2 * sums >= numbers;
  return sums > 0 && sums == filled_cells(row);
}

const Column* Table::find(std::string_view name) const {
  const auto found = find_all(name);
  return found.empty() ? nullptr : found.front();
}

std::vector<const Column*> Table::find_all(std::string_view name) const {
  std::vector<const Column*> found;
  for (const Column& column : columns_) {
    if (column.name == name) found.push_back(&column);
  }
  return found;
}

const Column& Table::require(std::string_view name) const {
  if (const Column* column = find(name)) return *column;
  std::string headings;
  for (const Column& column :
       std::span(columns_).first(std::min<std::size_t>(columns_.size(), 12))) {
    headings += (headings.empty() ? "" : ", ") + quoted(column.heading);
  }
  faults_.stop(where_header(),
               fmt::format("there is no column {}; the header has {}", quoted(name), headings));
}

std::string Table::where(const CsvRow& row) const { return at_line(file_name_, row.line); }

std::string Table::where_header() const { return where(header_); }

std::string_view Table::text(const CsvRow& row, const Column* column) {
  return column != nullptr && column->index < row.cells.size() ? row.cells[column->index] : "";
}

// They are the words of the suffix, and the last word of a name such as "cost_per_hour".
std::vector<std::string> Table::possible_units(const Column& column) {
  std::string heading = canonical_name(column.heading);
  const std::size_t suffix_starts = heading.size() - std::min(heading.size(), column.suffix.size());
  std::ranges::replace(heading, '_', ' ');
  std::vector<std::string> units;
  for (const std::string_view word : split_words(heading)) {
    const bool is_in_suffix =
        static_cast<std::size_t>(word.data() - heading.data()) >= suffix_starts;
    const bool is_filler = word == "per" || word == "in" || is_currency(word);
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
  faults_.add(where(row), fmt::format("{}{} is {}; {}", printable(column.name),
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
  const bool is_percent = cell.ends_with('%') || column->heading.find('%') != std::string::npos;
  if (cell.ends_with('%')) cell = trimmed(cell.substr(0, cell.size() - 1));
  const auto value = amount_in(cell, row, *column);
  return value && is_percent ? *value / 100 : value;
}

}  // namespace routesim
