// As much of libxlsxwriter as routesim needs: sheets of text and tables, written from top to
// bottom.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <variant>
#include <vector>

struct lxw_workbook;
struct lxw_worksheet;
struct lxw_format;

namespace routesim::models {

/// Text is never taken for a formula. Times are in days.
struct Cell {
  enum class Look { kPlain, kAmount, kPercent, kClock, kDuration };
  std::variant<std::string, double> value;
  Look look = Look::kPlain;
};

class XlsxWriter {
 public:
  /// The file appears whole or not at all. Throws std::runtime_error.
  static void write(const std::filesystem::path& path,
                    const std::function<void(XlsxWriter&)>& fill);

  /// Names must differ in their first characters: what Excel forbids is replaced or cut off.
  void start_sheet(std::string name);
  void title(const std::string& text);
  /// Wrapped across the page.
  void paragraph(const std::string& text);
  /// At the top of each printed page, beside its number.
  void running_head(const std::string& text);
  /// A column with nothing in it is left out. The headings are repeated on each printed page. The
  /// last `unprinted` columns lie beyond the page.
  void table(const std::vector<std::string>& headings, const std::vector<std::vector<Cell>>& rows,
             std::size_t unprinted = 0);
  void skip_row() { ++row_; }

 private:
  explicit XlsxWriter(lxw_workbook* book);
  void put(unsigned row, unsigned column, const Cell& cell, lxw_format* format);
  void fit_to_the_page();
  void finish_sheet();

  lxw_workbook* book_;
  lxw_worksheet* sheet_ = nullptr;
  lxw_format* title_;
  lxw_format* paragraph_;
  lxw_format* heading_;
  std::vector<lxw_format*> looks_;
  unsigned row_ = 0;

  // Of the sheet in hand. Its texts are wrapped, and its rows sized, once its widths are known.
  struct Column {
    double width = 0;  // in characters, as is the next
    double least = 0;
  };
  struct Text {
    unsigned row;
    unsigned column;
    std::string text;
  };
  std::vector<Column> columns_;
  std::size_t printed_columns_ = 0;
  std::vector<Text> texts_;
  std::vector<std::pair<unsigned, std::string>> paragraphs_;
};

}  // namespace routesim::models
