// A first problem.toml, which says what was understood and leaves room for the rest.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include "io/common/columns.hpp"
#include "io/matrices/matrices.hpp"
#include "io/sheets/loads.hpp"
#include "io/sheets/places.hpp"
#include "routing/io/sheets/sheets.hpp"
#include "support/table.hpp"
#include "support/wording.hpp"
#include "support/workbook.hpp"

namespace routesim::routing {
namespace {

/// TOML's basic strings are JSON's, once they have no control characters.
std::string in_quotes(std::string_view text) {
  return nlohmann::json(printable(text))
      .dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string source_lines(std::string_view role, const std::optional<TextFile>& text,
                         const std::filesystem::path& folder) {
  if (!text) return fmt::format("\n# [{0}]\n# file = \"{0}.csv\"\n", role);
  const auto [file, sheet] = file_and_sheet(text->name);
  return fmt::format(
      "\n[{}]\nfile = {}\n{}", role,
      in_quotes(std::filesystem::proximate(file, folder.empty() ? "." : folder).string()),
      sheet.empty() ? "" : "sheet = " + in_quotes(sheet) + "\n");
}

/// As the readers take them, which needs neither travel nor sound cells.
std::array<std::vector<ColumnUse>, 2> uses_of(const FolderFiles& files) {
  Faults unheard;
  std::optional<Table> stops;
  std::optional<Table> fleet;
  if (files.stops) stops.emplace(*files.stops, kStopColumns, unheard, files.layout.stops.columns);
  if (files.fleet) fleet.emplace(*files.fleet, kFleetColumns, unheard, files.layout.fleet.columns);
  const auto uses = [&] {
    return std::array{stops ? stops->uses() : std::vector<ColumnUse>(),
                      fleet ? fleet->uses() : std::vector<ColumnUse>()};
  };
  try {
    if (stops) id_column_of(*stops, files);
    if (stops && fleet) match_loads(*stops, *fleet, unheard);
  } catch (const InputError&) {
    return uses();  // the draft is where that gets mended
  }
  return uses();
}

std::string column_lines(std::string_view role, const std::vector<ColumnUse>& uses) {
  std::string taken;
  std::string unread;
  for (const ColumnUse& use : uses) {
    const std::string key = use.taken_for.substr(0, use.taken_for.find(' '));
    if (key.empty() || key == "unsupported" || use.taken_for == kLeftOut ||
        taken.find('\n' + key + " =") != std::string::npos) {
      unread += fmt::format("# ? = {}\n", in_quotes(use.heading));
    } else {
      taken += fmt::format("\n{} = {}", key, in_quotes(use.heading));
    }
  }
  return fmt::format("\n[{}.columns]{}\n{}", role, taken, unread);
}

/// Nothing for a long matrix, whose headings cannot be renamed.
std::string traffic_column_lines(const TrafficTable& traffic) try {
  if (has_trips_by_the_hour(traffic.text)) return "";
  Faults unheard;
  return column_lines("traffic",
                      Table(traffic.text, kTrafficColumns, unheard, traffic.columns).uses());
} catch (const InputError&) {
  return "";  // reading it will say what is wrong
}

}  // namespace

std::string draft_layout(const FolderFiles& files, const Reading& options,
                         const std::filesystem::path& folder) {
  const auto depot = options.depot ? options.depot : files.layout.depot;
  const auto unit = options.time_unit ? options.time_unit : files.layout.time_unit;
  const auto speed = options.speed ? options.speed : files.layout.speed;
  std::string text =
      "# How routesim reads these files. To have a column marked ? read, give it its name; a unit "
      "goes\n"
      "# beside it as in: service = {heading = \"Dwell\", unit = \"min\"}\n";
  text += depot ? fmt::format("depot = [{}]\n", fmt::join(*depot, ", "))
                : "# depot = [53.8, -1.5]  # or a stop's id\n";
  text += unit ? fmt::format("time_unit = \"{}\"\n", symbol_of(*unit))
               : "# time_unit = \"min\"  # of numbers that name none\n";
  if (speed) text += fmt::format("speed = {}\n", *speed);
  if (!speed && !files.durations) text += "# speed = 30  # km/h, in straight lines\n";
  const auto [of_stops, of_fleet] = uses_of(files);
  text += source_lines("stops", files.stops, folder);
  if (files.stops) text += column_lines("stops", of_stops);
  text += source_lines("fleet", files.fleet, folder);
  if (files.fleet) text += column_lines("fleet", of_fleet);
  text += source_lines("durations", files.durations, folder);
  if (files.distances) text += source_lines("distances", files.distances, folder);
  if (!files.traffic) return text + source_lines("traffic", std::nullopt, folder);
  return text + source_lines("traffic", files.traffic->text, folder) +
         traffic_column_lines(*files.traffic);
}

}  // namespace routesim::routing
