// Windows and shifts: in two columns or in one cell, and across midnight.
#pragma once

#include <vector>

#include "io/sheets/sheet_context.hpp"

namespace routesim::routing {

/// The columns of one table that give spans of the day.
class WindowColumns {
 public:
  struct Windows {
    std::vector<Window> spans;  ///< in ascending order, and apart
    bool is_by_the_clock = true;
  };

  /// `pairs` name the columns of starts and ends, and `whole` one that has both in a cell.
  WindowColumns(Table& table, std::initializer_list<std::pair<const char*, const char*>> pairs,
                std::string_view whole, DayTimes& times);

  /// One that ends before it starts by the clock ends on the next day.
  Windows read(const CsvRow& row);

 private:
  void add(std::optional<DayTimes::Time> from, std::optional<DayTimes::Time> to,
           Windows& windows) const;

  Table& table_;
  DayTimes& times_;
  std::vector<std::pair<const Column*, const Column*>> pairs_;
  const Column* whole_;
};

/// A window by the clock comes round every day. This keeps those of its days that a shift can
/// reach, where a shift or the window itself passes midnight.
void place_windows_in_the_night(SheetContext& context);

}  // namespace routesim::routing
