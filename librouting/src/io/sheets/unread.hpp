// What to say of the columns that were not read.
#pragma once

#include "routesim/routing/problem.hpp"
#include "support/table.hpp"

namespace routesim::routing {

enum class Sheet { kStops, kFleet };

/// Of each whose heading or cells suggest that it matters. The data have their stops and fleet.
void warn_of_unread_columns(const Table& table, Sheet sheet, const ProblemData& data,
                            Faults& faults);

/// Of the columns that would change the answer, and that hold a value.
void refuse_unsupported(Table& table, Faults& faults);

}  // namespace routesim::routing
