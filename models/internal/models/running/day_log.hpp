// The log of a day, from text that is at hand.
#pragma once

#include "routesim/models/progress.hpp"
#include "support/faults.hpp"
#include "support/text_file.hpp"

namespace routesim::models {

/// As `read_day_log`.
DayLog day_log_from_text(const TextFile& file, const routing::Problem& problem,
                         std::string_view now, Faults& faults);

}  // namespace routesim::models
