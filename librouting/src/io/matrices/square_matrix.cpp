// A matrix with a row for each origin and a column for each destination.
#include <algorithm>
#include <numeric>
#include <span>
#include <utility>

#include <fmt/format.h>

#include "io/matrices/matrices.hpp"
#include "routing/io/common/stop_finder.hpp"
#include "routing/problem/limits.hpp"
#include "support/csv.hpp"
#include "support/numbers.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::routing {
namespace {

constexpr std::size_t kNoStop = -1;

using Cells = std::span<const std::string_view>;

Cells without_trailing_blanks(Cells cells) {
  while (!cells.empty() && cells.back().empty()) cells = cells.first(cells.size() - 1);
  return cells;
}

bool is_value(std::string_view cell) {
  const auto [by_point, by_comma] = readings_of(cell);
  return by_point || by_comma || means_nothing(cell) || means_unlimited(cell) || clock_time(cell);
}

class CsvMatrixReader {
 public:
  CsvMatrixReader(const TextFile& file, const std::vector<Stop>& stops, Faults& faults)
      : file_(file),
        stops_(stops),
        faults_(faults),
        reader_(file, faults),
        find_stop_(stops),
        row_lines_(stops.size()) {}

  CsvMatrix read() {
    const std::size_t size = stops_.size();
    require_matrix_within_limit(size, file_.name, faults_);
    bool more = skip_titles();
    if (more) find_index_column();
    if (more) find_label_column();
    if (more && read_header()) more = reader_.next(row_);
    if (file_.text.size() + 1 < size * size) {
      faults_.stop(file_.name, fmt::format("the file is too short for a matrix of {} stops", size));
    }
    if (more && !has_corner_) {
      rows_labelled_ = !is_value(row_.cells.front()) ||
                       without_trailing_blanks(row_.cells).size() == columns_.size() + 1;
    }
    cells_.resize(size * size);
    for (; more; more = reader_.next(row_)) read_row();
    for (std::size_t stop = 0; stop < size; ++stop) {
      if (row_lines_[stop] != 0) continue;
      faults_.stop(file_.name, fmt::format("there is no row for {}: the matrix has {} for {}",
                                           quoted(stops_[stop].id), counted(rows_read_, "row"),
                                           counted(size, "stop")));
    }
    settle_ambiguous_cells();
    if (has_clock_cells_ && plain_cells_ > 0) {
      faults_.add(file_.name, "some cells are h:mm and some are plain numbers; use one form");
    }
    faults_.raise_if_any();
    return {finish_matrix(size, std::move(cells_), file_.name, faults_),
            has_clock_cells_ ? "s" : unit_};
  }

 private:
  [[nodiscard]] std::string where() const { return at_line(file_.name, row_.line); }

  [[nodiscard]] std::size_t stop_labelled(std::string_view label) const {
    return find_stop_(label).value_or(kNoStop);
  }

  [[nodiscard]] bool is_note() const {
    const auto filled = [](std::string_view cell) { return !cell.empty(); };
    const std::string_view first = *std::ranges::find_if(row_.cells, filled);
    return stop_labelled(first) == kNoStop && !is_value(first) &&
           (first.starts_with('#') || std::ranges::count_if(row_.cells, filled) == 1);
  }

  void note_unit(std::string_view text) {
    const std::string word = last_word(text);
    if (time_unit_named(word) || metres_in(word)) unit_ = word;
    if (const auto unit = first_clock_part(canonical_name(text))) first_clock_part_ = unit;
  }

  bool skip_titles() {
    while (reader_.next(row_)) {
      if (!is_note()) return true;
      note_unit(row_.cells.front());
    }
    return false;
  }

  /// A data frame writes its row numbers before the labels, under no heading.
  void find_index_column() {
    const Cells cells = row_.cells;
    has_index_ = cells.size() > stops_.size() + 1 && stop_labelled(cells[1]) == kNoStop &&
                 !is_value(cells[1]) &&
                 (cells[0].empty() || is_among(canonical_name(cells[0]), "index unnamed_0"));
    CsvReader scout(file_, faults_);
    CsvRow below;
    while (has_index_ && below.line <= row_.line) has_index_ = scout.next(below);
    has_index_ = has_index_ && below.cells.size() > 1 && stop_labelled(below.cells[1]) != kNoStop;
    if (has_index_) row_.cells.erase(row_.cells.begin());
  }

  /// Where every heading but one is a stop's id, that one is over the rows' labels.
  void find_label_column() {
    const Cells cells = without_trailing_blanks(row_.cells);
    const auto is_stranger = [&](std::string_view cell) { return stop_labelled(cell) == kNoStop; };
    if (cells.size() != stops_.size() + 1 || std::ranges::count_if(cells, is_stranger) != 1) return;
    label_column_ = std::ranges::find_if(cells, is_stranger) - cells.begin();
    put_label_first();
  }

  void put_label_first() {
    if (label_column_ >= std::ssize(row_.cells)) return;
    std::rotate(row_.cells.begin(), row_.cells.begin() + label_column_,
                row_.cells.begin() + label_column_ + 1);
  }

  [[nodiscard]] bool has_spare_row() const {
    CsvReader scout(file_, faults_);
    std::size_t rows = 0;
    for (CsvRow row; scout.next(row);) rows += row.line >= row_.line ? 1 : 0;
    return rows > stops_.size();
  }

  /// Whether the labels only count the columns, from 0 or from 1.
  static bool is_numbering(Cells labels) {
    const double first = labels.empty() ? -1 : plain_number(labels.front()).value_or(-1);
    double expected = first;
    return (first == 0 || first == 1) && std::ranges::all_of(labels, [&](auto label) {
             return plain_number(label) == expected++;
           });
  }

  /// Settles which stop each column is for, and returns whether the current row is a header.
  bool read_header() {
    const std::size_t size = stops_.size();
    columns_.resize(size);
    std::iota(columns_.begin(), columns_.end(), 0);
    const Cells cells = without_trailing_blanks(row_.cells);
    const auto words = std::ranges::count_if(cells.subspan(1), std::not_fn(is_value));
    // One word is a bad cell in a row of numbers; a header of numbers shows by the row it adds.
    if (2 * words < std::ssize(cells) && !has_spare_row()) return false;

    has_corner_ = cells.size() > size || stop_labelled(cells.front()) == kNoStop;
    if (cells.size() == size && is_numbering(cells)) has_corner_ = false;
    rows_labelled_ = has_corner_;
    if (has_corner_) note_unit(cells.front());
    const Cells labels = cells.subspan(has_corner_ ? 1 : 0);
    const auto is_known = [&](std::string_view label) { return stop_labelled(label) != kNoStop; };
    const bool may_be_numbering =
        labels.size() == size && !(has_corner_ && plain_number(cells.front()));
    if (may_be_numbering && is_numbering(labels) && !std::ranges::all_of(labels, is_known)) {
      faults_.warn(where(),
                   "the labels only number the columns, so the order of the stops is used");
      by_order_ = true;
    } else if (words == 0 && is_value(cells.front()) && !cells.front().empty() &&
               !std::ranges::all_of(labels, is_known)) {
      faults_.stop(where(), fmt::format("the matrix has no labels and more than {} rows, one for "
                                        "each stop; this row has {}",
                                        size, counted(cells.size(), "value")));
    } else {
      match_columns(labels);
    }
    return true;
  }

  void match_columns(Cells labels) {
    columns_.clear();
    std::vector<bool> seen(stops_.size());
    for (const std::string_view label : labels) {
      const std::size_t stop = columns_.emplace_back(stop_labelled(label));
      if (stop == kNoStop) continue;
      if (seen[stop])
        faults_.add(where(), fmt::format("two columns are labelled {}", quoted(label)));
      seen[stop] = true;
    }
    const auto stranger = std::ranges::find(columns_, kNoStop);
    const std::string strangers = stranger == columns_.end()
                                      ? ""
                                      : fmt::format("the label {} is not a stop",
                                                    quoted(labels[stranger - columns_.begin()]));
    for (std::size_t stop = 0; stop < seen.size(); ++stop) {
      if (seen[stop]) continue;
      faults_.add(where(), fmt::format("there is no column for {}{}{}", quoted(stops_[stop].id),
                                       strangers.empty() ? "" : ", and ", strangers));
    }
    faults_.raise_if_any();
    if (!strangers.empty())
      faults_.warn(where(), strangers + "; such rows and columns are ignored");
  }

  /// Rows with no labels of their own come in the order of the columns.
  [[nodiscard]] std::size_t stop_of_row() const {
    if (rows_labelled_ && !by_order_) return stop_labelled(row_.cells.front());
    if (rows_read_ >= columns_.size()) {
      faults_.stop(where(), fmt::format("row {} is one too many for {}", rows_read_ + 1,
                                        counted(columns_.size(), "stop")));
    }
    return columns_[rows_read_];
  }

  void read_row() {
    if (is_note()) return;
    if (has_index_ && row_.cells.size() > 1) row_.cells.erase(row_.cells.begin());
    put_label_first();
    const std::size_t from = stop_of_row();
    ++rows_read_;
    if (from == kNoStop) {
      if (columns_.size() == stops_.size()) {
        faults_.warn(where(),
                     fmt::format("the row {} is not a stop's", quoted(row_.cells.front())));
      }
      return;
    }
    if (const std::size_t before = std::exchange(row_lines_[from], row_.line); before != 0) {
      faults_.add(where(),
                  fmt::format("{} already has a row, on line {}", quoted(stops_[from].id), before));
    }
    const Cells values = Cells(row_.cells).subspan(rows_labelled_ ? 1 : 0);
    if (values.size() < columns_.size() ||
        without_trailing_blanks(values).size() > columns_.size()) {
      faults_.add(where(),
                  fmt::format("the row of {} has {}; it must have {}", quoted(stops_[from].id),
                              counted(values.size(), "value"), columns_.size()));
      return;
    }
    for (std::size_t column = 0; column < columns_.size(); ++column) {
      const std::size_t to = columns_[column];
      if (to != kNoStop && to != from)
        cells_[from * stops_.size() + to] = value_of(values[column], from, to);
    }
  }

  double value_of(std::string_view cell, std::size_t from, std::size_t to) {
    const auto value = reader_.number(cell, why_not_);
    if (value && *value >= 0 && *value <= kMaxValue) {
      plain_cells_ += *value > 0 ? 1 : 0;
      has_ungrouped_thousands_ = has_ungrouped_thousands_ || *value >= 1000;
      return *value;
    }
    if (means_nothing(cell) || means_unlimited(cell)) return kNoRoad;
    if (const auto [by_point, by_comma] = readings_of(cell);
        !value && by_point > 0 && by_comma > 0) {
      if (!ambiguous_) ambiguous_ = {where(), fault_in(cell, from, to), std::string(cell)};
      return std::max(*by_point, *by_comma);
    }
    if (const auto clock = clock_time(cell); clock && clock->seconds <= kMaxValue) {
      has_clock_cells_ = true;
      if (const auto seconds = clock->in_seconds(first_clock_part_)) return *seconds;
      why_not_ = ambiguous_clock_advice("the corner");
    }
    if (const auto seconds = value ? std::nullopt : spelt_duration(cell);
        seconds <= kMaxValue && seconds) {
      has_clock_cells_ = true;
      return *seconds;
    }
    if (value) why_not_ = fmt::format("it must be from 0 to {:g}, or empty for no road", kMaxValue);
    faults_.add(where(), fault_in(cell, from, to));
    return 0;
  }

  [[nodiscard]] std::string fault_in(std::string_view cell, std::size_t from,
                                     std::size_t to) const {
    return fmt::format("row {}, column {} is {}; {}", quoted(stops_[from].id),
                       quoted(stops_[to].id), quoted(cell), why_not_);
  }

  /// All the cells share one format. So among many whole numbers that all stop short of 1000,
  /// "1,052" has a thousands separator; three decimals would have shown on the others too.
  void settle_ambiguous_cells() {
    constexpr std::size_t kEnoughWholeNumbers = 10;
    if (!ambiguous_) return;
    if (plain_cells_ < kEnoughWholeNumbers || has_ungrouped_thousands_) {
      faults_.add(ambiguous_->where, ambiguous_->fault);
      return;
    }
    faults_.warn(ambiguous_->where,
                 fmt::format("{} and the like are read as thousands, since the other cells are "
                             "whole numbers below 1000",
                             quoted(ambiguous_->cell)));
  }

  struct AmbiguousCell {
    std::string where;
    std::string fault;
    std::string cell;
  };

  const TextFile& file_;
  const std::vector<Stop>& stops_;
  Faults& faults_;
  CsvReader reader_;
  CsvRow row_;
  StopFinder find_stop_;

  std::vector<std::size_t> columns_;  // the stop of each column
  std::ptrdiff_t label_column_ = 0;
  bool has_index_ = false;
  bool has_corner_ = false;
  bool rows_labelled_ = false;
  bool by_order_ = false;

  std::vector<double> cells_;
  std::vector<std::size_t> row_lines_;
  std::size_t rows_read_ = 0;
  bool has_clock_cells_ = false;
  std::size_t plain_cells_ = 0;  // above 0
  bool has_ungrouped_thousands_ = false;
  std::optional<AmbiguousCell> ambiguous_;  // the first
  std::string unit_;
  std::optional<TimeUnit> first_clock_part_;
  std::string why_not_;
};

}  // namespace

CsvMatrix read_square_matrix(const TextFile& file, const std::vector<Stop>& stops, Faults& faults) {
  return CsvMatrixReader(file, stops, faults).read();
}

}  // namespace routesim::routing
