#include "routing/io/common/layout.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/common/columns.hpp"
#include "support/numbers.hpp"
#include "support/toml_file.hpp"
#include "support/versions.hpp"
#include "support/wording.hpp"

namespace routesim::routing {
namespace {

using Keys = std::initializer_list<std::string_view>;

Renaming renaming_in(const TomlNode& table, std::span<const ColumnSpec> specs, Faults& faults) {
  Renaming renaming;
  const auto columns = table.find("columns");
  for (const TomlNode& entry : columns ? columns->entries() : std::vector<TomlNode>()) {
    if (!identify(entry.key(), specs).known) {
      std::vector<std::string_view> names;
      std::ranges::transform(specs, std::back_inserter(names), &ColumnSpec::name);
      std::erase(names, "unsupported");
      faults.add(entry.where(), unknown_name("column", entry.key(), names));
    }
    if (entry.is_text()) {
      renaming.entries.push_back({entry.text(), entry.key(), entry.where()});
      continue;
    }
    if (!entry.is_table()) entry.reject(R"(it must be a heading, or {heading = "…", unit = "…"})");
    entry.allow_only(Keys{"heading", "unit"});
    const auto unit = entry.find("unit");
    renaming.entries.push_back({entry.at("heading").text(),
                                entry.key() + (unit ? " (" + unit->text() + ")" : ""),
                                entry.where()});
  }
  if (const auto ignored = table.find("ignore"); ignored && !ignored->is_empty_list()) {
    for (const TomlNode& item : ignored->items())
      renaming.entries.push_back({item.text(), "", item.where()});
  }
  return renaming;
}

/// A matrix has no `specs`. The table may also be just the name of a file.
SheetLayout sheet_layout_in(const std::optional<TomlNode>& table, std::span<const ColumnSpec> specs,
                            Faults& faults) {
  if (!table) return {};
  if (table->is_text()) return {.file = table->text(), .origin = table->where()};
  const Keys of_matrix = {"file", "sheet", "unit"};
  const Keys of_table = {"file", "sheet", "columns", "ignore"};
  const Keys of_traffic = {"file", "sheet", "columns", "ignore", "unit"};
  const Keys of_rows = table->key() == "traffic" ? of_traffic : of_table;
  table->allow_only(specs.empty() ? of_matrix : of_rows);
  const auto text = [&](std::string_view key) {
    return table->find(key) ? table->at(key).text() : "";
  };
  return {text("file"), text("sheet"), text("unit"), renaming_in(*table, specs, faults),
          table->where()};
}

}  // namespace

Layout read_layout(const TextFile& file, Faults& faults) {
  const TomlNode root = TomlNode::parse(file, faults);
  if (const auto version = root.find("format_version"))
    require_known_version(version->whole_number(0, 1'000'000), version->where());
  root.allow_only(Keys{"format_version", "depot", "time_unit", "speed", "stops", "fleet",
                       "durations", "distances", "plan", "traffic"});
  Layout layout{sheet_layout_in(root.find("stops"), kStopColumns, faults),
                sheet_layout_in(root.find("fleet"), kFleetColumns, faults),
                sheet_layout_in(root.find("durations"), {}, faults),
                sheet_layout_in(root.find("distances"), {}, faults),
                sheet_layout_in(root.find("plan"), kPlanColumns, faults)};
  layout.traffic = sheet_layout_in(root.find("traffic"), kTrafficColumns, faults);
  if (!layout.traffic.unit.empty() && !time_unit_named(layout.traffic.unit))
    root.at("traffic").at("unit").reject(R"(it must be "s", "min" or "h")");
  if (!layout.plan.file.empty() || !layout.plan.sheet.empty())
    faults.add(
        layout.plan.origin,
        "a plan's file and sheet are named in the command; here it has only columns and ignore");
  if (!layout.durations.unit.empty() && !time_unit_named(layout.durations.unit))
    root.at("durations").at("unit").reject(R"(it must be "s", "min" or "h")");
  if (!layout.distances.unit.empty() && !metres_in(layout.distances.unit))
    root.at("distances").at("unit").reject(R"(it must be "m", "km" or "mi")");
  if (const auto depot = root.find("depot"); depot && depot->is_text()) {
    layout.depot_id = depot->text();
  } else if (depot) {
    if (depot->items().size() != 2)
      depot->reject("it must be [latitude, longitude], or a stop's id");
    layout.depot = {depot->items()[0].number(), depot->items()[1].number()};
  }
  if (const auto unit = root.find("time_unit")) {
    layout.time_unit = time_unit_named(unit->text());
    if (!layout.time_unit) unit->reject(R"(it must be "s", "min" or "h")");
  }
  if (const auto speed = root.find("speed")) layout.speed = speed->number_within(1e-6, 1e6);
  faults.raise_if_any();
  return layout;
}

}  // namespace routesim::routing
