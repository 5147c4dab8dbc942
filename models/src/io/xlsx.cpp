#include "io/xlsx.hpp"

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <memory>
#include <numeric>

#include <fmt/format.h>
#include <xlsxwriter.h>

#include "support/whole_file.hpp"
#include "support/wording.hpp"
#include "support/workbook.hpp"

namespace routesim::models {
namespace {

constexpr std::size_t kLongestText = 32767;
constexpr double kWidestColumn = 42;
constexpr double kLeastPageWidth = 100;
constexpr double kLineHeight = 15;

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

double cell_width(const Cell& cell) {
  if (const auto* text = std::get_if<std::string>(&cell.value))
    return static_cast<double>(lxw_utf8_strlen(text->c_str()));
  if (cell.look == Cell::Look::kPercent || cell.look == Cell::Look::kClock) return 7;
  if (cell.look == Cell::Look::kDuration) return 11;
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
  worksheet_fit_to_pages(sheet_, 1, 0);
}

void XlsxWriter::title(const std::string& text) {
  worksheet_set_row(sheet_, row_, 1.5 * kLineHeight, nullptr);
  put(row_++, 0, {text}, title_);
}

void XlsxWriter::paragraph(const std::string& text) { paragraphs_.emplace_back(row_++, text); }

void XlsxWriter::table(const std::vector<std::string>& headings,
                       const std::vector<std::vector<Cell>>& rows) {
  if (widths_.empty()) worksheet_repeat_rows(sheet_, row_, row_);
  unsigned column = 0;
  for (std::size_t i = 0; i < headings.size(); ++i) {
    double width = 0;
    for (const std::vector<Cell>& cells : rows) width = std::max(width, cell_width(cells.at(i)));
    if (width == 0 && !rows.empty()) continue;
    widths_.resize(std::max<std::size_t>(widths_.size(), column + 1));
    widths_[column] = std::min(
        kWidestColumn, std::max({widths_[column], width + 2, cell_width({headings[i]}) + 3}));
    put(row_, column, {headings[i]}, heading_);
    for (unsigned row = 0; row < rows.size(); ++row)
      put(row_ + 1 + row, column, rows[row][i],
          looks_.at(static_cast<std::size_t>(rows[row][i].look)));
    ++column;
  }
  // Not every spreadsheet fits a row to its wrapped text. Words seldom fill a line.
  for (unsigned row = 0; row < rows.size(); ++row) {
    double lines = 1;
    for (const Cell& cell : rows[row]) {
      const auto* const text = std::get_if<std::string>(&cell.value);
      const double width = cell_width(cell);
      lines = std::max(
          lines, (text == nullptr ? 0 : static_cast<double>(std::ranges::count(*text, '\n'))) +
                     (width > kWidestColumn - 2 ? std::ceil(width / (0.85 * kWidestColumn)) : 1));
    }
    if (lines > 1)
      worksheet_set_row(sheet_, row_ + 1 + row, std::min(kLineHeight * lines, 409.0), nullptr);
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

void XlsxWriter::finish_sheet() {
  const auto page_width = [&] { return std::accumulate(widths_.begin(), widths_.end(), 0.0); };
  while (!paragraphs_.empty() && page_width() < kLeastPageWidth) widths_.push_back(10);
  for (std::size_t i = 0; i < widths_.size(); ++i) {
    const auto column = static_cast<lxw_col_t>(i);
    worksheet_set_column(sheet_, column, column, widths_[i], nullptr);
  }
  // A spreadsheet does not fit the height of a merged cell to its text.
  for (const auto& [row, text] : paragraphs_) {
    require_written(worksheet_merge_range(
        sheet_, row, 0, row, static_cast<lxw_col_t>(widths_.size() - 1), "", paragraph_));
    put(row, 0, {text}, paragraph_);
    worksheet_set_row(sheet_, row, kLineHeight * std::ceil((1 + cell_width({text})) / page_width()),
                      nullptr);
  }
  row_ = 0;
  widths_.clear();
  paragraphs_.clear();
}

}  // namespace routesim::models
