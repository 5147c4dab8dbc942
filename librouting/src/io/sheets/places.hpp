// The stops' ids and positions, and which of them is the depot.
#pragma once

#include "io/sheets/sheet_context.hpp"

namespace routesim::routing {

/// The likeliest column that tells every row from the others: customers may order twice.
const Column& id_column_of(Table& table, const FolderFiles& files);

/// Adds the later rows of a customer who has several. Call it once the travel is read.
void add_further_orders(SheetContext& context);

/// Makes the stops of the context, and its `rows` and `depot`.
void read_places(Table& stops, SheetContext& context);

/// For when the fleet has been read: says so if the first row became the depot with no sign of
/// being one.
void warn_of_a_doubtful_depot(const SheetContext& context);

/// Gives the stops the text of the columns that were not read, and of their other names.
void read_details(const Table& stops, SheetContext& context);

}  // namespace routesim::routing
