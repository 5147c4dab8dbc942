// Checks a result that was stored earlier.
#pragma once

#include "support/faults.hpp"
#include "support/text_file.hpp"

namespace routesim::models {

/// Stops unless the document has all that a report needs.
void check_stored_document(const TextFile& file, Faults& faults);

}  // namespace routesim::models
