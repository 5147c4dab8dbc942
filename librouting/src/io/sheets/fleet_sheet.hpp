// The fleet's sheet, with a row for each type or for each vehicle.
#pragma once

#include "io/sheets/loads.hpp"
#include "io/sheets/rule_columns.hpp"
#include "io/sheets/windows.hpp"

namespace routesim::routing {

/// The context has its stops and its travel already.
void read_fleet_sheet(Table& fleet, WindowColumns& shifts, VehicleRuleColumns& rules,
                      const std::vector<Dimension>& dimensions, SheetContext& context);

}  // namespace routesim::routing
