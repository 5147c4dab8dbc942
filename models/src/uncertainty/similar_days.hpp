// Many days that are like a few recorded ones: a smoothed bootstrap on the scale of normal scores.
#pragma once

#include "models/uncertainty/day_table.hpp"

namespace routesim::models {

/// They keep each column's distribution and the correlations between columns. They vary a little
/// more, which allows for the error of a small sample. The columns keep their stated moments.
std::shared_ptr<const DayTable> days_similar_to(const DayTable& table);

}  // namespace routesim::models
