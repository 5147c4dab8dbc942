#include "io/sheets/places.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_map>
#include <unordered_set>

#include <fmt/format.h>

#include "io/common/globe.hpp"
#include "routing/io/common/stop_finder.hpp"
#include "routing/problem/limits.hpp"
#include "support/json_file.hpp"
#include "support/numbers.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::routing {
namespace {

constexpr std::string_view kDepotWords =
    "depot warehouse hub base dc lager entrepot almacen deposito magazijn";

/// A depot's row may lack an order number, and be called the depot in another column.
std::string_view id_in(const Table& table, const CsvRow& row, const Column& id) {
  const std::string_view text = without_formula_guard(Table::text(row, &id));
  const auto says_depot = [&](const Column* other) {
    return is_among(canonical_name(Table::text(row, other)), kDepotWords);
  };
  return text.empty() && std::ranges::any_of(table.candidates("id"), says_depot) ? "depot" : text;
}

std::optional<Point> both_coordinates_in(Table& table, const CsvRow& row, const Column& column) {
  std::string text(Table::text(row, &column));
  if (means_nothing(text)) return std::nullopt;
  std::ranges::replace_if(
      text, [](char c) { return std::string_view(",;()[]").find(c) != std::string_view::npos; },
      ' ');
  const std::vector<std::string_view> parts = split_words(text);
  // A third is a height. With whole numbers, the commas may as well be decimal marks.
  const bool has_two =
      parts.size() == 2 ||
      (parts.size() == 3 && parts[0].find('.') != std::string_view::npos && plain_number(parts[2]));
  const auto latitude = has_two ? plain_number(parts[0]) : std::nullopt;
  const auto longitude = has_two ? plain_number(parts[1]) : std::nullopt;
  if (latitude && longitude && std::abs(*latitude) <= 90 && std::abs(*longitude) <= 180)
    return Point{*longitude, *latitude};
  table.reject(row, column, "it must be a latitude and a longitude, such as \"53.8, -1.52\"");
  return std::nullopt;
}

std::optional<Point> position_in(Table& table, const CsvRow& row, bool is_geographic) {
  if (!is_geographic && table.find("x") == nullptr && table.find("y") == nullptr)
    return std::nullopt;
  if (is_geographic && table.find("lat") == nullptr && table.find("lon") == nullptr)
    return both_coordinates_in(table, row, table.require("coordinates"));
  const Column& east = table.require(is_geographic ? "lon" : "x");
  const Column& north = table.require(is_geographic ? "lat" : "y");
  const auto x = table.coordinate(row, &east);
  const auto y = table.coordinate(row, &north);
  if (!x || !y) return std::nullopt;
  if (is_geographic && std::abs(*x) > 180) table.reject(row, east, "it must be from -180 to 180");
  if (is_geographic && std::abs(*y) > 90) table.reject(row, north, "it must be from -90 to 90");
  return Point{*x, *y};
}

bool is_at(const std::optional<Point>& position, const Stop& stop) {
  return position && stop.position
             ? position->x == stop.position->x && position->y == stop.position->y
             : !position;
}

/// The stops' own columns say whether they are on the globe; if they have none, the depot is.
bool settle_coordinates(Table& table, bool has_given_depot) {
  const bool has_plane = table.find("x") != nullptr || table.find("y") != nullptr;
  const auto counts = [&](const Column* column) {
    return column != nullptr && (column->doubt == 0 || !has_plane);
  };
  const bool has_two = counts(table.find("lat")) || counts(table.find("lon"));
  const bool is_geographic = has_two || counts(table.find("coordinates"));
  for (const std::string_view name : split_words(has_two         ? "x y coordinates"
                                                 : is_geographic ? "x y"
                                                                 : "lat lon coordinates")) {
    if (const Column* unused = table.find(name)) table.take(*unused, "");
  }
  return is_geographic || (has_given_depot && !has_plane);
}

void put_depot_at(std::array<double, 2> given, SheetContext& context) {
  std::vector<Stop>& stops = context.data.stops;
  const bool is_geographic = context.data.geographic;
  const Point position = is_geographic ? Point{given[1], given[0]} : Point{given[0], given[1]};
  if (is_geographic && (std::abs(position.y) > 90 || std::abs(position.x) > 180))
    context.faults.stop(
        "", fmt::format("`depot` is {:g},{:g}; it must be a latitude and then a longitude",
                        given[0], given[1]));
  if (const auto near = stops.back().position; near && is_geographic) {
    const double metres = metres_apart(position, *near);
    if (metres > 100'000 && metres > 5 * metres_apart({position.y, position.x}, *near))
      context.faults.stop(
          "",
          fmt::format("`depot` is {} km from {}; its latitude and longitude seem to be exchanged",
                      grouped(metres / 1000), quoted(stops.back().id)));
  }
  const auto own_row = StopFinder(stops)("depot");
  if (!own_row) {
    stops.insert(stops.begin(), {.id = "depot"});
    context.rows.insert(context.rows.begin(), nullptr);
  }
  context.depot = own_row.value_or(0);
  stops[context.depot].position = position;
}

/// The row that is called so; else the first, unless only another is idle and has a depot's name.
StopIndex likely_depot(const Table& table, const SheetContext& context) {
  const std::vector<Stop>& stops = context.data.stops;
  const auto named =
      std::ranges::find(stops, "depot", [](const Stop& stop) { return canonical_name(stop.id); });
  if (named != stops.end()) return named - stops.begin();
  const auto is_idle = [&](StopIndex stop) {
    const std::string_view cell = Table::text(
        *context.rows[stop], table.find(table.find("service") != nullptr ? "service" : "demand"));
    return cell.find_first_of("123456789") == std::string_view::npos;
  };
  for (StopIndex stop = 0; stop < stops.size() && !is_idle(0); ++stop) {
    if (has_any(words_in(stops[stop].id), kDepotWords) && is_idle(stop)) return stop;
  }
  return 0;
}

/// Its first row, and the first two cells of the next rows.
std::unordered_set<std::string> labels_of_the_matrix(const FolderFiles& files) {
  constexpr int kMostRows = 300;
  const std::optional<TextFile>& file = files.durations ? files.durations : files.distances;
  if (!file || looks_like_json(file->text)) return {};
  if (const auto given = files.given.find(file->name); given != files.given.end())
    return {given->second.row_labels.begin(), given->second.row_labels.end()};
  Faults unheard;
  CsvReader reader(*file, unheard);
  std::unordered_set<std::string> labels;
  CsvRow row;
  for (int seen = 0; seen < kMostRows && reader.next(row); ++seen) {
    const bool is_long = row.cells.size() <= 5;
    const std::size_t count =
        seen == 0 ? row.cells.size() : std::min<std::size_t>(row.cells.size(), is_long ? 2 : 1);
    for (const std::string_view cell : std::span(row.cells).first(count)) labels.emplace(cell);
  }
  return labels;
}

}  // namespace

const Column& id_column_of(Table& table, const FolderFiles& files) {
  std::vector<const Column*> candidates = table.candidates("id");
  if (candidates.empty()) return table.require("id");
  if (candidates.size() > 1 && candidates.front()->doubt > 0) {
    const std::unordered_set<std::string> labels = labels_of_the_matrix(files);
    std::ranges::stable_sort(candidates, std::greater(), [&](const Column* column) {
      return std::ranges::count_if(table.rows(), [&](const CsvRow& row) {
        return labels.contains(std::string(id_in(table, row, *column)));
      });
    });
  }
  const auto will_do = [&](const Column* column) {
    std::unordered_set<std::string_view> seen = {""};
    return column->doubt == 0 || std::ranges::all_of(table.rows(), [&](const CsvRow& row) {
             return seen.insert(id_in(table, row, *column)).second;
           });
  };
  const auto found = std::ranges::find_if(candidates, will_do);
  const Column& id = found == candidates.end() ? *candidates.front() : **found;
  table.choose(id, "id");
  return id;
}

void read_places(Table& stops, SheetContext& context) {
  const Column& id = id_column_of(stops, context.files);
  stops.name_rows_by(id);
  Faults& faults = context.faults;
  if (stops.rows().empty())
    faults.stop(stops.where_header(), "there are no stops, not even a depot");
  if (stops.rows().size() > kMaxStops)
    faults.stop(stops.where_header(),
                fmt::format("there are {}; the limit is {}", counted(stops.rows().size(), "stop"),
                            grouped(kMaxStops)));
  ProblemData& data = context.data;
  data.geographic = settle_coordinates(stops, context.options.depot.has_value());
  const bool has_positions =
      std::ranges::any_of(split_words("x y lat lon coordinates"),
                          [&](auto name) { return stops.find(name) != nullptr; });
  std::unordered_map<std::string_view, StopIndex> by_id;
  for (const CsvRow& row : stops.rows()) {
    const std::string_view text = id_in(stops, row, id);
    if (text.empty()) faults.add(stops.where(row), "the row has no id");
    const auto position = has_positions ? position_in(stops, row, data.geographic) : std::nullopt;
    const auto [first, is_new] = by_id.emplace(text, data.stops.size());
    if (!is_new && !text.empty() && id.doubt > 0 && is_at(position, data.stops[first->second]) &&
        canonical_name(text) != "depot") {
      context.further_orders.emplace_back(&row, text);
      continue;
    }
    if (!is_new && !text.empty())
      faults.add(stops.where(row), fmt::format("the id {} is used twice, first at {}", quoted(text),
                                               data.stops[first->second].origin));
    data.stops.push_back(
        {.id = std::string(text), .position = position, .origin = stops.where(row)});
    context.rows.push_back(&row);
  }
  if (by_id.size() != data.stops.size() || by_id.contains("")) faults.raise_if_any();

  if (const std::string& named = context.files.layout.depot_id; context.options.depot) {
    put_depot_at(*context.options.depot, context);
  } else if (named.empty()) {
    context.depot = likely_depot(stops, context);
  } else if (const auto found = StopFinder(data.stops)(named)) {
    context.depot = *found;
  } else {
    faults.stop(stops.where_header(),
                fmt::format("there is no stop {} to be the depot", quoted(named)));
  }
  data.stops[context.depot].is_depot = true;
}

void add_further_orders(SheetContext& context) {
  std::vector<Stop>& stops = context.data.stops;
  std::map<std::string, std::size_t> orders;
  std::vector<std::string> names;
  for (const auto& [row, id] : context.further_orders) {
    const auto first = std::ranges::find(stops, id, &Stop::id);
    const std::size_t number = ++orders.try_emplace(id, 1).first->second;
    Stop further{.id = names.emplace_back(fmt::format("{} ({})", id, number)),
                 .place = first - stops.begin(),
                 .position = first->position,
                 .origin = at_line(context.files.stops.value().name, row->line)};
    stops.push_back(std::move(further));
    context.rows.push_back(row);
  }
  if (!names.empty())
    context.faults.warn(
        stops[stops.size() - names.size()].origin,
        fmt::format("a customer with several rows has an order for each, the later ones called {}",
                    some_of(names)));
}

void warn_of_a_doubtful_depot(const SheetContext& context) {
  const std::vector<Stop>& stops = context.data.stops;
  const Stop& depot = stops[context.depot];
  const auto is_busy = [](const Stop& stop) {
    return stop.service > 0 || std::ranges::any_of(stop.demand, [](double x) { return x > 0; });
  };
  if (has_any(words_in(depot.id), kDepotWords) || depot.id == "0" ||
      !context.files.layout.depot_id.empty() || std::ranges::any_of(stops, is_busy))
    return;
  context.faults.warn(depot.origin, fmt::format("no row is called \"depot\", so the first, {}, is "
                                                "taken for it; if that is a customer, give `depot`",
                                                quoted(depot.id)));
}

void read_details(const Table& stops, SheetContext& context) {
  for (const Column& column : stops.columns()) {
    if (stops.is_taken(column) || column.heading.empty() || stops.is_blank(column)) continue;
    for (StopIndex stop = 0; stop < context.rows.size(); ++stop) {
      if (context.rows[stop] == nullptr || Table::text(*context.rows[stop], &column).empty())
        continue;
      context.data.stops[stop].details.push_back(
          {column.heading,
           std::string(without_formula_guard(Table::text(*context.rows[stop], &column)))});
    }
  }
}

}  // namespace routesim::routing
