// A spreadsheet keeps dates, times and percentages as numbers; only their format tells them apart.
#pragma once

#include <string>
#include <string_view>

namespace routesim {

struct CellFormat {
  enum class Kind { kNumber, kPercentage, kTime, kDate };

  Kind kind = Kind::kNumber;
  int least_digits = 0;  ///< of a format such as 00000, which ids have
  bool shows_time = false;

  /// `code` is empty for one of the built-in formats.
  static CellFormat of(int id, std::string_view code);

  /// As a table reads it, without the rounding that the format would show.
  [[nodiscard]] std::string text_of(double value, bool counts_from_1904) const;
};

}  // namespace routesim
