#include "io/sheets/unread.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/common/column_cells.hpp"
#include "io/sheets/loads.hpp"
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

constexpr std::string_view kLabelWords =
    "id no nr number nummer numero code name ref reference created updated modified phone address";
/// Of columns that are there for people to read.
constexpr std::string_view kDescribingWords =
    "tel telephone telefon telefono mobile fax email contact customer client account company "
    "street "
    "strasse house town city ort ville ciudad plaats county region country postcode postal zip plz "
    "floor note notes comment comments remark remarks instruction instructions description "
    "bemerkung "
    "hinweis adresse direccion adres kunde cliente klant nom nombre naam invoice order make model "
    "year "
    "colour color fuel registration plate date datum day index row line sequence seq";
constexpr std::string_view kStatusWords =
    "delivered cancelled canceled completed done failed void returned on_hold storniert zugestellt "
    "annule livre cancelado entregado geannuleerd";

struct Looks {
  std::string_view like;
  std::string_view advice;
};

Looks looks_by_heading(const std::vector<std::string>& words, const ColumnCells& cells) {
  if (has_any(words, kDeadlineWords) || cells.are_times()) return {"a deadline"};
  if (!cells.are_numbers()) return {};
  if (has_any(words, kCostWords)) return {"a cost"};
  if (has_any(words, "hour"))
    return {"a time of day", "write it with a colon, under open or close, or "};
  if (has_any(words, kDurationWords)) return {"a time"};
  if (speaks_of_a_load(words))
    return {"a load", "a load counts only with both a demand and a capacity, and "};
  return {};
}

Looks looks_of(const Column& column, const ColumnCells& cells, Sheet sheet,
               const ProblemData& data) {
  const std::vector<std::string> words = words_in(column.heading);
  if (sheet == Sheet::kStops && cells.name_the_fleet(data.fleet))
    return {"who is to serve each stop", "call it allowed_vehicles or usual_driver to use it, or "};
  if (sheet == Sheet::kStops && cells.say_any_of(kStatusWords))
    return {"the orders' status", "every row is planned, so remove those that are not to be, or "};
  if (has_any(words, "lat latitude lon lng longitude coordinates") || cells.are_positions())
    return {"a position",
            sheet == Sheet::kFleet
                ? "give that place a row among the stops, and its id under start and end, or "
                : "call it lat, lon or coordinates to use it, or "};
  if (sheet == Sheet::kFleet && cells.name_stops(data.stops))
    return {"where vehicles start or end", "call it start or end to use it, or "};
  if (has_any(words, kLabelWords)) return {};
  if (const Looks looks = looks_by_heading(words, cells); !looks.like.empty()) return looks;
  if (has_any(words, kDescribingWords)) return {};
  if (cells.are_numbers()) return {"an amount"};
  if (sheet == Sheet::kFleet && cells.are_all_different())
    return {"the vehicles' or the drivers' names"};
  if (cells.name_stops(data.stops)) return {"other stops' ids"};
  return cells.sort_into_kinds(sheet == Sheet::kStops ? 1 : 0)
             ? Looks{"it sorts the rows into kinds"}
             : Looks();
}

}  // namespace

void warn_of_unread_columns(const Table& table, Sheet sheet, const ProblemData& data,
                            Faults& faults) {
  for (const Column& column : table.columns()) {
    if (table.is_taken(column) || !table.meaning_of(column).empty()) continue;
    const ColumnCells cells(table, column);
    if (table.is_blank(column) && (sheet != Sheet::kFleet || !cells.name_stops(data.stops)))
      continue;
    const auto [like, advice] = looks_of(column, cells, sheet, data);
    // A second column of ids, or of positions beside a matrix, was passed over on purpose.
    if (like.empty() ||
        (sheet == Sheet::kStops && is_among(column.candidate_for, "id x y lat lon coordinates")))
      continue;
    faults.warn(table.where_header(),
                fmt::format("the column {} is ignored, but looks like {}; {}a problem.toml can say "
                            "what it is, or that it does not matter",
                            quoted(column.heading), like, advice));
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
