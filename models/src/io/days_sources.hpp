// The readers of recorded days besides that of a plain table.
#pragma once

#include "routesim/models/days.hpp"
#include "support/text_file.hpp"

namespace routesim::models {

RecordedDays days_in_log(const TextFile& text, const routing::Problem& problem, Faults& faults);
RecordedDays days_in_hdf5(const std::filesystem::path& path, const routing::Problem& problem,
                          Faults& faults);

}  // namespace routesim::models
