// What to say of the columns that were not read.
#pragma once

#include "support/table.hpp"

namespace routesim::routing {

/// Of each that looks like a load, a time or a cost.
void warn_of_unread_columns(const Table& table, Faults& faults);

/// Of the columns that would change the answer, and that hold a value.
void refuse_unsupported(Table& table, Faults& faults);

}  // namespace routesim::routing
