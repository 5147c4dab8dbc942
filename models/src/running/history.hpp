// From the rows of one day's log to where every van stands.
#pragma once

#include "running/day.hpp"

namespace routesim::models {

/// The day of the log with that number, at `now` or else at its latest time.
Day day_so_far(Day morning, const DayLog& log, std::size_t number, std::optional<double> now);

}  // namespace routesim::models
