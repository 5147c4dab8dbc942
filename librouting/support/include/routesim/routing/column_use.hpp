// What became of each column of a spreadsheet.
#pragma once

#include <string>

namespace routesim::routing {

/// One column of a spreadsheet.
struct ColumnUse {
  std::string file;       ///< its name, and the sheet's
  std::string heading;    ///< as typed
  std::string taken_for;  ///< such as "service (min)"; empty if the column was not read

  /// Compares member by member.
  bool operator==(const ColumnUse&) const = default;
};

}  // namespace routesim::routing
