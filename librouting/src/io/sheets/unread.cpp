#include "io/sheets/unread.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "io/sheets/loads.hpp"
#include "support/day_times.hpp"
#include "support/numbers.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::routing {
namespace {

constexpr std::string_view kDeadlineWords =
    "window windows deadline due latest earliest slot appointment closing opening cutoff shift "
    "termin zeitfenster frist creneau echeance ventana plazo tijdvenster";
constexpr std::string_view kDurationWords =
    "duration dwell minutes mins min hours hrs break lunch pause dauer duree duracion duur";
constexpr std::string_view kCostWords =
    "cost costs rate wage pay price fee toll tariff kosten lohn preis cout tarif prix coste costo "
    "tarifa precio loon tarief";

/// Whether its cells are times of day that differ, or dates that do.
bool holds_times(const Table& table, const Column& column) {
  std::set<std::string_view> times;
  for (const CsvRow& row :
       std::span(table.rows()).first(std::min<std::size_t>(table.rows().size(), 200))) {
    const std::string_view cell = Table::text(row, &column);
    const bool has_clock =
        cell.find(':') != std::string_view::npos && (timestamp_in(cell) || spans_in(cell));
    if (has_clock) return true;
    if (cell.size() <= 11 && date_in(cell)) times.insert(cell);
  }
  return times.size() > 1;
}

std::string_view looks_of(const Table& table, const Column& column) {
  const std::vector<std::string> words = words_in(column.heading);
  if (has_any(words, "id no nr number code name ref created updated modified phone address"))
    return "";
  if (has_any(words, kDeadlineWords) || holds_times(table, column)) return "a deadline";
  if (!table.holds_numbers(column)) return "";
  if (has_any(words, kCostWords)) return "a cost";
  if (has_any(words, kDurationWords)) return "a time";
  return speaks_of_a_load(words) ? "a load" : "";
}

}  // namespace

void warn_of_unread_columns(const Table& table, Faults& faults) {
  for (const Column& column : table.columns()) {
    if (table.is_taken(column) || table.is_blank(column) || !table.meaning_of(column).empty())
      continue;
    const std::string_view looks = looks_of(table, column);
    if (looks.empty()) continue;
    faults.warn(
        table.where_header(),
        fmt::format(
            "the column {} is ignored, but looks like {}; {}a problem.toml can say what it is, or "
            "that it does not matter",
            quoted(column.heading), looks,
            looks == "a load" ? "a load counts only with both a demand and a capacity, and " : ""));
  }
}

void refuse_unsupported(Table& table, Faults& faults) {
  for (const Column* column : table.find_all("unsupported")) {
    table.take(*column, "");
    const auto has_value = [&](const CsvRow& row) {
      return !means_nothing(Table::text(row, column)) && Table::text(row, column) != "0";
    };
    if (column->doubt > 0 || std::ranges::none_of(table.rows(), has_value)) continue;
    faults.add(table.where_header(),
               fmt::format("the column {} would change the answer and is not supported; remove it, "
                           "or ignore it in a problem.toml, to go on without it",
                           quoted(column->heading)));
  }
}

}  // namespace routesim::routing
