// Which of a plan's columns name its stops and vehicles, and which gives the driving order.
// Headings such as "Order" or "Stop" may be either, so their cells decide.
#pragma once

#include <optional>
#include <vector>

#include "routing/io/common/stop_finder.hpp"
#include "support/table.hpp"

namespace routesim::routing {

struct PlanColumns {
  const Column* stop;
  const Column* vehicle;
  const Column* type;  ///< may be null, as may the next
  const Column* sequence;
};

/// Teaches `find_stop` the column of the problem that the plan names its stops by.
PlanColumns choose_plan_columns(Table& table, const Problem& problem, StopFinder& find_stop,
                                Faults& faults);

/// By a type's name, a driver's, or a type and a number ("van 2").
std::optional<std::size_t> vehicle_called(std::string_view name, const Problem& problem);

using Rows = std::vector<const CsvRow*>;

/// Of those that look like the driving order, departures or vehicles. The rows are by vehicle.
void warn_of_unread_plan_columns(const Table& table, const PlanColumns& columns,
                                 const std::vector<Rows>& vehicles, const Problem& problem,
                                 Faults& faults);

}  // namespace routesim::routing
