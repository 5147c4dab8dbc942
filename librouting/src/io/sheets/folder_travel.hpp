// The travel times and distances of a problem's sheets: from matrices, from a server, or estimated.
#pragma once

#include "io/sheets/sheet_context.hpp"

namespace routesim::routing {

/// The context's stops have their ids and positions.
void read_folder_travel(SheetContext& context);

}  // namespace routesim::routing
