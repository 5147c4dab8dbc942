// The columns that say what it means to reach a stop late.
#pragma once

#include "io/sheets/sheet_context.hpp"

namespace routesim::routing {

/// Make it before any time of day is read, and before the columns of windows are looked for.
class LateColumns {
 public:
  LateColumns(Table& stops, SheetContext& context);

  /// The name of the column in which windows close. In a table with no other deadline and no price,
  /// that is `due`.
  [[nodiscard]] const char* closing_column() const { return closes_when_due_ ? "due" : "close"; }

  /// The stops have their windows, on the days that the shifts meet them.
  void read();

 private:
  void read_due(const CsvRow& row, Stop& stop);
  void read_when_late(const CsvRow& row, Stop& stop);
  void warn_of_idle_terms() const;

  Table& table_;
  SheetContext& context_;
  const Column* due_;
  const Column* rate_;
  const Column* fee_;
  bool closes_when_due_ = false;
};

}  // namespace routesim::routing
