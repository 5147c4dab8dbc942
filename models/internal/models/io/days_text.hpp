// Recorded days from a spreadsheet's text: a column for each stop, or a log with a row for each
// visit.
#pragma once

#include "routesim/models/days.hpp"
#include "support/text_file.hpp"

namespace routesim::models {

/// `text` may be the first of several pieces; see text_pieces.hpp.
RecordedDays days_in(TextFile text, const routing::Problem& problem, Faults& faults);

}  // namespace routesim::models
