#include "io/xlsx.hpp"

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <map>
#include <memory>
#include <numeric>
#include <span>

#include <fmt/format.h>
#include <xlsxwriter.h>

#include "support/lines.hpp"
#include "support/whole_file.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"
#include "support/workbook.hpp"

namespace routesim::models {
namespace {

constexpr std::size_t kLongestText = 32767;
constexpr double kWidestColumn = 42;
constexpr double kNarrowestText = 12;
constexpr double kLeastPageWidth = 100;
/// What an A4 page, turned sideways, holds at nine tenths of the usual size.
constexpr double kPageWidth = 158;
constexpr double kMarginInches = 0.4;
constexpr double kLineHeight = 15;
constexpr double kTallestRow = 409;

void require_written(lxw_error error) {
  if (error != LXW_NO_ERROR)
    throw std::runtime_error(fmt::format("cannot make the workbook: {}", lxw_strerror(error)));
}

/// At most so many bytes, and whole characters.
std::string cut_to(std::string text, std::size_t bytes) {
  while (bytes < text.size() && (text[bytes] & 0xC0) == 0x80) --bytes;
  text.resize(std::min(bytes, text.size()));
  return text;
}

/// XML has no way to hold U+FFFE and U+FFFF.
std::string fit_for_xml(std::string text) {
  for (const std::string_view banned : {"\xEF\xBF\xBE", "\xEF\xBF\xBF"}) {
    for (std::size_t at = text.find(banned); at != std::string::npos; at = text.find(banned, at))
      text.replace(at, banned.size(), "?");
  }
  return text;
}

/// The library does not notice when the disk that it puts the sheets together on is full.
bool reads_back(const std::filesystem::path& file) {
  try {
    Faults faults;
    const Workbook book(file.string(), read_bytes(file), faults);
    for (const std::string& sheet : book.sheets()) static_cast<void>(book.sheet(sheet));
    return true;
  } catch (const InputError&) {
    return false;
  }
}

/// Capitals and digits are wider than the average letter, and the letters of East Asia twice as
/// wide.
double printed_width(std::string_view text) {
  double width = 0;
  for (const unsigned char byte : text) {
    if ((byte & 0xC0) != 0x80) width += byte >= 0xE3 ? 2 : 'A' <= byte && byte <= 'Z' ? 1.25 : 1;
  }
  return width;
}

double widest_word(std::string_view text) {
  double widest = 0;
  for (const std::string_view word : split_words(text))
    widest = std::max(widest, printed_width(word));
  return widest;
}

/// How many lines the text takes once it is wrapped.
double lines_of(std::string_view text, double width) {
  double lines = 0;
  LineReader reader(text);
  for (Line line; reader.next(line);) {
    double used = 0;
    ++lines;
    for (const std::string_view word : split_words(line.text)) {
      if (used > 0 && used + printed_width(word) > width) {
        ++lines;
        used = 0;
      }
      used += printed_width(word);
      lines += std::ceil(used / width) - 1;
      used = 1 + used - width * (std::ceil(used / width) - 1);
    }
  }
  return std::max(1.0, lines);
}

double cell_width(const Cell& cell) {
  if (const auto* text = std::get_if<std::string>(&cell.value)) return printed_width(*text);
  if (cell.look == Cell::Look::kClock) return 5;
  if (cell.look == Cell::Look::kPercent) return 6;
  if (cell.look == Cell::Look::kDuration) return std::get<double>(cell.value) * 24 < 0.99 ? 6 : 11;
  return static_cast<double>(grouped(std::get<double>(cell.value), 2).size());
}

}  // namespace

void XlsxWriter::write(const std::filesystem::path& path,
                       const std::function<void(XlsxWriter&)>& fill) {
  PendingFile pending(path);
  std::unique_ptr<lxw_workbook, decltype(&lxw_workbook_free)> book(
      workbook_new(pending.temporary_path().c_str()), lxw_workbook_free);
  if (!book) throw std::bad_alloc();
  XlsxWriter writer(book.get());
  fill(writer);
  writer.finish_sheet();
  errno = 0;
  const lxw_error error = workbook_close(book.release());
  const int cause = errno == 0 ? EIO : errno;
  if (error != LXW_NO_ERROR || !reads_back(pending.temporary_path()))
    throw std::system_error(cause, std::generic_category(), "cannot write " + path.string());
  pending.commit();
}

XlsxWriter::XlsxWriter(lxw_workbook* book)
    : book_(book),
      title_(workbook_add_format(book)),
      paragraph_(workbook_add_format(book)),
      heading_(workbook_add_format(book)) {
  format_set_bold(title_);
  format_set_font_size(title_, 14);
  format_set_text_wrap(paragraph_);
  format_set_align(paragraph_, LXW_ALIGN_VERTICAL_TOP);
  format_set_bold(heading_);
  format_set_text_wrap(heading_);
  format_set_bottom(heading_, LXW_BORDER_THIN);
  // In the order of Cell::Look.
  for (const char* pattern :
       {"General", "#,##0.00", "0.0%", "h:mm", R"([<0.04132][m]" min";[h]" h "mm" min")"}) {
    lxw_format* const look = looks_.emplace_back(workbook_add_format(book));
    format_set_num_format(look, pattern);
    format_set_align(look, LXW_ALIGN_LEFT);
    format_set_align(look, LXW_ALIGN_VERTICAL_TOP);
    format_set_text_wrap(look);
    format_set_bottom(look, LXW_BORDER_HAIR);
  }
}

void XlsxWriter::start_sheet(std::string name) {
  finish_sheet();
  name = printable(name);
  std::ranges::replace_if(
      name,
      [](char c) { return std::string_view(R"([]:*?/\')").find(c) != std::string_view::npos; },
      ' ');
  sheet_ = workbook_add_worksheet(book_, cut_to(name, LXW_SHEETNAME_MAX).c_str());
  if (sheet_ == nullptr) require_written(LXW_ERROR_PARAMETER_VALIDATION);
  worksheet_set_landscape(sheet_);
  worksheet_set_margins(sheet_, kMarginInches, kMarginInches, 2 * kMarginInches, kMarginInches);
  worksheet_fit_to_pages(sheet_, 1, 0);
}

// An ampersand starts a code, and the whole may have 255 characters.
void XlsxWriter::running_head(const std::string& text) {
  constexpr std::size_t kLongestHead = 110;
  std::string head = "&L&B";
  for (const char letter : cut_to(fit_for_xml(printable(text)), kLongestHead))
    head.append(letter == '&' ? 2 : 1, letter);
  require_written(worksheet_set_header(sheet_, (head + "&RPage &P").c_str()));
}

void XlsxWriter::title(const std::string& text) {
  worksheet_set_row(sheet_, row_, 1.5 * kLineHeight, nullptr);
  put(row_++, 0, {text}, title_);
}

void XlsxWriter::paragraph(const std::string& text) { paragraphs_.emplace_back(row_++, text); }

void XlsxWriter::table(const std::vector<std::string>& headings,
                       const std::vector<std::vector<Cell>>& rows, std::size_t unprinted) {
  if (columns_.empty()) worksheet_repeat_rows(sheet_, row_, row_);
  unsigned column = 0;
  for (std::size_t i = 0; i < headings.size(); ++i) {
    const auto is_blank = [&](const std::vector<Cell>& cells) {
      return cell_width(cells.at(i)) == 0;
    };
    if (!rows.empty() && std::ranges::all_of(rows, is_blank)) continue;
    columns_.resize(std::max<std::size_t>(columns_.size(), column + 1));
    Column& own = columns_[column];
    own.least = std::max(own.least, std::min(widest_word(headings[i]) + 2, kWidestColumn));
    put(row_, column, {headings[i]}, heading_);
    texts_.push_back({row_, column, headings[i]});
    for (unsigned row = 0; row < rows.size(); ++row) {
      const Cell& cell = rows[row][i];
      put(row_ + 1 + row, column, cell, looks_.at(static_cast<std::size_t>(cell.look)));
      const auto* const text = std::get_if<std::string>(&cell.value);
      if (text != nullptr) texts_.push_back({row_ + 1 + row, column, *text});
      const double width = cell_width(cell) + 2;
      own.width = std::max(own.width, std::min(width, kWidestColumn));
      own.least = std::max(own.least, text == nullptr ? width : std::min(width, kNarrowestText));
    }
    own.width = std::max(own.width, own.least);
    ++column;
    if (i + unprinted < headings.size())
      printed_columns_ = std::max<std::size_t>(printed_columns_, column);
  }
  row_ += static_cast<unsigned>(rows.size()) + 1;
}

void XlsxWriter::put(unsigned row, unsigned column, const Cell& cell, lxw_format* format) {
  const auto place = static_cast<lxw_col_t>(std::min<unsigned>(column, LXW_COL_MAX));
  const auto* const text = std::get_if<std::string>(&cell.value);
  require_written(
      text != nullptr
          ? worksheet_write_string(sheet_, row, place,
                                   cut_to(fit_for_xml(*text), kLongestText).c_str(), format)
          : worksheet_write_number(sheet_, row, place, std::get<double>(cell.value), format));
}

// A page that is too wide would be printed small, so the widest texts are wrapped instead.
void XlsxWriter::fit_to_the_page() {
  const std::span printed = std::span(columns_).first(printed_columns_);
  const auto page_width = [&] {
    return std::accumulate(printed.begin(), printed.end(), 0.0,
                           [](double sum, const Column& column) { return sum + column.width; });
  };
  for (int most = static_cast<int>(kWidestColumn); most > 0 && page_width() > kPageWidth; --most) {
    for (Column& column : printed)
      column.width = std::max(column.least, std::min<double>(column.width, most));
  }
  if (!paragraphs_.empty() && page_width() < kLeastPageWidth)
    printed.back().width += kLeastPageWidth - page_width();
  for (const auto& [row, text] : paragraphs_) {
    if (printed.size() > 1)
      require_written(worksheet_merge_range(
          sheet_, row, 0, row, static_cast<lxw_col_t>(printed.size() - 1), "", paragraph_));
    put(row, 0, {text}, paragraph_);
    worksheet_set_row(sheet_, row,
                      std::min(kLineHeight * lines_of(text, page_width()), kTallestRow), nullptr);
  }
}

// Not every spreadsheet fits a row to its wrapped text, and none does so for a merged cell.
void XlsxWriter::finish_sheet() {
  if (sheet_ == nullptr) return;
  if (printed_columns_ == 0) {
    columns_.resize(std::max<std::size_t>(1, columns_.size()));
    printed_columns_ = 1;
  }
  fit_to_the_page();
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const auto column = static_cast<lxw_col_t>(i);
    worksheet_set_column(sheet_, column, column, columns_[i].width, nullptr);
  }
  std::map<unsigned, double> lines;
  for (const auto& [row, column, text] : texts_)
    lines[row] = std::max(lines[row], lines_of(text, columns_[column].width - 1));
  for (const auto& [row, count] : lines) {
    if (count > 1)
      worksheet_set_row(sheet_, row, std::min(kLineHeight * count, kTallestRow), nullptr);
  }
  if (printed_columns_ < columns_.size())
    worksheet_print_area(sheet_, 0, 0, row_ - 1, static_cast<lxw_col_t>(printed_columns_ - 1));
  row_ = 0;
  printed_columns_ = 0;
  columns_.clear();
  texts_.clear();
  paragraphs_.clear();
}

}  // namespace routesim::models
