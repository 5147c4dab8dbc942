// Which columns a driver's sheet prints.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "routesim/models/result.hpp"

namespace routesim::models {

/// The setting that holds the user's choice, with commas between the headings.
inline constexpr std::string_view kSheetColumnsSetting = "sheet_columns";

/// The sheet's own and the stops' own, in their usual order.
std::vector<std::string> all_sheet_columns(const routing::Problem& problem);

/// Those that `wanted` names or, if it is empty, as many as fit a page at a readable size. Throws
/// InputError for a name that is no column.
std::vector<std::string> sheet_columns(const routing::Problem& problem, std::string_view wanted);
std::vector<std::string> sheet_columns(const Result& result);

}  // namespace routesim::models
