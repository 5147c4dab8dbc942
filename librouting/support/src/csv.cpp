#include "support/csv.hpp"

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <map>

#include <fmt/format.h>

#include "support/limits.hpp"
#include "support/lines.hpp"
#include "support/numbers.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim {
namespace {

constexpr std::size_t kLinesToSniff = 30;
constexpr std::size_t kMostColumns = 2 * kMaxMatrixSize;

/// How many of the first lines have the commonest number of delimiters, when that is not zero.
std::size_t agreement(std::string_view text, char delimiter) {
  std::map<std::size_t, std::size_t> lines_by_count;
  std::size_t count = 0;
  bool in_quotes = false;
  bool blank = true;
  std::size_t lines = 0;
  text = text.substr(0, 1 << 22);
  for (std::size_t at = 0; at <= text.size() && lines < kLinesToSniff; ++at) {
    if (at == text.size() || (text[at] == '\n' && !in_quotes)) {
      if (!blank) ++lines;
      if (count > 0) ++lines_by_count[count];
      count = 0;
      blank = true;
      continue;
    }
    blank = false;
    if (text[at] == '"') in_quotes = !in_quotes;
    if (text[at] == delimiter && !in_quotes) ++count;
  }
  std::size_t most = 0;
  for (const auto& [delimiters, agreeing] : lines_by_count) most = std::max(most, agreeing);
  return most;
}

/// Whether the text is one named column whose only commas are those inside its numbers.
bool is_one_column_of_numbers(std::string_view text) {
  LineReader reader(text);
  Line line;
  if (!reader.next(line) || line.text.find(',') != std::string_view::npos) return false;
  for (std::size_t seen = 0; seen < kLinesToSniff && reader.next(line); ++seen) {
    const auto [by_point, by_comma] = readings_of(line.text);
    if (!by_point && !by_comma && line.text.find(',') != std::string_view::npos) return false;
  }
  return true;
}

/// The comma comes after the others because it also turns up in numbers.
char sniff_delimiter(std::string_view text) {
  char best = ',';
  std::size_t most = 0;
  for (const char candidate : {'\t', ';', ',', '|'}) {
    const std::size_t agreeing = agreement(text, candidate);
    if (agreeing > most) {
      most = agreeing;
      best = candidate;
    }
  }
  return best == ',' && most > 0 && is_one_column_of_numbers(text) ? ';' : best;
}

bool starts_like_formula(std::string_view text) { return text.find_first_of("=+-@\t\r") == 0; }

}  // namespace

CsvReader::CsvReader(const TextFile& file, Faults& faults)
    : file_(file),
      faults_(faults),
      rest_(file.text),
      line_(file.first_line),
      has_quotes_(rest_.find('"') != std::string_view::npos) {
  if (file.delimiter != 0) {
    delimiter_ = file.delimiter;
    return;
  }
  // Excel's way of declaring the delimiter.
  if (rest_.size() >= 6 && lowercase(rest_.substr(0, 4)) == "sep=" && rest_[5] == '\n' &&
      rest_[4] != '"' && rest_[4] != '\n') {
    delimiter_ = rest_[4];
    rest_.remove_prefix(6);
    ++line_;
  } else {
    delimiter_ = sniff_delimiter(rest_);
  }
}

bool CsvReader::next(CsvRow& row) {
  row.after_gap = false;
  while (!rest_.empty()) {
    row.cells.clear();
    row.line = line_;
    bool more = true;
    while (more) {
      if (row.cells.size() == kMostColumns) {
        faults_.stop(at_line(file_.name, row.line),
                     fmt::format("the row has more cells than the limit of {}", kMostColumns));
      }
      row.cells.push_back(next_cell());
      more = rest_.starts_with(delimiter_);
      rest_.remove_prefix(std::min<std::size_t>(1, rest_.size()));
    }
    ++line_;
    if (!std::ranges::all_of(row.cells, &std::string_view::empty)) return true;
    row.after_gap = true;
  }
  return false;
}

std::string_view CsvReader::next_cell() {
  while (rest_.starts_with(' ')) rest_.remove_prefix(1);
  // ="007" is how a spreadsheet is told to keep leading zeros.
  if (rest_.starts_with("=\"")) rest_.remove_prefix(1);
  if (rest_.starts_with('"')) return next_quoted_cell();
  std::size_t end = 0;
  while (end < rest_.size() && rest_[end] != delimiter_ && rest_[end] != '\n') ++end;
  const std::string_view cell = rest_.substr(0, end);
  rest_.remove_prefix(end);
  return trimmed(cell);
}

std::string_view CsvReader::next_quoted_cell() {
  const std::size_t first_line = line_;
  std::size_t end = rest_.find('"', 1);
  while (end != std::string_view::npos && rest_.substr(end).starts_with("\"\"")) {
    end = rest_.find('"', end + 2);
  }
  if (end == std::string_view::npos) {
    faults_.stop(at_line(file_.name, first_line), "a quotation mark opens a cell and never closes");
  }
  std::string_view cell = rest_.substr(1, end - 1);
  line_ += std::ranges::count(cell, '\n');
  rest_.remove_prefix(end + 1);
  while (rest_.starts_with(' ')) rest_.remove_prefix(1);
  if (!rest_.empty() && rest_.front() != delimiter_ && rest_.front() != '\n') {
    faults_.stop(
        at_line(file_.name, first_line),
        fmt::format("text follows the quotation mark that closes {}; inside a quoted cell, "
                    "write each quotation mark twice",
                    quoted(cell)));
  }
  if (cell.find('"') != std::string_view::npos) {
    std::string& text = unescaped_.emplace_back();
    for (std::size_t at = 0; at < cell.size(); at += cell[at] == '"' ? 2 : 1) text += cell[at];
    cell = text;
  }
  return trimmed(cell);
}

CsvReader::Mark CsvReader::decimal_mark() {
  if (mark_ != Mark::kNotLookedFor) return mark_;
  bool points = false;
  bool commas = false;
  CsvReader scout(file_, faults_);
  for (CsvRow row; scout.next(row);) {
    for (const std::string_view cell : row.cells) {
      if (cell.find_first_of(points ? "," : ".,") == std::string_view::npos) continue;
      const auto [by_point, by_comma] = readings_of(cell.substr(0, cell.find('%')));
      points = points || (by_point && !by_comma);
      commas = commas || (by_comma && !by_point);
    }
  }
  if (points == commas) return mark_ = Mark::kUnclear;
  return mark_ = points ? Mark::kPoint : Mark::kComma;
}

std::optional<double> CsvReader::number(std::string_view cell, std::string& why_not) {
  // Most cells of a large matrix are whole numbers, which are read several times faster as such.
  std::uint32_t whole = 0;
  const char* const last = cell.data() + cell.size();
  if (const auto [end, error] = std::from_chars(cell.data(), last, whole);
      error == std::errc() && end == last)
    return whole;
  // Only a point with three digits after it can be a thousands separator.
  const auto points_may_group = [&] {
    if (delimiter_ == ',' && !has_quotes_) return false;  // no cell can hold a decimal comma
    return decimal_mark() == Mark::kComma ||
           (decimal_mark() == Mark::kUnclear && delimiter_ == ';');
  };
  const bool may_be_grouped = cell.size() > 4 && cell[cell.size() - 4] == '.' && points_may_group();
  if (!may_be_grouped) {
    if (const auto value = plain_number(cell)) return value;
  }
  const auto [by_point, by_comma] = readings_of(cell);
  if (!by_point && !by_comma) why_not = "it must be a number";
  if (!by_point || !by_comma || by_point == by_comma) return by_point ? by_point : by_comma;

  if (decimal_mark() != Mark::kUnclear) return decimal_mark() == Mark::kPoint ? by_point : by_comma;
  // Semicolons are the sign of a locale that groups with points; elsewhere a point is decimal.
  if (delimiter_ != ';' && cell.find(',') == std::string_view::npos) return by_point;
  why_not = fmt::format(
      "that could be {} or {}, and no other number in the file shows its decimal mark; save it "
      "without thousands separators, or with another number of decimals",
      *by_point, *by_comma);
  return std::nullopt;
}

std::string csv_text(std::string_view text) {
  std::string cell = starts_like_formula(text) ? "'" : "";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell.find_first_of(",;|\"\n\r\t") == std::string::npos ? cell : '"' + cell + '"';
}

std::string_view without_formula_guard(std::string_view cell) {
  return cell.starts_with('\'') && starts_like_formula(cell.substr(1)) ? cell.substr(1) : cell;
}

}  // namespace routesim
