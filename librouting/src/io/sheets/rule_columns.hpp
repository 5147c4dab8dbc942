// The columns for skills, pickups, shipments, optional stops, breaks and second trips.
#pragma once

#include <array>
#include <vector>

#include "io/sheets/loads.hpp"
#include "io/sheets/windows.hpp"
#include "routing/io/common/stop_finder.hpp"

namespace routesim::routing {

/// Make it before any time of day is read: it surveys its own.
class VehicleRuleColumns {
 public:
  VehicleRuleColumns(Table& fleet, SheetContext& context);

  /// The type has its shift already.
  void read(const CsvRow& row, const StopFinder& find_stop, VehicleType& type);

 private:
  std::optional<std::size_t> count(const CsvRow& row, std::string_view name);
  void read_break(const CsvRow& row, std::string_view name, WindowColumns& windows,
                  VehicleType& type);

  Table& table_;
  SheetContext& context_;
  WindowColumns first_break_;
  WindowColumns second_break_;
};

/// The context has its stops, with their demands, and its fleet.
void read_stop_rules(Table& stops, const std::vector<Dimension>& dimensions, SheetContext& context);

/// Once the context has its travel and its unit of time.
void price_usual_drivers(SheetContext& context);

/// The names in a cell such as "fridge; tail lift".
std::vector<std::string> names_in(std::string_view cell);
/// The same in any letter case.
std::vector<std::string> skills_in(std::string_view cell);

/// A blank is no. `hint` follows the complaint about any cell that is neither.
bool says_yes(Table& table, const CsvRow& row, std::string_view name, std::string_view hint = "");

}  // namespace routesim::routing
