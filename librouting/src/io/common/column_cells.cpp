#include "io/common/column_cells.hpp"

#include <algorithm>
#include <set>

#include "support/day_times.hpp"
#include "support/numbers.hpp"
#include "support/words.hpp"

namespace routesim::routing {
namespace {

constexpr std::size_t kMostCellsJudged = 200;

std::string_view first_listed(std::string_view cell) {
  return trimmed(cell.substr(0, cell.find_first_of(";,|")));
}

}  // namespace

ColumnCells::ColumnCells(const Table& table, const Column& column) {
  for (const CsvRow& row : table.rows()) {
    if (cells_.size() == kMostCellsJudged) break;
    ++rows_;
    const std::string_view cell = Table::text(row, &column);
    if (!means_nothing(cell)) cells_.push_back(cell);
    if (lowercase(cell) == "none") ++nones_;
  }
}

bool ColumnCells::mostly(const std::function<bool(std::string_view)>& fits) const {
  return !cells_.empty() && 3 * std::ranges::count_if(cells_, fits) >= 2 * std::ssize(cells_);
}

bool ColumnCells::are_times() const {
  std::set<std::string_view> dates;
  for (const std::string_view cell : cells_) {
    if (cell.find(':') != std::string_view::npos && (timestamp_in(cell) || spans_in(cell)))
      return true;
    if (cell.size() <= 11 && date_in(cell)) dates.insert(cell);
  }
  return dates.size() > 1;
}

bool ColumnCells::are_numbers() const {
  const auto is_a_number = [](std::string_view cell) {
    take_time_unit(cell);
    if (cell.ends_with('%')) cell.remove_suffix(1);
    const auto [by_point, by_comma] = readings_of(trimmed(cell));
    return by_point || by_comma || means_unlimited(cell);
  };
  return mostly(is_a_number) && std::ranges::count(cells_, "0") < std::ssize(cells_);
}

bool ColumnCells::are_positions() const {
  return mostly([](std::string_view cell) {
    const std::size_t comma = cell.find(',');
    return comma != std::string_view::npos && cell.find('.') < comma &&
           plain_number(first_listed(cell)) && plain_number(first_listed(cell.substr(comma + 1)));
  });
}

bool ColumnCells::name_the_fleet(const std::vector<VehicleType>& fleet) const {
  std::set<std::string> names;
  for (const VehicleType& type : fleet)
    names.insert({caseless(type.name), caseless(type.driver), caseless(type.kind)});
  return mostly([&](std::string_view cell) {
    return !plain_number(cell) &&
           (names.contains(caseless(cell)) || names.contains(caseless(first_listed(cell))));
  });
}

bool ColumnCells::name_stops(const std::vector<Stop>& stops) const {
  // Beside blanks, "none" may say that a vehicle does not return.
  if (cells_.empty()) return 0 < nones_ && nones_ < rows_;
  std::set<std::string_view> ids;
  for (const Stop& stop : stops) ids.insert(stop.id);
  return mostly([&](std::string_view cell) { return !plain_number(cell) && ids.contains(cell); });
}

bool ColumnCells::sort_into_kinds(std::size_t depots) const {
  constexpr std::size_t kMostKinds = 8;
  constexpr std::size_t kLongestKind = 24;
  const std::set<std::string_view> kinds(cells_.begin(), cells_.end());
  return kinds.size() <= kMostKinds &&
         (kinds.size() < cells_.size() || cells_.size() + depots < rows_) &&
         mostly([](std::string_view cell) {
           return cell.size() <= kLongestKind && words_in(cell).size() <= 3;
         });
}

bool ColumnCells::are_all_different() const {
  return rows_ > 1 && std::set(cells_.begin(), cells_.end()).size() == rows_;
}

bool ColumnCells::say_any_of(std::string_view words) const {
  return std::ranges::any_of(
      cells_, [&](std::string_view cell) { return is_among(canonical_name(cell), words); });
}

}  // namespace routesim::routing
