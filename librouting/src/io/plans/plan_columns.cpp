#include "io/plans/plan_columns.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "io/common/column_cells.hpp"
#include "support/numbers.hpp"
#include "support/wording.hpp"
#include "support/words.hpp"

namespace routesim::routing {
namespace {

/// The first of those that score highest.
template <class Score>
const Column* best_of(std::vector<const Column*> columns, Score score) {
  std::erase(columns, nullptr);
  const Column* best = nullptr;
  std::size_t highest = 0;
  for (const Column* column : columns) {
    const std::size_t own = columns.size() == 1 ? 0 : score(*column);
    if (best == nullptr || own > highest) std::tie(best, highest) = std::pair(column, own);
  }
  return best;
}

const Column& stop_column(Table& table, const Problem& problem, StopFinder& find_stop) {
  const auto stops_found = [&](const Column& column, const StopFinder& find) {
    std::set<StopIndex> found;
    for (const CsvRow& row : table.rows()) {
      if (const auto stop = find(Table::text(row, &column))) found.insert(*stop);
    }
    return found.size();
  };
  const auto by_heading = [&](const Column& column) {
    StopFinder other(problem.stops());
    other.also_by(column.heading);
    return stops_found(column, other);
  };
  std::vector<const Column*> candidates = table.candidates("stop");
  if (!candidates.empty() && (candidates.front()->is_renamed || table.find("plan_cost") != nullptr))
    candidates.resize(1);
  // Our own results number a route's stops under "order".
  const auto order = std::ranges::find(
      candidates, "order", [](const Column* column) { return canonical_name(column->heading); });
  candidates.insert(order, table.find("id"));
  const Column* best = best_of(candidates, [&](const Column& column) {
    return std::max(stops_found(column, find_stop), by_heading(column));
  });
  if (best == nullptr) return table.require("stop");
  if (by_heading(*best) > stops_found(*best, find_stop)) find_stop.also_by(best->heading);
  return *best;
}

/// Whether its numbers start about where a count would.
bool counts_from_the_start(const Table& table, const Column& column) {
  double least = kUnlimited;
  for (const CsvRow& row : table.rows()) {
    const std::string_view cell = Table::text(row, &column);
    if (!plain_number(cell) && !means_nothing(cell)) return false;
    least = std::min(least, plain_number(cell).value_or(kUnlimited));
  }
  return least <= 10;
}

const Column* sequence_column(const Table& table, const Column& stop, Faults& faults) {
  if (const Column* named = table.find("sequence")) return named;
  for (const Column* column : table.candidates("stop")) {
    const std::string name = canonical_name(column->heading);
    if (column == &stop || !is_among(name, "order stop") || table.is_blank(*column)) continue;
    if (counts_from_the_start(table, *column)) return column;
    if (name == "order" && table.holds_numbers(*column))
      faults.warn(
          table.where_header(),
          fmt::format(
              "{} does not look like a sequence, so the stops are driven in the order of the rows",
              quoted(column->heading)));
  }
  return nullptr;
}

/// Whether it gives each route's rows different numbers from about 1, and not in their order.
bool counts_in_another_order(const std::vector<Rows>& vehicles, const Column& column) {
  bool differs = false;
  for (const Rows& rows : vehicles) {
    std::vector<double> numbers;
    for (const CsvRow* row : rows)
      numbers.push_back(plain_number(Table::text(*row, &column)).value_or(-9));
    differs = differs || !std::ranges::is_sorted(numbers);
    std::ranges::sort(numbers);
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      if (numbers.front() < 0 || numbers.front() > 2 ||
          numbers[i] != numbers.front() + static_cast<double>(i))
        return false;
    }
  }
  return differs;
}

}  // namespace

void warn_of_unread_plan_columns(const Table& table, const PlanColumns& columns,
                                 const std::vector<Rows>& vehicles, const Problem& problem,
                                 Faults& faults) {
  for (const Column& column : table.columns()) {
    if (table.is_taken(column) || column.known || table.is_blank(column)) continue;
    const ColumnCells cells(table, column);
    const bool is_worked_out = has_any(
        words_in(column.heading), "arrival arrive eta window open close end return finish created");
    std::string_view like;
    if (columns.sequence == nullptr && counts_in_another_order(vehicles, column)) {
      like = "the driving order; call it sequence";
    } else if (table.find("departure") == nullptr && !is_worked_out && cells.are_times()) {
      like = "times of day; if it is when the vehicles leave, call it departure";
    } else if (columns.type == nullptr && problem.fleet().size() > 1 &&
               cells.name_the_fleet(problem.fleet()) &&
               !ColumnCells(table, *columns.vehicle).name_the_fleet(problem.fleet())) {
      like = "the vehicles; call it vehicle_type";
    }
    if (!like.empty())
      faults.warn(table.where_header(), fmt::format("the column {} is ignored, but looks like {} "
                                                    "to use it, or ignore it in a problem.toml",
                                                    quoted(column.heading), like));
  }
}

std::optional<std::size_t> vehicle_called(std::string_view name, const Problem& problem) {
  if (const auto type = problem.find_vehicle_type(name)) return type;
  const std::vector<VehicleType>& fleet = problem.fleet();
  const auto only = [&](std::string_view text,
                        std::string VehicleType::*member) -> std::optional<std::size_t> {
    const auto letters = [](std::string_view typed) {
      std::string kept = canonical_name(typed);
      std::erase(kept, '_');
      return kept;
    };
    const std::string wanted = letters(text);
    const auto is_it = [&](const VehicleType& type) { return letters(type.*member) == wanted; };
    if (wanted.empty() || std::ranges::count_if(fleet, is_it) != 1) return std::nullopt;
    return std::ranges::find_if(fleet, is_it) - fleet.begin();
  };
  if (const auto type = only(name, &VehicleType::name)) return type;
  if (const auto type = only(name, &VehicleType::driver)) return type;
  return only(name.substr(0, name.find_last_not_of("0123456789") + 1), &VehicleType::name);
}

PlanColumns choose_plan_columns(Table& table, const Problem& problem, StopFinder& find_stop,
                                Faults& faults) {
  const auto names_known = [&](const Column& column) -> std::size_t {
    std::set<std::string_view> names;
    for (const CsvRow& row : table.rows())
      names.insert(without_formula_guard(Table::text(row, &column)));
    names.erase("");
    return !names.empty() &&
                   std::ranges::all_of(
                       names, [&](auto name) { return vehicle_called(name, problem).has_value(); })
               ? 1
               : 0;
  };
  std::vector<const Column*> vehicles = table.candidates("vehicle");
  const bool is_sure =
      !vehicles.empty() && vehicles.front()->doubt == 0 && table.find("driver") == nullptr;
  vehicles.insert(vehicles.end(), {table.find("route"), table.find("driver"), table.find("trip")});
  PlanColumns columns{.vehicle = is_sure ? vehicles.front() : best_of(vehicles, names_known),
                      .type = table.find("vehicle_type")};
  if (columns.vehicle == nullptr) table.require("vehicle");
  columns.stop = &stop_column(table, problem, find_stop);
  columns.sequence = sequence_column(table, *columns.stop, faults);
  // Where the fleet has a row for each vehicle, a vehicle's type says nothing more.
  if (columns.type != nullptr && names_known(*columns.type) == 0 &&
      (names_known(*columns.vehicle) == 1 || columns.type->doubt > 0))
    table.take(*std::exchange(columns.type, nullptr), "");

  table.choose(*columns.stop, "stop");
  table.choose(*columns.vehicle, "vehicle");
  if (columns.sequence != nullptr) table.take(*columns.sequence, "sequence");
  return columns;
}

}  // namespace routesim::routing
