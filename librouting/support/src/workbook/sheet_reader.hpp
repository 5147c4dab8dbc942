// A worksheet's XML as the text of a table.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "support/text_file.hpp"
#include "workbook/cell_formats.hpp"
#include "workbook/package.hpp"

namespace routesim {

/// What a workbook's sheets have in common.
struct SharedParts {
  std::string strings;              ///< end to end
  std::vector<std::uint32_t> ends;  ///< of each of them
  std::vector<CellFormat> formats;
  bool counts_from_1904 = false;
  /// A program that cannot work out formulas sets this, and stores 0 for each.
  bool asks_for_calculation = false;
};

void read_shared_strings(Package& package, const std::string& part, SharedParts& shared);
void read_cell_formats(Package& package, const std::string& part, SharedParts& shared);

/// Each row is on the line of its own number.
TextFile read_sheet(Package& package, const std::string& part, const SharedParts& shared,
                    std::string name, Faults& faults);

}  // namespace routesim
