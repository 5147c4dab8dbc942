// What a column holds, going by its first cells.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "routesim/routing/problem.hpp"
#include "support/table.hpp"

namespace routesim::routing {

class ColumnCells {
 public:
  ColumnCells(const Table& table, const Column& column);

  /// Times of day, or dates that differ.
  [[nodiscard]] bool are_times() const;
  /// With or without a unit, and not all 0.
  [[nodiscard]] bool are_numbers() const;
  /// Two numbers in each.
  [[nodiscard]] bool are_positions() const;
  /// Vehicles, types or drivers, or lists of them.
  [[nodiscard]] bool name_the_fleet(const std::vector<VehicleType>& fleet) const;
  [[nodiscard]] bool name_stops(const std::vector<Stop>& stops) const;
  /// A few short words that some rows share and others do not. Depots' rows may be blank.
  [[nodiscard]] bool sort_into_kinds(std::size_t depots) const;
  [[nodiscard]] bool are_all_different() const;
  [[nodiscard]] bool say_any_of(std::string_view words) const;

 private:
  [[nodiscard]] bool mostly(const std::function<bool(std::string_view)>& fits) const;

  std::vector<std::string_view> cells_;  // that are not blank
  std::size_t rows_ = 0;
  std::size_t nones_ = 0;
};

}  // namespace routesim::routing
