// Excel workbooks (.xlsx). A sheet becomes the text of a table, and is then read like any other.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "support/text_file.hpp"

namespace routesim {

bool looks_like_workbook(std::string_view bytes);

class Workbook {
 public:
  /// `faults` must outlive it.
  Workbook(const std::string& name, std::string bytes, Faults& faults);

  /// Those that are not hidden.
  [[nodiscard]] std::vector<std::string> sheets() const;

  /// By its name in any letter case. Stops, listing the sheets, if there is none.
  [[nodiscard]] TextFile sheet(std::string_view name) const;

  /// The only sheet with one of these words in its name; else the first, with a warning if it is
  /// one of several.
  [[nodiscard]] TextFile likeliest_sheet(std::string_view words) const;

 private:
  struct Contents;
  std::shared_ptr<Contents> contents_;
};

/// "book.xlsx#Monday" as the file and the sheet, unless a file has that very name.
std::pair<std::filesystem::path, std::string> file_and_sheet(const std::filesystem::path& path);

/// A text file, or a workbook's sheet: the one that the path names, or else the likeliest.
TextFile read_text_or_sheet(const std::filesystem::path& path, std::string_view sheet_words,
                            Faults& faults);

}  // namespace routesim
