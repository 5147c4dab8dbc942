#include "support/table.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "support/limits.hpp"
#include "support/numbers.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim {
namespace {

constexpr std::size_t kMostTitleRows = 20;
constexpr std::size_t kMostHeadingsWeighed = 200;
constexpr std::size_t kMostRows = 2'000'000;

/// A renamed column outranks every other.
Column identify_renamed(std::string_view heading, std::span<const ColumnSpec> specs,
                        const Renaming& renaming) {
  const std::string name = renaming.entries.empty() ? "" : caseless(heading);
  const auto entry = std::ranges::find(
      renaming.entries, name, [](const Renaming::Entry& one) { return caseless(one.heading); });
  if (entry == renaming.entries.end()) return identify(heading, specs);
  Column column = identify(entry->label, specs);
  // A unit that the heading names still holds, unless the new name has its own.
  if (const Column own = identify(heading, specs);
      column.known && entry->label.find('(') == std::string::npos) {
    const std::string word = last_word(heading);
    if (own.known && own.name == column.name && column.suffix.empty()) {
      column = own;
    } else if (const std::size_t bracket = heading.find_first_of("([");
               bracket != std::string::npos) {
      column = identify(fmt::format("{} {}", entry->label, heading.substr(bracket)), specs);
    } else if (time_unit_named(word) || metres_in(word) || is_among(word, "kg t lb lbs m3 l")) {
      column = identify(fmt::format("{} ({})", entry->label, word), specs);
    }
  }
  column.heading = heading;
  column.is_renamed = true;
  column.doubt = 0;
  return column;
}

std::size_t filled_cells(const CsvRow& row) {
  return row.cells.size() - std::ranges::count(row.cells, "");
}

std::string_view first_filled_cell(const CsvRow& row) {
  return *std::ranges::find_if_not(row.cells, &std::string_view::empty);
}

}  // namespace

Table::Table(const TextFile& file, std::span<const ColumnSpec> specs, Faults& faults,
             const Renaming& renaming)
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
  read_header(specs, renaming);
  settle_rivals(specs);
  warn_of_misspellings();
  drop_rows_that_are_not_data();
}

// The header is the early row with the most known names or, failing any, the most words.
void Table::read_header(std::span<const ColumnSpec> specs, const Renaming& renaming) {
  const auto merit = [&](const CsvRow& row) {
    std::pair<std::size_t, std::size_t> known_and_words;
    for (const std::string_view cell :
         std::span(row.cells).first(std::min(row.cells.size(), kMostHeadingsWeighed))) {
      if (cell.empty() || plain_number(cell)) continue;
      known_and_words.first += identify_renamed(cell, specs, renaming).known ? 1 : 0;
      ++known_and_words.second;
    }
    if (known_and_words.first > 0) known_and_words.second = 0;
    return known_and_words;
  };
  // A row with a number in it, under one that is as full and has none, is the first row of data.
  const auto has_a_number = [](const CsvRow& row) {
    return std::ranges::any_of(
        row.cells, [](std::string_view cell) { return plain_number(cell).has_value(); });
  };
  auto early_end = rows_.begin() + std::min<std::ptrdiff_t>(std::ssize(rows_), kMostTitleRows);
  const auto heads_data = [&](const CsvRow& above, const CsvRow& row) {
    return filled_cells(above) >= std::max<std::size_t>(3, filled_cells(row)) &&
           !has_a_number(above) && has_a_number(row) && merit(row).first <= merit(above).first + 2;
  };
  if (const auto above = std::adjacent_find(rows_.begin(), early_end, heads_data);
      above != early_end)
    early_end = above + 1;
  const auto header = std::ranges::max_element(rows_.begin(), early_end, {}, merit);
  header_ = *header;
  rows_.erase(rows_.begin(), header + 1);

  for (const std::string_view heading : header_.cells) {
    columns_.push_back(identify_renamed(heading, specs, renaming));
    columns_.back().index = columns_.size() - 1;
  }
  for (const auto& [heading, label, origin] : renaming.entries) {
    const auto is_it = [&, &name = heading](const Column& column) {
      return caseless(column.heading) == caseless(name);
    };
    if (label.empty() || std::ranges::any_of(columns_, is_it)) continue;
    const std::vector<std::string_view> headings(header_.cells.begin(), header_.cells.end());
    faults_.stop(origin,
                 fmt::format("in {}, {}", file_name_, unknown_name("column", heading, headings)));
  }
}

// Two sure headings for one thing are a fault. A guess gives way, and is then like any other
// unknown column.
void Table::settle_rivals(std::span<const ColumnSpec> specs) {
  const auto give_way = [](Column& column) {
    column.known = false;
    column.name = canonical_name(column.heading);
  };
  for (const ColumnSpec& spec : specs) {
    std::vector<const Column*> kept;
    for (const Column* candidate : candidates(spec.name)) {
      Column& column = columns_[candidate->index];
      const auto rival = std::ranges::find_if(kept, [&](const Column* other) {
        return spec.form != ColumnSpec::kRepeated || other->suffix == column.suffix;
      });
      if (column.doubt > 0 && spec.form != ColumnSpec::kText && !holds_numbers(column)) {
        give_way(column);
        column.candidate_for.clear();
      } else if (rival == kept.end()) {
        kept.push_back(&column);
      } else if (column.doubt > 0 || (*rival)->is_renamed != column.is_renamed) {
        give_way(column);
      } else {
        faults_.stop(where_header(),
                     fmt::format("the columns {} and {} both give {}; rename or remove one",
                                 quoted((*rival)->heading), quoted(column.heading), column.name));
      }
    }
    if (kept.empty()) absent_.emplace_back(spec.name);
  }
  for (const Column& column : columns_) {
    const std::string unit = column.suffix.empty() ? "" : " (" + column.suffix + ")";
    uses_.push_back(column.known ? column.name + unit : "");
    if (column.is_renamed && column.label.empty()) uses_.back() = kLeftOut;
  }
}

bool Table::holds_numbers(const Column& column) const {
  constexpr std::size_t kRowsLookedAt = 200;
  std::ptrdiff_t balance = 0;
  for (const CsvRow& row : std::span(rows_).first(std::min(rows_.size(), kRowsLookedAt))) {
    const std::string_view cell = text(row, &column);
    if (means_nothing(cell) || means_unlimited(cell)) continue;
    balance += cell.find_first_of("0123456789") == std::string_view::npos ? -1 : 1;
  }
  return balance >= 0;
}

std::string Table::meaning_of(const Column& column) const {
  if (!column.candidate_for.empty()) return "";
  const std::string meant =
      likely_meaning(column.name, std::vector<std::string_view>(absent_.begin(), absent_.end()));
  return meant.size() < 4 ? "" : meant;  // "x" and "lat" are near too much
}

void Table::warn_of_misspellings() const {
  for (const Column& column : columns_) {
    const std::string meant = meaning_of(column);
    if (meant.empty()) continue;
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
  constexpr std::string_view kWords =
      "total totals sum grand_total totaal summe gesamt totaux suma";
  const bool is_labelled = std::ranges::any_of(
      row.cells, [&](std::string_view cell) { return is_among(canonical_name(cell), kWords); });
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
    const bool gave_way = !column.known && column.candidate_for == name;
    if (column.name == name && !gave_way) found.push_back(&column);
  }
  return found;
}

std::vector<const Column*> Table::candidates(std::string_view name) const {
  std::vector<const Column*> found;
  for (const Column& column : columns_) {
    if (column.candidate_for == name) found.push_back(&column);
  }
  std::ranges::stable_sort(found, {}, [](const Column* column) {
    return std::pair(!column->is_renamed, column->doubt);
  });
  return found;
}

void Table::choose(const Column& column, std::string_view name) {
  for (const Column* other : candidates(name)) {
    if (uses_[other->index].starts_with(name)) take(*other, "");
  }
  take(column, std::string(name));
}

bool Table::is_blank(const Column& column) const {
  return std::ranges::all_of(rows_,
                             [&](const CsvRow& row) { return means_nothing(text(row, &column)); });
}

std::vector<ColumnUse> Table::uses() const {
  const std::string file = std::filesystem::path(file_name_).filename().string();
  std::vector<ColumnUse> uses;
  for (const Column& column : columns_) {
    if (!is_blank(column)) uses.push_back({file, column.heading, uses_[column.index]});
  }
  return uses;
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

}  // namespace routesim
