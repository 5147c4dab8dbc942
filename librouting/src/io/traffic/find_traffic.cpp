#include "routing/io/traffic/find_traffic.hpp"

#include <algorithm>

#include "io/common/columns.hpp"
#include "io/matrices/matrices.hpp"
#include "io/traffic/period_matrices.hpp"
#include "support/numbers.hpp"
#include "support/table.hpp"
#include "support/workbook.hpp"

namespace routesim::routing {

TrafficTable open_traffic(const std::filesystem::path& path, Faults& faults) {
  return {.text = open_matrix(path, kTrafficNames, faults), .file = file_and_sheet(path).first};
}

bool looks_like_traffic(const TrafficTable& table, bool is_so_named) try {
  if (has_trips_by_the_hour(table.text)) return true;
  Faults unheard;
  const Table rows(table.text, kTrafficColumns, unheard, table.columns);
  const auto has = [&](std::string_view name) { return rows.find(name) != nullptr; };
  const bool has_times = has("from") || has("hour");
  // Numbers under "duration" are those of some other list.
  const bool has_matrices =
      has("durations") && std::ranges::any_of(rows.rows(), [&](const CsvRow& row) {
        const std::string_view cell = Table::text(row, rows.find("durations"));
        return !means_nothing(cell) && !number_with_either_mark(cell) && !clock_time(cell);
      });
  const bool has_pace = has("factor") || has("speed_factor") || has_matrices;
  if (!is_so_named) return has_times && has_pace;
  return has_pace || (has_times && (has("delay") || has("speed")));
} catch (const InputError&) {
  return is_so_named && !table.text.text.empty() && table.text.text.size() < (1 << 20) &&
         table.text.text.find("factor") != std::string::npos;  // reading it will say what is wrong
}

bool gives_matrices(const TrafficTable& table) {
  return !table.held.empty() || has_trips_by_the_hour(table.text) ||
         !matrices_named_in(table).empty();
}

std::vector<std::filesystem::path> matrices_named_in(const TrafficTable& table) try {
  std::vector<std::filesystem::path> paths;
  if (!table.file || has_trips_by_the_hour(table.text)) return paths;
  Faults unheard;
  const Table rows(table.text, kTrafficColumns, unheard, table.columns);
  for (const CsvRow& row : rows.rows()) {
    const std::string_view name = Table::text(row, rows.find("durations"));
    if (!means_nothing(name)) paths.push_back(path_of_matrix(table, name));
  }
  std::ranges::sort(paths);
  paths.erase(std::unique(paths.begin(), paths.end()), paths.end());
  return paths;
} catch (const InputError&) {
  return {};  // reading it will say what is wrong
}

std::vector<std::filesystem::path> files_of_traffic(const std::filesystem::path& path) {
  std::vector files = {file_and_sheet(path).first};
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(files.front(), ignored)) return files;  // a pipe reads once
  try {
    Faults unheard;
    for (const std::filesystem::path& matrix : matrices_named_in(open_traffic(path, unheard)))
      files.push_back(file_and_sheet(matrix).first);
  } catch (const InputError&) {
    return files;  // reading it will say what is wrong
  }
  return files;
}

}  // namespace routesim::routing
