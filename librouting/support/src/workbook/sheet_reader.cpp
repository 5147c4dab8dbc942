#include "workbook/sheet_reader.hpp"

#include <algorithm>
#include <charconv>
#include <map>

#include <fmt/format.h>

#include "support/limits.hpp"
#include "support/numbers.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim {
namespace {

constexpr char kBetweenCells = '\x1F';
constexpr std::size_t kMostSheetRows = 1 << 20;
constexpr std::size_t kMostSheetColumns = 1 << 14;
constexpr std::size_t kLongestCell = std::size_t{4} * 32'767;

/// 0 if there is none.
std::size_t whole_number_in(std::string_view text) {
  std::size_t number = 0;
  std::from_chars(text.data(), text.data() + text.size(), number);
  return number;
}

/// Both count from 1, and are 0 where "B7" lacks that part.
struct CellAddress {
  std::size_t column = 0;
  std::size_t row = 0;

  explicit CellAddress(std::string_view text) {
    for (;
         !text.empty() && text.front() >= 'A' && text.front() <= 'Z' && column <= kMostSheetColumns;
         text.remove_prefix(1))
      column = 26 * column + static_cast<std::size_t>(text.front() - 'A') + 1;
    row = whole_number_in(text);
  }
};

/// Whether the line that ends there and the next are spans of time, as two windows are typed.
bool is_a_list_of_times(std::string_view typed, std::size_t end) {
  constexpr std::size_t kLongestList = 200;
  const auto is_a_span = [](std::string_view line) {
    return line.find(':') <= 2 && line.find('-') < 12;
  };
  return end != std::string_view::npos && typed.size() <= kLongestList &&
         is_a_span(typed.substr(0, end)) && is_a_span(typed.substr(end + 1));
}

/// On one line, and quoted if a table would otherwise take it for quoted.
std::string as_cell(std::string_view typed) {
  std::string text;
  for (std::size_t at = 0; at < typed.size(); ++at) {
    // Control characters are written as in _x000D_, and that underscore as _x005F_.
    const std::string_view rest = typed.substr(at, 7);
    const bool is_escape = rest.size() == 7 && rest.back() == '_' &&
                           (rest.starts_with("_x000") || rest.starts_with("_x001"));
    text += is_escape || static_cast<unsigned char>(typed[at]) < ' ' ? ' ' : typed[at];
    if (is_escape || rest == "_x005F_") at += 6;
  }
  if (const std::size_t end = typed.find('\n'); is_a_list_of_times(typed, end))
    return as_cell(typed.substr(0, end)) + "; " + as_cell(typed.substr(end + 1));
  text = composed(trimmed(text));
  if (!text.starts_with('"') && !text.starts_with("=\"")) return text;
  std::string quoted_text = "\"";
  for (const char c : text) quoted_text.append(c == '"' ? 2 : 1, c);
  return quoted_text + '"';
}

/// Gathers the text of a string's runs, without its phonetic guide.
struct Runs {
  std::string text;
  bool is_in_text = false;
  bool is_in_guide = false;

  void pass(std::string_view tag, bool opens) {
    if (tag == "t" || tag == "v") is_in_text = opens;
    if (tag == "rPh") is_in_guide = opens;
  }
  void add(std::string_view more) {
    if (is_in_text && !is_in_guide && text.size() < kLongestCell) text += more;
  }
};

class SheetReader {
 public:
  SheetReader(Package& package, const SharedParts& shared, std::string name, Faults& faults)
      : package_(package), shared_(shared), name_(std::move(name)), faults_(faults) {}

  TextFile read(const std::string& part) {
    package_.read(part, {[&](std::string_view tag, const XmlAttributes& attributes) {
                           open(tag, attributes);
                         },
                         [&](std::string_view tag) {
                           runs_.pass(tag, false);
                           if (tag == "c") close_cell();
                         },
                         [&](std::string_view text) { runs_.add(text); }});
    if (shared_.asks_for_calculation && !distrusts_zeros_ && zero_results_ > 0 &&
        other_results_ == 0) {
      SheetReader again(package_, shared_, name_, faults_);
      again.distrusts_zeros_ = true;
      return again.read(part);
    }
    warn(hidden_rows_, "hidden row", "; hidden rows are read like the others");
    warn(bare_formulas_, "formula",
         " with no stored result; open the workbook in a spreadsheet program and save it");
    TextFile file{name_, "", kBetweenCells};
    file.text.reserve(size_ + rows_.size());
    for (std::string& row : rows_) file.text.append(std::exchange(row, {})) += '\n';
    return file;
  }

 private:
  struct Tally {
    std::size_t count = 0;
    std::size_t first_row = 0;

    void add(std::size_t row) { first_row = count++ == 0 ? row : first_row; }
  };

  void warn(const Tally& tally, std::string_view what, std::string_view rest) const {
    if (tally.count > 0)
      faults_.warn(at_line(name_, tally.first_row), fmt::format("from here on the sheet has {}{}",
                                                                counted(tally.count, what), rest));
  }

  void open(std::string_view tag, const XmlAttributes& attributes) {
    runs_.pass(tag, true);
    if (tag == "c") {
      const std::size_t column = CellAddress(attributes["r"]).column;
      if (rows_.empty() || (column != 0 && column <= column_) ||
          std::max(column, column_ + 1) > kMostSheetColumns)
        package_.refuse_as_damaged("a cell is out of its place");
      column_ = std::max(column, column_ + 1);
      type_ = attributes["t"];
      format_ = whole_number_in(attributes["s"]);
      has_formula_ = has_value_ = false;
      runs_.text.clear();
    } else if (tag == "v") {
      has_value_ = true;
    } else if (tag == "f") {
      has_formula_ = true;
    } else if (tag == "row") {
      const std::size_t row = whole_number_in(attributes["r"]);
      if ((row != 0 && row <= rows_.size()) || std::max(row, rows_.size() + 1) > kMostSheetRows)
        package_.refuse_as_damaged("a row is out of its place");
      rows_.resize(std::max(row, rows_.size() + 1));
      column_ = 0;
      columns_filled_ = 1;
      is_hidden_ = is_among(attributes["hidden"], "1 true");
    } else if (tag == "mergeCell") {
      fill_down(attributes["ref"]);
    }
  }

  std::string cell_text() {
    const std::string& stored = runs_.text;
    if (has_formula_ && has_value_) ++(stored == "0" ? zero_results_ : other_results_);
    if (has_formula_ && (stored.empty() ? type_ != "str" || !has_value_ : distrusts_zeros_)) {
      bare_formulas_.add(rows_.size());
      return "a formula with no stored result";
    }
    if (stored.empty()) return "";
    if (type_ == "b") return stored == "1" ? "TRUE" : "FALSE";
    if (type_ == "s") {
      const std::size_t index = whole_number_in(stored);
      if (index >= shared_.ends.size()) package_.refuse_as_damaged("a cell's text is missing");
      const std::size_t start = index == 0 ? 0 : shared_.ends[index - 1];
      return shared_.strings.substr(start, shared_.ends[index] - start);
    }
    const auto number = type_.empty() || type_ == "n" ? plain_number(stored) : std::nullopt;
    if (!number) return as_cell(stored);
    const CellFormat format =
        format_ < shared_.formats.size() ? shared_.formats[format_] : CellFormat();
    const bool is_as_stored = format.kind == CellFormat::Kind::kNumber &&
                              format.least_digits <= 1 &&
                              stored.find_first_not_of("0123456789") == std::string::npos;
    return is_as_stored ? stored : format.text_of(*number, shared_.counts_from_1904);
  }

  void close_cell() {
    const std::string text = cell_text();
    if (text.empty() || column_ < columns_filled_) return;
    if (std::exchange(is_hidden_, false)) hidden_rows_.add(rows_.size());
    grow_by(column_ - columns_filled_ + text.size());
    rows_.back().append(column_ - columns_filled_, kBetweenCells) += text;
    columns_filled_ = column_;
  }

  void grow_by(std::size_t bytes) {
    size_ += bytes;
    if (size_ > kMaxFileBytes) package_.refuse_as_too_large();
  }

  /// Where a cell starts in its row, which is made long enough to have it.
  std::size_t start_of(std::size_t column, std::string& row) {
    grow_by(column);
    std::size_t at = 0;
    for (std::size_t i = 1; i < column; ++i) {
      if (row.find(kBetweenCells, at) == std::string::npos) row += kBetweenCells;
      at = row.find(kBetweenCells, at) + 1;
    }
    return at;
  }

  void warn_if_an_amount(const CellAddress& first, const CellAddress& last,
                         const std::string& text) {
    constexpr std::size_t kRowsSearched = 20;
    constexpr std::string_view kAmountWords =
        "demand weight kg load volume m3 pallets parcels quantity qty units cases service pickup "
        "gewicht menge "
        "poids quantite peso cantidad aantal";
    for (std::size_t row = 0; row < std::min(first.row - 1, kRowsSearched) && !has_merged_amount_;
         ++row) {
      const std::size_t at = start_of(first.column, rows_[row]);
      const std::string heading = rows_[row].substr(at, rows_[row].find(kBetweenCells, at) - at);
      has_merged_amount_ = has_any(words_in(heading.substr(0, 200)), kAmountWords);
      if (has_merged_amount_)
        faults_.warn(
            at_line(name_, first.row),
            fmt::format("{} under {} is merged over {} rows, and counts for each of them; if it is "
                        "their total, give each row its own",
                        text, quoted(heading), last.row - first.row + 1));
    }
  }

  /// A cell merged over several rows holds for each. One that is also wide is a title.
  void fill_down(std::string_view range) {
    const CellAddress first(range);
    const CellAddress last(range.substr(range.find(':') + 1));
    if (first.column != last.column || first.column > kMostSheetColumns || first.row == 0 ||
        first.row > rows_.size())
      return;
    std::string& top = rows_[first.row - 1];
    const std::size_t start = start_of(first.column, top);
    const std::string text = top.substr(start, top.find(kBetweenCells, start) - start);
    if (last.row > first.row && plain_number(text).value_or(0) > 0)
      warn_if_an_amount(first, last, text);
    for (std::size_t row = first.row; row < std::min(last.row, rows_.size()); ++row) {
      std::string& cells = rows_[row];
      grow_by(cells.size() + text.size() + 1);
      const std::size_t at = start_of(first.column, cells);
      if (at == cells.size() || cells[at] == kBetweenCells) cells.insert(at, text);
    }
  }

  Package& package_;
  const SharedParts& shared_;
  std::string name_;
  Faults& faults_;

  std::vector<std::string> rows_;
  std::size_t size_ = 0;  // of the rows, and of the work of filling merged cells
  Tally hidden_rows_;
  bool has_merged_amount_ = false;
  Tally bare_formulas_;
  bool distrusts_zeros_ = false;
  std::size_t zero_results_ = 0;
  std::size_t other_results_ = 0;

  bool is_hidden_ = false;
  std::size_t columns_filled_ = 1;
  std::size_t column_ = 0;
  std::string type_;
  std::size_t format_ = 0;
  bool has_formula_ = false;
  bool has_value_ = false;
  Runs runs_;
};

}  // namespace

void read_shared_strings(Package& package, const std::string& part, SharedParts& shared) {
  Runs runs;
  package.read(
      part,
      {[&](std::string_view tag, const XmlAttributes& /*attributes*/) { runs.pass(tag, true); },
       [&](std::string_view tag) {
         runs.pass(tag, false);
         if (tag != "si") return;
         shared.strings += as_cell(std::exchange(runs.text, {}));
         if (shared.ends.size() == kMaxTableCells || shared.strings.size() > kMaxFileBytes)
           package.refuse_as_too_large();
         shared.ends.push_back(static_cast<std::uint32_t>(shared.strings.size()));
       },
       [&](std::string_view text) { runs.add(text); }});
}

void read_cell_formats(Package& package, const std::string& part, SharedParts& shared) {
  std::map<int, CellFormat> own;
  std::string list;
  const auto open = [&](std::string_view tag, const XmlAttributes& attributes) {
    if (is_among(tag, "numFmts cellXfs cellStyleXfs dxfs")) list = tag;
    const auto id = static_cast<int>(whole_number_in(attributes["numFmtId"]) % kMaxRecords);
    if (tag == "numFmt" && list == "numFmts")
      own[id] = CellFormat::of(id, attributes["formatCode"]);
    if (tag == "xf" && list == "cellXfs" && shared.formats.size() < kMaxRecords)
      shared.formats.push_back(own.contains(id) ? own[id] : CellFormat::of(id, ""));
  };
  package.read(part, {open});
}

TextFile read_sheet(Package& package, const std::string& part, const SharedParts& shared,
                    std::string name, Faults& faults) {
  return SheetReader(package, shared, std::move(name), faults).read(part);
}

}  // namespace routesim
